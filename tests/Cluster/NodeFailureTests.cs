namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class KilledNodeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Devices_go_to_a_survivor_and_then_home_and_no_checkpoint_is_recorded_twice()
    {
        using var first = await BossProcess.Node("--role", "room");
        using var second = await BossProcess.Node("--role", "room", "--join", first.Address);
        var (scenario, store) = (Repository.Example("bad-night"), new[] { "--store", scratch["runs.db"] });
        var (used, spare) =
            Endpoints.Parse("", first.Address).Port < Endpoints.Parse("", second.Address).Port
                ? (first, second)
                : (second, first);

        var result = await Runs.Boss(
            [
                "run",
                scenario,
                "--out",
                scratch["out"],
                "--join",
                second.Address,
                .. store,
                .. Runs.Set("placement={ tapes = room, printer = room, typewriter = room }"),
            ],
            [("EOJ SORT", used.Kill), ("TAPEPRNT DONE", spare.Kill)]
        );

        var cluster = await scratch.MatchesLocalRun(result, scenario, store);
        Assert.Equal([used.Address, spare.Address], cluster.Recoveries.Select(recovery => recovery.Node));
        Assert.All(cluster.Recoveries, recovery => Assert.InRange(recovery.BackToSeconds, 1, recovery.AtSeconds));
        Assert.Matches(
            $"node {used.Address} is lost: .*, with room on {spare.Address}\n(?s:.*)node {spare.Address} is lost: .*, with room at home\n",
            result.Error
        );
        Assert.All(cluster.Actors.Values, node => Assert.Equal("home", node));

        // What was done twice is counted once, but a restored processor interprets a few turns of a loop before it
        // skips again.
        Assert.Equal(
            1,
            (double)scratch.Summary().SkippedInstructions / scratch.Summary("local").SkippedInstructions,
            0.001
        );

        using var runs = Store.Open(store[1], create: false);
        Assert.Equal(Checkpoints("local"), Checkpoints("out"));

        List<(string, long, ulong)> Checkpoints(string output) =>
            [
                .. RecordedRun
                    .Find(runs, scratch.Summary(output).Run)
                    .Checkpoints.Select(taken => (string.Join(' ', taken.Names), taken.Time, taken.StateCheck)),
            ];
    }
}

[Trait("Suite", "Long")]
public sealed class StoppedNodeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task A_node_that_hangs_is_left_behind_and_is_of_use_again_when_it_wakes()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGSTOP.");
        using var tapes = await BossProcess.Node("--role", "tape-room");
        using var paper = await BossProcess.Node("--role", "paper-room", "--join", tapes.Address);
        var scenario = Repository.Example("two-rooms");
        string[] run = ["run", scenario, "--no-record", "--trace", "--out", scratch["out"], "--join", paper.Address];

        // It wakes as the run goes back, so what it was asked before is answered late.
        var result = await Runs.Boss(
            run,
            [("TOTALS AGREE", () => tapes.Signal("STOP")), ("is lost", () => tapes.Signal("CONT"))]
        );
        var cluster = await scratch.MatchesLocalRun(result, scenario, "--trace");
        Assert.Equal(tapes.Address, Assert.Single(cluster.Recoveries).Node);
        Assert.Equal(("home", paper.Address), (cluster.Actors["tape3"], cluster.Actors["printer"]));
        await tapes.Says("Done with the run");

        await paper.Says($"{tapes.Address} is in the cluster(?!(?s:.*){tapes.Address})");
        result = await Runs.Boss(run, [("TOTALS AGREE", EndPaper)]);
        cluster = await scratch.MatchesLocalRun(result, scenario, "--trace");
        Assert.Equal((tapes.Address, "home"), (cluster.Actors["tape3"], cluster.Actors["printer"]));
        Assert.Equal(0, await paper.Exit());

        void EndPaper()
        {
            paper.Signal("TERM");
            Task.Run(paper.Exit).Wait();
        }
    }
}

[Trait("Suite", "Long")]
public sealed class DroppedNodeTests
{
    [SkippableFact]
    public async Task A_node_that_hangs_until_the_others_have_forgotten_it_joins_again()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGSTOP.");
        using var first = await BossProcess.Node();
        using var second = await BossProcess.Node("--join", first.Address);
        await first.Says($"{second.Address} is in the cluster");

        second.Signal("STOP");
        await first.Says($"{second.Address} has left the cluster");

        // The first takes longer to miss a node than its quarantine lasts, so then nothing refuses the old member.
        using var third = await BossProcess.Node("--join", first.Address);
        await first.Says($"{third.Address} is in the cluster");
        third.Kill();
        await first.Says($"{third.Address} (does not answer|has left the cluster)");
        second.Signal("CONT");

        await second.Says("is up", times: 2);
        await first.Says($"{second.Address} is in the cluster", times: 2);
    }
}
