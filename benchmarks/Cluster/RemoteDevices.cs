using System.Net;
using System.Net.Sockets;

namespace BossActors.Benchmarks;

/// <summary>How fast <c>full-load</c> runs with every synchronizer and device on one node.</summary>
internal static class RemoteDevices
{
    private const string Role = "room",
        Everything =
            $"placement={{ tapes = {Role}, reader = {Role}, punch = {Role}, printer = {Role}, typewriter = {Role} }}";

    private static readonly string[] Head = ["Devices", "Simulated", "Times real time", "Waits a simulated second"];

    /// <summary>Each build is checked against its own run at home, since its model and its symbionts may be others.</summary>
    public static async Task OnLoopback(Workshop workshop)
    {
        var run = FullLoad(minutes: 6);
        Dictionary<BossBuild, Summary> atHome = [];
        foreach (var build in BossBuild.All)
            atHome[build] = await Measure(workshop, build, run);
        List<(BossBuild Build, NodeProcess Node, List<Summary> Runs)> contest = [];
        try
        {
            foreach (var build in BossBuild.All)
                contest.Add((build, await NodeProcess.Start(build, core: null, "--role", Role), []));
            for (var round = 0; round < Workshop.Rounds; round++)
            {
                foreach (var (build, node, runs) in contest)
                    runs.Add(await Measure(workshop, build, [.. run, "--set", Everything, "--join", node.Address]));
            }
        }
        finally
        {
            contest.ForEach(entry => entry.Node.Dispose());
        }

        var rows = contest.ConvertAll(each => Row($"{each.Build.Name}, on loopback", each.Runs, atHome[each.Build]));
        Workshop.Table(Head, rows);
    }

    /// <summary>
    /// The node advertises a relay's address as its own. The baseline is left out, since an older node cannot do that.
    /// </summary>
    public static async Task FarAway(Workshop workshop)
    {
        var build = BossBuild.Present;
        var run = FullLoad(minutes: 1);
        var home = await Measure(workshop, build, run);
        var listen = FreePort();
        using var relay = new Relay(listen, TimeSpan.FromMilliseconds(20));
        string[] behindRelay = ["--role", Role, "--listen", $"{listen}", "--advertise", $"{relay.Address}"];
        using var node = await NodeProcess.Start(build, core: null, behindRelay);
        List<Summary> runs = [];
        while (runs.Count < Workshop.Rounds)
            runs.Add(await Measure(workshop, build, [.. run, "--set", Everything, "--join", node.Address]));

        var name = $"{build.Name}, {relay.MeanDelay.TotalMilliseconds:0.0} ms more for a round trip";
        Workshop.Table(Head, [Row(name, runs, home)]);
    }

    private static string[] FullLoad(int minutes) =>
        ["run", Workshop.Example("full-load"), "--no-record", "--quiet", "--set", $"vars.minutes={minutes}"];

    private static async Task<Summary> Measure(Workshop workshop, BossBuild build, string[] arguments)
    {
        await build.Time(workshop, arguments);
        return await workshop.LastSummary();
    }

    private static string[] Row(string name, List<Summary> runs, Summary home)
    {
        ClusterBenchmark.RequireSame(runs.Append(home).Select(run => run.Digest));
        if (runs.Exists(run => run.Cluster is not { Recoveries.IsEmpty: true }))
            throw new InvalidOperationException("A run lost its node.");

        // A build that makes no offers counts no waits.
        var waits = Workshop.Median(runs.Select(run => (run.Cluster?.Awaited ?? 0) / run.SimulatedSeconds));
        var speed = Workshop.Median(runs.Select(run => run.SimulatedSeconds / run.WallSeconds));
        return [name, $"{home.SimulatedSeconds:0} s", $"{speed:N1}", waits > 0 ? $"{waits:0.0}" : ""];
    }

    private static IPEndPoint FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return (IPEndPoint)listener.LocalEndpoint;
    }
}
