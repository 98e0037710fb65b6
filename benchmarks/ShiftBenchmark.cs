namespace BossActors.Benchmarks;

/// <summary>
/// Whole runs and a replay, from start to exit, beside the build that BOSS_BASELINE names if it names one. Each round
/// takes every measure once with each build.
/// </summary>
internal sealed class ShiftBenchmark(Workshop workshop)
{
    private const int Shift = 8 * 60;
    private const int ShortShift = 6;
    private const string Deck = "cards.txt";

    private readonly OrderedDictionary<string, Dictionary<bool, List<Execution>>> samples = [];

    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        await File.WriteAllLinesAsync(workshop[Deck], SpeedBenchmark.Deck(SpeedBenchmark.SortedCards));
        var benchmark = new ShiftBenchmark(workshop);
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            await benchmark.Round(isBaseline: false);
            if (BossBuild.Baseline is not null)
                await benchmark.Round(isBaseline: true);
        }

        benchmark.Print();
    }

    private static double Seconds(List<Execution> runs) => Workshop.Median(runs.Select(run => run.Seconds));

    private async Task Round(bool isBaseline)
    {
        var sort = Path.Combine(Workshop.Root, "benchmarks", "sort");
        await Record(
            $"The sort of {SpeedBenchmark.SortedCards:N0} cards",
            isBaseline,
            [sort, "--set", $"tapes.2={Deck}"]
        );
        await Record("Six minutes of `full-load`", isBaseline, Workshop.FullLoad(ShortShift));
        await Record("Eight hours of `full-load`, recorded", isBaseline, Workshop.FullLoad(Shift));

        // A replay fails unless it has every digest of the recording.
        await Measure("Its replay", isBaseline, ["replay", "last", "--quiet"]);
        if (isBaseline && samples["Its replay"][true].Count == 1)
            await workshop.Boss("replay", "last", "--quiet");
    }

    private Task Record(string name, bool isBaseline, string[] scenario)
    {
        File.Delete(workshop["boss.db"]);
        return Measure(name, isBaseline, ["run", .. scenario, "--quiet"]);
    }

    private async Task Measure(string name, bool isBaseline, string[] arguments)
    {
        var run =
            isBaseline && BossBuild.Baseline is { Command: var command }
                ? await workshop.Execute(command[0], [.. command[1..], .. arguments])
                : await workshop.Watch(arguments);
        samples.TryAdd(name, new() { [false] = [], [true] = [] });
        samples[name][isBaseline].Add(run);
    }

    private void Print()
    {
        string[] compared = BossBuild.Baseline is null ? [] : ["The baseline", "Times as fast"];
        Workshop.Table(["Start to exit", "Seconds", "Peak memory", .. compared], samples.Select(Row));
    }

    private static string[] Row(KeyValuePair<string, Dictionary<bool, List<Execution>>> measure)
    {
        var present = measure.Value[false];
        var baseline = measure.Value[true];
        string[] compared =
            baseline.Count == 0 ? [] : [$"{Seconds(baseline):0.00}", $"{Seconds(baseline) / Seconds(present):0.00}"];
        return
        [
            measure.Key,
            $"{Seconds(present):0.00}",
            $"{present.Max(run => run.PeakBytes) / 1e6:0} MB",
            .. compared,
        ];
    }
}
