using Microsoft.VisualBasic.FileIO;

namespace BossActors.Tests;

public sealed class SweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_combination_has_a_row_for_each_seed_with_the_digest_of_that_run_on_any_number_of_cores()
    {
        string[] flags =
        [
            "--vary",
            "printer.lines-per-minute=350,700",
            "--vary",
            "dispatchers=[reader,printer],[reader,punch,printer]",
            "--seeds",
            "3",
            "--set",
            "jitter=0.01",
        ];
        await Sweep("one", [.. flags, "--jobs", "1"]).Succeed();
        await Sweep("many", [.. flags, "--jobs", "3"]).Succeed();
        var rows = Rows("many");

        Recordings.AssertSameFiles(scratch["one"], scratch["many"]);
        Assert.Equal(
            12,
            rows.Select(row => (row["printer.lines-per-minute"], row["dispatchers"], row["seed"])).Distinct().Count()
        );
        Assert.Equal(12, rows.DistinctBy(row => row["digest"]).Count());
        Assert.All(rows, row =>
            Assert.Equal(
                1,
                double.Parse(row["printer.perMinute"], null) / double.Parse(row["printer.lines-per-minute"], null),
                0.02
            )
        );
        var alone = await Bench.Example(
            "list-deck",
            "jitter=0.01",
            "printer.lines-per-minute=700",
            "dispatchers=[reader,printer]",
            "seed=2"
        );
        Assert.Equal(
            alone.Digest,
            rows.Single(row =>
                row["printer.lines-per-minute"] == "700"
                && row["dispatchers"] == "[reader,printer]"
                && row["seed"] == "2"
            )["digest"]
        );
    }

    [Fact]
    public async Task Text_that_a_spreadsheet_would_run_stays_text()
    {
        await Sweep(
                "out",
                "--vary",
                "vars.note==1+1,@SUM(A1),plain",
                "--vary",
                $"reader.deck={scratch.Write("a \"b\".txt", "CARD")}"
            )
            .Succeed();

        Assert.Equal(["'=1+1", "'@SUM(A1)", "plain"], Rows("out").Select(row => row["vars.note"]));
        Assert.All(Rows("out"), row => Assert.Equal(scratch["a \"b\".txt"], row["reader.deck"]));
    }

    [Fact]
    public async Task An_interrupted_sweep_goes_on_where_it_was()
    {
        string[] flags = ["--seeds", "40", "--jobs", "1", "--out", scratch["out"]];
        var settings = Runs.Set("jitter=0.1", $"reader.deck={scratch.Write("deck.txt", "B\nA")}");
        string[] sweep = ["sweep", Repository.Example("night-shift"), .. flags, .. settings];
        using var interrupt = new CancellationTokenSource();
        await Runs.Boss(sweep, [("3 of 40 runs", interrupt.Cancel)], interrupt.Token).Fail(130);
        File.AppendAllText(scratch["out/.boss-sweep"], "\u007fhalf of a result");

        var rest = await Scratch.Boss(sweep).Succeed();

        Assert.Contains("Going on: 3 of 40", rest.Out);
        Assert.Equal(Enumerable.Range(1, 40).Select(seed => $"{seed}"), Rows("out").Select(row => row["seed"]));
    }

    [Fact]
    public async Task A_run_that_fails_has_its_row_and_its_reason()
    {
        await Sweep("out", "--vary", "limit=5s,1h").Fail(1, "1 of the runs failed", "limit=5s");

        Assert.Equal(
            [("failed", true), ("done", false)],
            Rows("out").Select(row => (row["outcome"], row["message"].Contains("limit")))
        );
    }

    [Theory]
    [InlineData("dispatch.policy=boss,fifi", "did you mean 'fifo'")]
    [InlineData("dispatch.polcy=boss", "did you mean 'dispatch.policy'")]
    [InlineData("seed=1,x", "whole number")]
    [InlineData("jitter", "KEY=A,B")]
    public async Task A_bad_value_is_refused_before_anything_runs(string vary, string message)
    {
        await Sweep("out", "--vary", vary).Fail(2, message);

        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public Task A_sweep_that_is_too_large_is_refused() =>
        Sweep("out", "--vary", "jitter=0,0.1", "--seeds", "2000000000").Fail(2, "100,000");

    private Task<CommandResult> Sweep(string folder, params string[] flags) =>
        Scratch.Boss(["sweep", Repository.Example("list-deck"), "--out", scratch[folder], .. flags]);

    private List<Dictionary<string, string>> Rows(string folder)
    {
        using var csv = new TextFieldParser(scratch[$"{folder}/sweep.csv"]) { Delimiters = [","] };
        var (head, rows) = (csv.ReadFields(), new List<Dictionary<string, string>>());
        while (!csv.EndOfData)
            rows.Add(head.Zip(csv.ReadFields()).ToDictionary());
        return rows;
    }
}
