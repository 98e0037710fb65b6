using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BossActors.Benchmarks;

internal sealed record Execution(double Seconds, long PeakBytes, string Output);

/// <summary>A scratch folder, and ways to time the real <c>boss</c> command in it.</summary>
internal sealed class Workshop : IDisposable
{
    /// <summary>Every figure is the median of this many runs.</summary>
    public const int Rounds = 5;

    public static readonly string Root = FindRoot(AppContext.BaseDirectory);

    /// <summary>Where an installed tool is to find .NET.</summary>
    public static readonly string DotnetRoot = Path.GetFullPath(
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")
    );

    private string[] boss = BossBuild.Present.Command;

    public string Folder { get; } = Directory.CreateTempSubdirectory("boss-bench-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public static string Example(string name) => Path.Combine(Root, "examples", name, "scenario.conf");

    /// <summary>The flags that stretch <c>full-load</c> to so many minutes.</summary>
    public static string[] FullLoad(int minutes, int feet = 7200) =>
        [Example("full-load"), "--set", $"vars.minutes={minutes}", "--set", $"tape.feet={feet}"];

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2 : 0;

    public static void Table(string[] head, IEnumerable<string[]> rows)
    {
        foreach (var row in rows.Prepend([.. head.Select(_ => "---")]).Prepend(head))
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        Console.WriteLine();
    }

    /// <summary>
    /// Packs the tool and installs it here, as the README does. From then on that is the <c>boss</c> that is run.
    /// It does nothing if BOSS names one.
    /// </summary>
    public async Task Install()
    {
        if (boss is [_])
            return;
        await Execute("dotnet", "pack", Path.Combine(Root, "src", "Host"), "--output", this["packages"]);
        await Execute(
            "dotnet",
            "tool",
            "install",
            "BossActors",
            "--tool-path",
            this["tool"],
            "--source",
            this["packages"]
        );
        boss = [this["tool/boss"]];
    }

    /// <summary>Runs a program that must succeed.</summary>
    public Task<Execution> Execute(string program, params IEnumerable<string> arguments) =>
        Execute(program, arguments, alsoExpected: 0);

    /// <summary>Runs a program that must succeed, or end with one other code.</summary>
    public async Task<Execution> Execute(string program, IEnumerable<string> arguments, int alsoExpected)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        start.Environment["DOTNET_ROOT"] = DotnetRoot;
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start) ?? throw new IOException($"{program} did not start.");

        // SIMH reads its keyboard as it runs, and would wait for ever on an open pipe.
        process.StandardInput.Close();
        var (reading, peak) = (process.StandardOutput.ReadToEndAsync(), PeakMemory(process));
        await process.WaitForExitAsync();
        var run = new Execution(clock.Elapsed.TotalSeconds, await peak, await reading);
        return process.ExitCode == 0 || process.ExitCode == alsoExpected
            ? run
            : throw new IOException(
                $"{program} {string.Join(' ', arguments)} ended with code {process.ExitCode}.\n{run.Output}"
            );
    }

    /// <summary>The same, for the seconds from its start to its exit.</summary>
    public async Task<double> Time(string program, params IEnumerable<string> arguments) =>
        (await Execute(program, arguments)).Seconds;

    public Task<Execution> Watch(params IEnumerable<string> arguments) => Watch(arguments, alsoExpected: 0);

    public Task<Execution> Watch(IEnumerable<string> arguments, int alsoExpected) =>
        Execute(boss[0], [.. boss[1..], .. arguments], alsoExpected);

    public async Task<double> Boss(params IEnumerable<string> arguments) => (await Watch(arguments)).Seconds;

    /// <summary>Runs a scenario with <c>boss run</c>, and returns its summary.</summary>
    public async Task<Summary> Run(params IEnumerable<string> arguments)
    {
        await Boss(["run", .. arguments, "--quiet"]);
        return await LastSummary();
    }

    public async Task<Summary> LastSummary() => Summary.Parse(await File.ReadAllTextAsync(this["out/summary.json"]));

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    // The system keeps the high-water mark, but only until the process ends.
    private static async Task<long> PeakMemory(Process process)
    {
        long peak = 0;
        try
        {
            for (; !process.HasExited; process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
                await Task.Delay(50);
            }
        }
        catch (InvalidOperationException)
        {
            // It ended between the two looks.
        }

        return peak;
    }

    private static string FindRoot(string? folder) =>
        folder is null ? throw new IOException("The benchmarks run from a checkout.")
        : File.Exists(Path.Combine(folder, "BossActors.sln")) ? folder
        : FindRoot(Path.GetDirectoryName(folder));
}
