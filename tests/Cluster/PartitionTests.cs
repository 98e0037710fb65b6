namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class PartitionTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string near = $"boss-near-{Environment.ProcessId}",
        far = $"boss-far-{Environment.ProcessId}";
    private readonly List<string> made = [];

    public void Dispose()
    {
        foreach (var host in made)
            Ip($"netns delete {host}");
        scratch.Dispose();
    }

    [SkippableFact]
    public async Task A_run_over_TLS_outlives_a_partition_and_the_cluster_heals()
    {
        MakeHosts();
        await Scratch.Boss("certs", "near", "far", "--out", scratch.Folder);
        using var paper = await BossProcess.Up([
            .. On(near, "node"),
            "--listen",
            "10.0.0.1:2552",
            "--role",
            "paper-room",
        ]);
        using var tapes = await BossProcess.Up([
            .. On(far, "node"),
            "--listen",
            "10.0.0.2:2552",
            "--role",
            "tape-room",
            "--join",
            paper.Address,
        ]);
        var scenario = Repository.Example("two-rooms");

        // The run is paced so that it is still going on when the cable is pulled.
        using var run = new BossProcess([
            .. On(near, "run"),
            scenario,
            "--no-record",
            "--out",
            scratch["out"],
            "--join",
            paper.Address,
            "--speed",
            "10",
        ]);
        await run.Says("CARDTAPE READY");
        Ip($"-n {far} link set cable down");

        var cluster = await scratch.MatchesLocalRun(new(await run.Exit(), "", run.Said), scenario);
        Assert.Equal(tapes.Address, Assert.Single(cluster.Recoveries).Node);
        Assert.Equal(("home", paper.Address), (cluster.Actors["tape3"], cluster.Actors["printer"]));

        await tapes.Says($"{paper.Address} has left the cluster");
        await paper.Says($"{tapes.Address} has left the cluster");
        Ip($"-n {far} link set cable up");
        await tapes.Says("is up", times: 2);
        await paper.Says($"{tapes.Address} is in the cluster", times: 2);
    }

    private static void Ip(string arguments) => Tools.Run("ip", arguments.Split(' '));

    private string[] On(string host, string command) =>
        [
            "ip",
            "netns",
            "exec",
            host,
            BossProcess.Program,
            command,
            "--cert",
            scratch[host == near ? "near.pem" : "far.pem"],
        ];

    private void MakeHosts()
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Making network namespaces needs root on Linux."
        );
        Tools.Require(Tools.Find("ip") is not null, "Making network namespaces needs ip, from iproute2.");
        foreach (var host in new[] { near, far })
        {
            var result = Tools.Try(new("ip", ["netns", "add", host]));
            Skip.If(result.ExitCode != 0, $"Even root may not make network namespaces here: {result.Error}");
            made.Add(host);
        }

        Ip($"link add cable netns {near} type veth peer name cable netns {far}");
        foreach (var (i, host) in made.Index())
        {
            Ip($"-n {host} address add 10.0.0.{i + 1}/24 dev cable");
            Ip($"-n {host} link set cable up");
            Ip($"-n {host} link set lo up");
        }
    }
}
