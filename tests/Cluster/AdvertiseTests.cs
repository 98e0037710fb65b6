namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class AdvertiseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task Nodes_and_home_work_from_behind_forwarded_ports_and_home_can_come_again()
    {
        // Neither host has a route to the other's inner address.
        using var hosts = await TwoHosts.Make(scratch);
        hosts.Far.Ip("address add 172.17.0.2/32 dev lo");
        hosts.Near.Ip("address add 172.18.0.2/32 dev lo");
        using ForwardedPort toTapes = new(hosts.Far, from: "10.0.0.2:4000", to: "172.17.0.2:2552"),
            toHome = new(hosts.Near, from: "10.0.0.1:4001", to: "172.18.0.2:2600");
        using var tapes = await BossProcess.Up(
            hosts.Far.Boss("node", "--role", "tape-room", "--listen", "172.17.0.2:2552", "--advertise", "10.0.0.2:4000")
        );
        string[] join = ["--join", tapes.Address];
        using var paper = await BossProcess.Up(
            hosts.Near.Boss([
                "node",
                "--role",
                "paper-room",
                "--listen",
                "0.0.0.0:0",
                "--advertise",
                "10.0.0.1:0",
                .. join,
            ])
        );
        Assert.Equal("10.0.0.2:4000", tapes.Address);
        Assert.Matches(@"^10\.0\.0\.1:[1-9]", paper.Address);
        var scenario = Repository.Example("two-rooms");
        string[] run = ["run", scenario, "--no-record", "--out", scratch["out"], .. join];

        for (var visit = 1; visit <= 2; visit++)
        {
            using var home = new BossProcess(
                hosts.Near.Boss([.. run, "--listen", "172.18.0.2:2600", "--advertise", "10.0.0.1:4001"])
            );

            var cluster = await scratch.MatchesLocalRun(new(await home.Exit(), "", home.Said), scenario);
            Assert.Empty(cluster.Recoveries);
            Assert.Equal((tapes.Address, paper.Address), (cluster.Actors["tape3"], cluster.Actors["printer"]));
            await tapes.Says("Holding .* for the run at 10.0.0.1:4001", times: visit);
        }
    }
}
