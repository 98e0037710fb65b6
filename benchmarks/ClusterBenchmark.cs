using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace BossActors.Benchmarks;

/// <summary>
/// What it costs to have every device on a node, and what a second node gains a sweep. It needs Linux, for
/// <c>taskset</c>, and two cores.
/// </summary>
internal static class ClusterBenchmark
{
    /// <summary>
    /// There are fewer rounds than usual, and the slow runs are shortened, so that it all takes under five minutes.
    /// </summary>
    private const int Rounds = 3;

    /// <summary>How long the sweep is to take on one node.</summary>
    private const double SweepSeconds = 60;

    private const string Role = "room",
        Everything =
            $"placement={{ tapes = {Role}, reader = {Role}, punch = {Role}, printer = {Role}, typewriter = {Role} }}";
    private static readonly Terminal Silent = new(TextWriter.Null, TextWriter.Null, interactive: false);

    public static async Task Run(Workshop workshop)
    {
        await Devices(workshop);
        await Sweeps(workshop);
    }

    private static async Task Devices(Workshop workshop)
    {
        List<string[]> rows = [await Row(workshop, "At home", null, [], Rounds)];
        using (var node = await NodeProcess.Start(core: null, "--role", Role))
            rows.Add(await Row(workshop, "Loopback", node.Address, [], Rounds));

        // A fast typewriter cuts the time in which the symbionts are still being called.
        await File.WriteAllLinesAsync(
            workshop["third.txt"],
            File.ReadLines(Path.Combine(Workshop.Root, "examples", "full-load", "minute.txt")).Take(233)
        );
        string[] shortened =
        [
            "vars.minutes=1",
            "typewriter.characters-per-second=100",
            "reader.deck=third.txt",
            "tapes.7.file=third.txt",
            "tapes.8.file=third.txt",
        ];
        rows.Add(await Delayed(workshop, milliseconds: 1, ["vars.minutes=1"], Rounds));
        rows.Add(await Delayed(workshop, milliseconds: 20, shortened, rounds: 1));
        Workshop.Table(["Devices", "Simulated", "Times real time", "Messages", "Processor waiting"], rows);
    }

    /// <summary>
    /// The node is in this process, and gives the relay's port as its own. It answers on the connection that home has
    /// opened.
    /// </summary>
    private static async Task<string[]> Delayed(Workshop workshop, int milliseconds, string[] settings, int rounds)
    {
        var listen = FreePort();
        using var relay = new Relay(listen, TimeSpan.FromMilliseconds(milliseconds));
        using var stop = new CancellationTokenSource();
        var member = new MemberSettings(null, null) { Advertised = relay.Address };
        var node = new Node(member, listen, [Role], jobs: 1, Silent).Run(stop.Token);
        var row = await Row(workshop, "", $"{relay.Address}", settings, rounds);
        await stop.CancelAsync();
        await node.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return
        [
            $"{milliseconds} ms more for a round trip ({relay.MeanDelay.TotalMilliseconds:0.0} measured)",
            .. row[1..],
        ];
    }

    private static async Task<string[]> Row(Workshop workshop, string name, string? node, string[] settings, int rounds)
    {
        string[] run =
        [
            Workshop.Example("full-load"),
            "--no-record",
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ];
        var digest = (await workshop.Run(run)).Digest;
        List<Summary> runs = [];
        while (runs.Count < rounds)
            runs.Add(await workshop.Run(node is null ? run : [.. run, "--set", Everything, "--join", node]));
        if (runs.Exists(each => each.Digest != digest || each.Cluster is { Recoveries.IsEmpty: false }))
            throw new InvalidOperationException("A run lost its node, or differs from the one at home.");

        var median = runs.OrderBy(each => each.WallSeconds).ElementAt(rounds / 2);
        string[] crossed = median.Cluster is { } cluster
            ? [$"{cluster.Messages:N0}", $"{100 * cluster.WaitedSeconds / median.WallSeconds:0}%"]
            : ["", ""];
        return
        [
            name,
            $"{median.SimulatedSeconds:0} s",
            $"{median.SimulatedSeconds / median.WallSeconds:N1}",
            .. crossed,
        ];
    }

    private static async Task Sweeps(Workshop workshop)
    {
        using var first = await NodeProcess.Start(core: 0);

        // These warm the node up, and find how many runs it does in the time.
        var sample = 4;
        await Time(sample);
        var least = await Time(1);
        double taken;
        while ((taken = await Time(sample) - least) < SweepSeconds / 10)
            sample *= 2;
        var seeds = 2 * (int)Math.Ceiling(sample * SweepSeconds / taken / 2);
        var one = await Time(seeds);
        var table = await File.ReadAllTextAsync(workshop["out/sweep.csv"]);

        using var second = await NodeProcess.Start(core: 1, "--join", first.Address);
        await Time(Math.Max(12, seeds / 4));
        var two = await Time(seeds);
        if (table != await File.ReadAllTextAsync(workshop["out/sweep.csv"]))
            throw new InvalidOperationException("The two sweeps differ.");

        Workshop.Table(
            ["Sweep", "Measured"],
            [
                [$"{seeds} runs on one node", $"{one:0.0} s"],
                [$"{seeds} runs on two nodes", $"{two:0.0} s"],
                ["Two against one", $"{one / two:0.00} times as fast"],
                ["A sweep of one run", $"{least:0.0} s"],
                ["Home's processor time for each run", $"{await HomeCost(workshop, first):0.0} ms"],
            ]
        );

        Task<double> Time(int count) =>
            workshop.Boss(
                "sweep",
                Workshop.Example("full-load"),
                "--set",
                "jitter=0.05",
                "--seeds",
                $"{count}",
                "--join",
                first.Address
            );
    }

    /// <summary>
    /// Deals out very short runs from this process, and returns the milliseconds that it works for each, joining and
    /// writing the files included.
    /// </summary>
    private static async Task<double> HomeCost(Workshop workshop, NodeProcess node)
    {
        const int Many = 500;
        await Sweep(Many / 10);
        var before = Environment.CpuUsage.TotalTime;
        await Sweep(Many);
        return (Environment.CpuUsage.TotalTime - before).TotalMilliseconds / Many;

        async Task Sweep(int seeds)
        {
            string[] sweep =
            [
                "sweep",
                Workshop.Example("hello"),
                "--set",
                "jitter=0.05",
                "--seeds",
                $"{seeds}",
                "--join",
                node.Address,
                "--out",
                workshop["out"],
            ];
            if (await Cli.Run(sweep, Silent, CancellationToken.None) is not ExitCode.Done and var code)
                throw new IOException($"A sweep of hello ended with code {code}.");
        }
    }

    private static IPEndPoint FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return (IPEndPoint)listener.LocalEndpoint;
    }

    private sealed class NodeProcess(Process process, string address) : IDisposable
    {
        public string Address => address;

        /// <param name="core">The only one that it may use.</param>
        public static async Task<NodeProcess> Start(int? core, params string[] flags)
        {
            string[] pin = core is null ? [] : ["taskset", "--cpu-list", $"{core}"];
            string[] command =
            [
                .. pin,
                "dotnet",
                typeof(Cli).Assembly.Location,
                "node",
                "--listen",
                "127.0.0.1:0",
                .. flags,
            ];
            var process = Process.Start(
                new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true }
            ) ?? throw new IOException("A node did not start.");
            if ((await process.StandardOutput.ReadLineAsync())?.Split(' ') is not ["Node", var address, ..])
                throw new IOException("A node ended before it was up.");
            _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
            return new(process, address);
        }

        public void Dispose()
        {
            process.Kill();
            process.Dispose();
        }
    }
}
