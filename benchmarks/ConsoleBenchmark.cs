using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BossActors.Benchmarks;

/// <summary>
/// What a waiting machine costs, how well real speed keeps time, what pages cost a run, and how long going back takes.
/// </summary>
internal static class ConsoleBenchmark
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1),
        Window = TimeSpan.FromSeconds(1),
        FrameGap = TimeSpan.FromMilliseconds(80);

    /// <summary>The runtime goes on compiling for a while after start-up.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(15);

    public static async Task Run(Workshop workshop) =>
        Workshop.Table(["Measure", "Result"], [.. await AtRealSpeed(workshop), .. await AtFullSpeed(workshop)]);

    private static async Task<string[][]> AtRealSpeed(Workshop workshop)
    {
        using var waiting = await Server.Start(workshop, "waiting", "list-deck");
        using var polling = await Server.Start(workshop, "polling", "payroll", "--set", "attendant.enabled=off");
        using var busy = await Server.Start(workshop, "busy", Workshop.FullLoad(600));
        using var terminal = Launch(workshop, "terminal", "console", "hello");
        try
        {
            await terminal.StandardInput.WriteLineAsync("press CLEAR REWIND LOAD RUN");
            await terminal.StandardOutput.ReadLineAsync();
            Server[] servers = [waiting, polling, busy];
            foreach (var server in servers)
                await server.RunPast(2 * Duration.Minute);
            using var closed = new CancellationTokenSource();
            var pages = Task.WhenAll(servers.Select(server => server.Follow(closed.Token)));
            await Task.Delay(Settling);

            var figures = await Task.WhenAll(
                Share(waiting.Process),
                Share(terminal),
                Share(polling.Process),
                Share(busy.Process)
            );
            var drifts = await Task.WhenAll(waiting.Drift(), busy.Drift());
            await closed.CancelAsync();
            await pages;
            return
            [
                ["Share of a core while waiting: `boss serve`, with a page open", $"{figures[0]:0.00%}"],
                ["Share of a core while waiting: `boss console`", $"{figures[1]:0.00%}"],
                ["Share of a core while a program polls for a reel, with a page open", $"{figures[2]:0.00%}"],
                ["Share of a core under `full-load` at real speed, with a page open", $"{figures[3]:0.0%}"],
                ["Drift from the wall clock over a minute, waiting", $"{Math.Abs(drifts[0]):0.00%}"],
                ["The same under `full-load`", $"{Math.Abs(drifts[1]):0.00%}"],
            ];
        }
        finally
        {
            terminal.Kill();
            await terminal.WaitForExitAsync();
        }
    }

    private static async Task<string[][]> AtFullSpeed(Workshop workshop)
    {
        const int Minutes = 600,
            Rounds = 3 * Workshop.Rounds;
        List<double> stalled = [],
            followed = [],
            steps = [],
            slides = [];
        for (var round = 0; round < Rounds; )
        {
            // A fast host comes to the end of the work before the last round, and so starts it again.
            using var server = await Server.Start(workshop, $"fast{round}", Workshop.FullLoad(Minutes));
            await server.RunPast(Duration.Hour);
            await server.Send("pause");
            await server.Send("speed max");
            for (; round < Rounds && await server.Now() < Minutes * Duration.Minute / 2; round++)
            {
                var before = await server.Rate();
                double slow,
                    fast;
                using (await server.Stall())
                    slow = await server.Rate();
                using (var closed = new CancellationTokenSource())
                {
                    var page = server.Follow(closed.Token);
                    fast = await server.Rate();
                    await closed.CancelAsync();
                    await page;
                }

                var alone = (before + await server.Rate()) / 2;
                stalled.Add(slow / alone);
                followed.Add(fast / alone);
            }

            var end = await server.Now();
            for (var i = 1; i <= Workshop.Rounds; i++)
            {
                slides.Add(await server.Time($"goto {end / (Workshop.Rounds + 1) * i}us"));
                steps.Add(await server.Time("step back"));
            }
        }

        return
        [
            ["Full speed with a page that has stopped reading, against no page", $"{Workshop.Median(stalled):0%}"],
            ["Full speed with a page that takes every frame, against no page", $"{Workshop.Median(followed):0%}"],
            ["Moving the slider in a run of an hour or more", $"{Workshop.Median(slides):0.00} s"],
            ["A step back there", $"{Workshop.Median(steps):0.00} s"],
        ];
    }

    private static async Task<double> Share(Process process)
    {
        var (before, clock) = (process.TotalProcessorTime, Stopwatch.StartNew());
        await Task.Delay(Minute);
        process.Refresh();
        return (process.TotalProcessorTime - before) / clock.Elapsed;
    }

    private static Process Launch(Workshop workshop, string name, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [typeof(Cli).Assembly.Location, .. arguments, "--out", name, "--store", $"{name}.db"]
            )
            {
                WorkingDirectory = workshop.Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        ) ?? throw new IOException("boss did not start.");

    /// <summary>A <c>boss serve</c> process, and the requests that its page would make.</summary>
    private sealed class Server(Process process, Uri address) : IDisposable
    {
        private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };

        public Process Process => process;

        public static async Task<Server> Start(Workshop workshop, string name, params string[] arguments)
        {
            var process = Launch(workshop, name, ["serve", .. arguments, "--script"]);
            return new(
                process,
                new(Regex.Match(await process.StandardOutput.ReadLineAsync() ?? "", @"http://\S+").Value)
            );
        }

        public async Task Send(string line)
        {
            using var response = await client.PostAsync($"command?line={Uri.EscapeDataString(line)}", null);
            if (JsonNode.Parse(await response.Content.ReadAsStringAsync())?["error"] is { } error)
                throw new IOException($"{line}: {error}");
        }

        public async Task<double> Time(string line)
        {
            var clock = Stopwatch.StartNew();
            await Send(line);
            return clock.Elapsed.TotalSeconds;
        }

        public Task<long> Now() => Field("state", "now", CancellationToken.None);

        public async Task RunPast(Micros time)
        {
            await Send("speed max");
            await Send($"wait {time}us");
            while (await Now() < time)
                await Task.Delay(FrameGap);
            await Send("speed 1");
        }

        /// <summary>Takes frames as the page does.</summary>
        public async Task Follow(CancellationToken closed)
        {
            try
            {
                for (long version = 0; ; )
                {
                    version = await Field($"state?after={version}", "version", closed);
                    await Task.Delay(FrameGap, closed);
                }
            }
            catch (OperationCanceledException) when (closed.IsCancellationRequested)
            {
                // The page has been closed.
            }
        }

        /// <summary>Asks for a frame and for more than the socket holds, and reads none of it.</summary>
        public async Task<TcpClient> Stall()
        {
            var socket = new TcpClient { ReceiveBufferSize = 1024 };
            await socket.ConnectAsync(IPAddress.Loopback, address.Port);
            var requests = Enumerable
                .Repeat("boss/libraries.js", 20)
                .Prepend("state")
                .Select(route => $"GET {address.AbsolutePath}{route} HTTP/1.1\r\nHost: {address.Authority}\r\n\r\n");
            await socket.GetStream().WriteAsync(Encoding.ASCII.GetBytes(string.Concat(requests)));
            return socket;
        }

        public async Task<double> Drift() => await Rate(Minute) - 1;

        /// <summary>Simulated time over the host's time, between a <c>continue</c> and a <c>pause</c>.</summary>
        public async Task<double> Rate(TimeSpan? span = null)
        {
            await Send("pause");
            var from = await Now();
            await Send("continue");
            var clock = Stopwatch.StartNew();
            await Task.Delay(span ?? Window);
            await Send("pause");
            var wall = clock.Elapsed;
            return (await Now() - from) / wall.TotalMicroseconds;
        }

        public void Dispose()
        {
            client.Dispose();
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        private async Task<long> Field(string route, string name, CancellationToken closed) =>
            (long?)JsonNode.Parse(await client.GetStringAsync(route, closed))?[name]
            ?? throw new IOException("The session has ended.");
    }
}
