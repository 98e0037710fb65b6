namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class PartitionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task A_run_over_TLS_outlives_a_partition_and_the_cluster_heals()
    {
        using var hosts = await TwoHosts.Make(scratch);
        using var paper = await BossProcess.Up([
            .. hosts.Near.Boss("node"),
            "--listen",
            "10.0.0.1:2552",
            "--role",
            "paper-room",
        ]);
        using var tapes = await BossProcess.Up([
            .. hosts.Far.Boss("node"),
            "--listen",
            "10.0.0.2:2552",
            "--role",
            "tape-room",
            "--join",
            paper.Address,
        ]);
        var scenario = Repository.Example("two-rooms");
        string[] flags = ["--no-record", "--out", scratch["out"], "--join", paper.Address];
        var gated = GatedBoss.Command(TestClock.Stopped, "CARDTAPE READY");

        using var run = new BossProcess(hosts.Near.Boss(gated, ["run", scenario, .. flags]));
        await run.Says("CARDTAPE READY");
        hosts.Far.Ip("link set cable down");
        run.OpenGate();

        var cluster = await scratch.MatchesLocalRun(new(await run.Exit(), "", run.Said), scenario);
        Assert.Equal(tapes.Address, Assert.Single(cluster.Recoveries).Node);
        Assert.Equal(("home", paper.Address), (cluster.Actors["tape3"], cluster.Actors["printer"]));

        await tapes.Says($"{paper.Address} has left the cluster");
        await paper.Says($"{tapes.Address} has left the cluster");
        hosts.Far.Ip("link set cable up");
        await tapes.Says("is up", times: 2);
        await paper.Says($"{tapes.Address} is in the cluster", times: 2);
    }
}

[Trait("Suite", "Long")]
public sealed class SilentPartitionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task When_packets_vanish_each_side_finishes_its_own_sweep_with_the_rows_of_a_local_one()
    {
        using var hosts = await TwoHosts.Make(scratch);
        using var near = await BossProcess.Up(hosts.Near.Boss("node", "--listen", "10.0.0.1:2552", "--jobs", "1"));
        using var far = await BossProcess.Up(
            hosts.Far.Boss("node", "--listen", "10.0.0.2:2552", "--jobs", "1", "--join", near.Address)
        );
        string[] sweep = ["sweep", Repository.Example("list-deck"), "--seeds", "40", "--set", "jitter=0.1"];
        var gated = GatedBoss.Command(TestClock.Racing, "1 of 40 runs");
        await near.Says($"{far.Address} is in the cluster");
        using BossProcess here =
                new(hosts.Near.Boss(gated, [.. sweep, "--out", scratch["near"], "--join", near.Address])),
            there = new(hosts.Far.Boss(gated, [.. sweep, "--out", scratch["far"], "--join", far.Address]));
        await near.Says("Doing runs of", times: 2);
        await far.Says("Doing runs of", times: 2);

        // Frames go to a card that is not there, so no error tells either host.
        hosts.Near.Ip("neighbour replace 10.0.0.2 lladdr 02:00:00:00:00:99 dev cable");
        hosts.Far.Ip("neighbour replace 10.0.0.1 lladdr 02:00:00:00:00:99 dev cable");
        here.OpenGate();
        there.OpenGate();

        await Scratch.Boss([.. sweep, "--out", scratch["local"]]).Succeed();
        Assert.True(await here.Exit() == 0, here.Said);
        Assert.True(await there.Exit() == 0, there.Said);
        Recordings.AssertSameFiles(scratch["local"], scratch["near"]);
        Recordings.AssertSameFiles(scratch["local"], scratch["far"]);
        await near.Says($"{far.Address} does not answer");
        await far.Says($"{near.Address} does not answer");
    }
}
