using System.Text.RegularExpressions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class LostWorkerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_sweep_outlives_its_only_node_and_an_interruption_and_has_every_row_once()
    {
        const int Seeds = 60;
        string[] sweep = ["sweep", Repository.Example("list-deck"), "--seeds", $"{Seeds}", "--set", "jitter=0.1"];
        using var first = await BossProcess.Node("--jobs", "1");
        string[] remote = [.. sweep, "--out", scratch["out"], "--join", first.Address];
        using var interrupt = new CancellationTokenSource();
        var alone = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        var sweeping = Runs.Boss(
            remote,
            [("runs to do again", () => { }), ("no node is at work", alone.SetResult)],
            interrupt.Token
        );
        await AnotherResult(sweeping);
        first.Kill();
        await Task.WhenAny(alone.Task, sweeping);
        using var second = await BossProcess.Up(BossProcess.Program, "node", "--listen", first.Address, "--jobs", "1");
        await AnotherResult(sweeping);
        await interrupt.CancelAsync();
        Assert.Equal(ExitCode.Interrupted, (await sweeping).ExitCode);
        var rest = await Scratch.Boss(remote).Succeed();

        var before = int.Parse(Regex.Match(rest.Out, @"Going on: (\d+) of").Groups[1].Value, null);
        Assert.Contains($"Runs by node: {Seeds - before} on {second.Address}.", rest.Out);
        Assert.Equal(
            Enumerable.Range(1, Seeds).Select(seed => $"{seed}"),
            scratch.Lines("out/sweep.csv").Skip(1).Select(row => row.Split(',')[0])
        );
        await Scratch.Boss([.. sweep, "--out", scratch["local"]]).Succeed();
        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
    }

    [Fact]
    public async Task A_search_on_two_nodes_writes_the_files_of_one_core_though_one_of_them_is_killed()
    {
        var racy = Path.Combine(Repository.Root, "tests", "Search", "Races", "door-bell", "racy.conf");
        string[] explore = ["explore", racy, "--all", "--tries", "3000", "--seeds", "2", "--out", scratch["out"]];

        // A finding names its own file, so both must write to the same folder.
        await Scratch.Boss([.. explore, "--jobs", "1"]).Fail(1);
        Directory.Move(scratch["out"], scratch["local"]);
        using var first = await BossProcess.Node("--jobs", "1");
        using var second = await BossProcess.Node("--jobs", "1", "--join", first.Address);

        var searching = Scratch.Boss([.. explore, "--join", first.Address]);
        await second.Says("Doing runs of");
        second.Kill();

        var result = await searching.Fail(1);
        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
        Assert.Matches($@"Runs by node: .*\d,\d\d\d on {first.Address}", result.Out);
    }

    /// <summary>Waits until the file of a sweep's progress has grown by more than its heading.</summary>
    private Task AnotherResult(Task sweeping)
    {
        var size = Size();
        return Tools.Until(() => Size() > size + 100 || sweeping.IsCompleted);

        long Size() => new FileInfo(scratch["out/.boss-sweep"]) is { Exists: true } file ? file.Length : 0;
    }
}

[Trait("Suite", "Long")]
public sealed class ChangingWorkersTests
{
    [Fact]
    public async Task A_node_that_comes_takes_over_from_one_that_goes_and_with_none_left_the_study_gives_up()
    {
        var source = ScenarioSource.FromDisk(Repository.Example("hello"), []);
        Scenario.Read(source);
        using var first = await BossProcess.Node("--jobs", "2");
        using var said = new StringWriter();
        var member = await Membership.Visit(new(Endpoints.Parse("", first.Address), null), 1, CancellationToken.None);
        await using var pool = new ClusterPool(new(member, new(said, said, false), TimeSpan.Zero));
        List<int> counted = [];
        await pool.Run(source, Trials(0, 3), Count, CancellationToken.None);

        // The first node has two free cores, so it is given two that it will never do.
        using var second = await BossProcess.Node("--jobs", "1", "--join", first.Address);
        await Tools.Until(() => member.Nodes.Count == 2);
        first.Kill();
        await pool.Run(source, Trials(3, 5), Count, CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, 8), counted.Order());
        Assert.Matches($"node {first.Address} is lost: .*; runs to do again: 2", said.ToString());
        second.Kill();
        var failure = await Assert.ThrowsAsync<NetworkException>(() =>
            pool.Run(source, Trials(8, 1), Count, CancellationToken.None)
        );
        Assert.Contains("the same command takes up a sweep where it was", failure.Message);

        void Count(TrialResult result) => counted.Add(result.Number);

        static Trial[] Trials(int from, int count) =>
            [.. Enumerable.Range(from, count).Select(number => new Trial { Number = number })];
    }
}
