namespace BossActors.Tests;

/// <summary>Records a run in a scratch folder, and asks it questions.</summary>
internal sealed class Asking : IDisposable
{
    public Scratch Scratch { get; } = new();

    public string Store => Scratch["runs.db"];

    public Task<CommandResult> Boss(params string[] arguments) => Scratch.Boss([.. arguments, "--store", Store]);

    public Task<CommandResult> Record(string scenario, params string[] more) =>
        Scratch.Run(scenario, ["--store", Store, .. more]);

    /// <summary>Writes a scenario of some programs, by their names, with a quick typewriter.</summary>
    public string Write(string script, string settings, params (string Name, string Source)[] programs)
    {
        foreach (var (name, source) in programs)
            Scratch.Write($"{name}.utm", source);
        Scratch.Write("script.txt", script);
        var files = string.Join(", ", programs.Select(program => $"\"{program.Name}.utm\""));
        return Scratch.Write(
            "scenario.conf",
            $"programs = [{files}]\noperator.file = script.txt\ntypewriter.characters-per-second = 500\n{settings}"
        );
    }

    public void DamageSnapshots() => Execute("UPDATE snapshot SET snapshot = x'00'");

    public void Execute(string sql)
    {
        using var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={Store};Pooling=False");
        database.Open();
        using var command = database.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>The rows of <c>history --out</c>, without its heading.</summary>
    public async Task<List<string[]>> History(string place, params string[] more)
    {
        await Boss(["history", "last", place, "--out", Scratch["history.csv"], .. more]).Succeed();
        var lines = Scratch.Lines("history.csv");
        Assert.Equal("time_us,access,address,old,new,by,source", lines[0]);
        return [.. lines.Skip(1).Select(line => line.Split(','))];
    }

    public async Task<string> Origin(string place, params string[] more) =>
        (await Boss(["origin", "last", place, .. more]).Succeed()).Out;

    /// <summary>
    /// Every store must start from what the one before left, and at each instant the last must be what is in core.
    /// </summary>
    public async Task AssertExplainsCore(List<string[]> rows, int first, int count, IEnumerable<long> instants)
    {
        using var store = Host.Recording.Store.Open(Store, create: false);
        var run = RecordedRun.Find(store, "last");
        var words = new int[Core.Largest];
        var next = 0;
        foreach (var instant in instants.Order())
        {
            for (; next < rows.Count && long.Parse(rows[next][0], null) < instant; next++)
            {
                var address = Convert.ToInt32(rows[next][2], 8);
                Assert.Equal(words[address], BitsOf(rows[next][3]));
                words[address] = BitsOf(rows[next][4]);
            }

            using var dumped = await run.SimulateTo(Bench.Actors, instant);
            Assert.Equal(
                dumped.Machine.Core.Read(first, count).Select(word => word.Bits),
                words[first..(first + count)]
            );
        }
    }

    public void Dispose() => Scratch.Dispose();

    private static int BitsOf(string cell) => Convert.ToInt32(cell.TrimStart('-'), 8) | (cell[0] == '-' ? 1 << 24 : 0);
}
