namespace BossActors.Benchmarks;

/// <summary>
/// The speed, scaling and start-up of the installed tool. Each round takes every measure once, so the peers meet the
/// same host as we do.
/// </summary>
internal sealed class SpeedBenchmark(Workshop workshop)
{
    public const int SortedCards = 100_000;
    private const int Shift = 8 * 60,
        ListedCards = 300_000;

    private readonly Dictionary<string, List<double>> samples = [];

    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        var benchmark = new SpeedBenchmark(workshop);
        foreach (var cards in new[] { SortedCards, ListedCards / 10, ListedCards })
            await File.WriteAllLinesAsync(workshop[$"{cards}.txt"], Deck(cards));
        for (var round = 0; round < Workshop.Rounds; round++)
            await benchmark.Round();
        benchmark.Print();
    }

    public static IEnumerable<string> Deck(int cards)
    {
        var random = new Random(cards);
        return Enumerable
            .Range(0, cards)
            .Select(_ => new string(random.GetItems("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789".AsSpan(), 80)));
    }

    private static string Own(string name) => Path.Combine(Workshop.Root, "benchmarks", name);

    private async Task Round()
    {
        Add("i7094", await Simh.I7094.Speed(workshop));
        Add("pdp8", await Simh.Pdp8.Speed(workshop));
        await Measure("loop", Own("loop"));
        await Measure("mix", Own("mix"));
        await Measure("sort", Own("sort"), "--set", $"tapes.2={SortedCards}.txt");
        await Measure("short shift", Workshop.FullLoad(Shift / 10));
        await Measure("shift", Workshop.FullLoad(Shift));
        await Measure(
            "short deck",
            Workshop.Example("list-deck"),
            "--set",
            $"reader.deck={ListedCards / 10}.txt",
            "--set",
            "limit=24h"
        );
        await Measure(
            "deck",
            Workshop.Example("list-deck"),
            "--set",
            $"reader.deck={ListedCards}.txt",
            "--set",
            "limit=24h"
        );
        await Measure("start", Workshop.Example("list-deck"));
        Add("bare", await workshop.Time(Own("bare-akka/bin/BareAkka")));
    }

    private async Task Measure(string name, params string[] arguments)
    {
        File.Delete(workshop["boss.db"]);
        var run = await workshop.Watch(["run", .. arguments, "--quiet"]);
        var summary = await workshop.LastSummary();
        Add(name, summary.Instructions / summary.WallSeconds);
        Add($"{name} wall", summary.WallSeconds);
        Add($"{name} seconds", run.Seconds);
        Add($"{name} simulated", summary.SimulatedSeconds);
        Add($"{name} memory", run.PeakBytes);
        Add($"{name} interpreted", summary.Instructions);
        Add($"{name} skipped", summary.SkippedInstructions);
    }

    private void Add(string name, double value) => (samples[name] = samples.GetValueOrDefault(name) ?? []).Add(value);

    private double Median(string name) => Workshop.Median(samples[name]);

    private void Print()
    {
        string Millions(string name) => $"{Median(name) / 1e6:N0} M";
        string Against(string name, string peer) => $"{Median(name) / Median(peer):0.0} times `{peer}`";
        string Cost(string name) => $"{Median($"{name} seconds"):0.0} s, {Median($"{name} memory") / 1e6:0} MB";
        string Growth(string name) =>
            $"{Cost($"short {name}")}, then {Cost(name)}: {Median($"{name} seconds") / Median($"short {name} seconds"):0.0} times the time";
        var simulated = Median("shift simulated");
        Workshop.Table(
            ["Measure", "Median"],
            [
                ["Instructions a second on the loop: SIMH", $"`i7094` {Millions("i7094")}, `pdp8` {Millions("pdp8")}"],
                [
                    "The same through `boss run`",
                    $"{Millions("loop")}: {Against("loop", "i7094")}, {Against("loop", "pdp8")}",
                ],
                [
                    "The same on the sort's mix of instructions, in core",
                    $"{Millions("mix")}: {Against("mix", "i7094")}",
                ],
                [
                    $"The same in the whole sort of {SortedCards:N0} cards, with the time of its tapes",
                    $"{Millions("sort")}: {Against("sort", "i7094")}",
                ],
                [
                    "Eight hours of `full-load`, start to exit, with its report",
                    $"{Median("shift seconds"):0.0} s: {simulated / Median("shift seconds"):N0} times real time",
                ],
                [
                    "Its slowest and its fastest round",
                    $"{simulated / samples["shift seconds"].Max():N0} and {simulated / samples["shift seconds"].Min():N0} times",
                ],
                [
                    "Its simulation alone",
                    $"{Median("shift wall"):0.0} s: {simulated / Median("shift wall"):N0} times real time",
                ],
                [
                    "Its instructions",
                    $"{Millions("shift interpreted")} interpreted, {Millions("shift skipped")} skipped",
                ],
                [$"Time and peak memory: {Shift / 10} minutes of `full-load`, then {Shift}", Growth("shift")],
                [$"The same: `list-deck` with {ListedCards / 10:N0} cards, then {ListedCards:N0}", Growth("deck")],
                [
                    "`list-deck`, start to exit",
                    $"{Median("start seconds"):0.00} s: {Median("start seconds") / Median("bare"):0.0} times a bare Akka.NET start of {Median("bare"):0.00} s",
                ],
            ]
        );
    }
}
