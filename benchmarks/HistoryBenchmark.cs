namespace BossActors.Benchmarks;

/// <summary>How long questions about an hour of <c>full-load</c> take, against that run itself.</summary>
internal static class HistoryBenchmark
{
    private const string TheRun = "The run, recorded";

    /// <summary>It is just before a checkpoint, and so as far as can be from the one before.</summary>
    private static readonly string[] LastStore = ["--window", "..3599s", "--last", "1"];

    private static readonly string[] ToFile = ["--out", "history.csv"];

    private static readonly (string Name, string[] Arguments)[] Cases =
    [
        (TheRun, ["run", .. Workshop.FullLoad(60), "--quiet"]),
        ("The history of a word that is stored 1,000 times", ["history", "last", "EXERCISE:SOURCE", .. ToFile]),
        ("The same with its 200,000 reads", ["history", "last", "EXERCISE:SOURCE", "--reads", .. ToFile]),
        ("The history of a word that is stored 200,000 times", ["history", "last", "EXERCISE:READ", .. ToFile]),
        ("The last store before an instant", ["history", "last", "EXERCISE:SOURCE", .. LastStore]),
        ("The same, if it was an hour earlier", ["history", "last", "EXERCISE:BYTWO", .. LastStore]),
        ("The origin of a line near the end", ["origin", "last", "printer:40000"]),
    ];

    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        var seconds = Cases.ToDictionary(one => one.Name, _ => new List<double>());
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            File.Delete(workshop["boss.db"]);
            foreach (var (name, arguments) in Cases)
                seconds[name].Add(await workshop.Boss(arguments));
        }

        var run = Workshop.Median(seconds[TheRun]);
        var medians = Cases.Select(one => (one.Name, Seconds: Workshop.Median(seconds[one.Name])));
        Workshop.Table(
            ["Start to exit", "Seconds", "Against the run"],
            medians.Select(one => new[] { one.Name, $"{one.Seconds:0.00}", $"{one.Seconds / run:0.00}" })
        );
    }
}
