using System.Diagnostics;

namespace BossActors.Benchmarks;

/// <summary>A scratch folder, and ways to time the real <c>boss</c> command in it.</summary>
internal sealed class Workshop : IDisposable
{
    /// <summary>Every figure is the median of this many runs.</summary>
    public const int Rounds = 5;

    public static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public string Folder { get; } = Directory.CreateTempSubdirectory("boss-bench-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public static string Example(string name) => Path.Combine(Root, "examples", name, "scenario.conf");

    /// <summary>The flags that stretch <c>full-load</c> to so many minutes.</summary>
    public static string[] FullLoad(int minutes) => [Example("full-load"), "--set", $"vars.minutes={minutes}", "--set", "tape.feet=7200"];

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2 : 0;

    public static void Table(string[] head, IEnumerable<string[]> rows)
    {
        foreach (var row in rows.Prepend([.. head.Select(_ => "---")]).Prepend(head)) Console.WriteLine($"| {string.Join(" | ", row)} |");
        Console.WriteLine();
    }

    /// <summary>Runs a program that must succeed, and returns the seconds from its start to its exit.</summary>
    public async Task<double> Time(string program, params IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder, RedirectStandardOutput = true }) ?? throw new IOException($"{program} did not start.");
        await process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new IOException($"{program} {string.Join(' ', arguments)} ended with code {process.ExitCode}.");
    }

    public Task<double> Boss(params IEnumerable<string> arguments) => Time("dotnet", [typeof(Cli).Assembly.Location, .. arguments]);

    /// <summary>Runs a scenario with <c>boss run</c>, and returns its summary.</summary>
    public async Task<Summary> Run(params IEnumerable<string> arguments)
    {
        await Boss(["run", .. arguments, "--quiet"]);
        return Summary.Parse(await File.ReadAllTextAsync(this["out/summary.json"]));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRoot(string? folder) =>
        folder is null ? throw new IOException("The benchmarks run from a checkout.") : File.Exists(Path.Combine(folder, "BossActors.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
