namespace BossActors.Benchmarks;

/// <summary>
/// What recording costs in speed and space, and how long a dump takes, on an hour and on ten hours of <c>full-load</c>.
/// </summary>
internal static class RecordingBenchmark
{
    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        var (hour, shift) = (await Measure(workshop, 60), await Measure(workshop, 600));
        Workshop.Table(
            ["Measure", "One hour", "Ten hours"],
            hour.Zip(shift, (small, large) => new[] { small.Name, small.Value, large.Value })
        );
    }

    private static async Task<(string Name, string Value)[]> Measure(Workshop workshop, int minutes)
    {
        List<double> plain = [],
            recorded = [],
            startUp = [],
            farthest = [];
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            File.Delete(workshop["boss.db"]);
            plain.Add((await workshop.Run([.. Workshop.FullLoad(minutes), "--no-record"])).WallSeconds);
            recorded.Add((await workshop.Run(Workshop.FullLoad(minutes))).WallSeconds);
        }

        // The instant just before a checkpoint is the farthest from the one before it.
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            startUp.Add(await workshop.Boss("dump", "last", "--at", "1ms"));
            farthest.Add(await workshop.Boss("dump", "last", "--at", $"{(minutes * 60) - 1}s"));
        }

        var media = Directory
            .GetFiles(workshop["out"], "*", SearchOption.AllDirectories)
            .Sum(file => new FileInfo(file).Length);
        var report = new FileInfo(workshop["out/report.html"]).Length;
        await workshop.Run([.. Workshop.FullLoad(minutes), "--store", "dense.db", "--set", "checkpoint-interval=1m"]);
        var (usual, dense) = (Size(workshop["boss.db"]), Size(workshop["dense.db"]));
        return
        [
            (
                "Speed lost to recording",
                $"{100 * (1 - Workshop.Median(plain.Zip(recorded, (without, with) => without / with))):0.0}%"
            ),
            (
                "`boss dump` of the worst instant, after start-up",
                $"{Workshop.Median(farthest) - Workshop.Median(startUp):0.00} s"
            ),
            ("`boss dump` of the first instant, start to exit", $"{Workshop.Median(startUp):0.00} s"),
            ("Output files", $"{media / 1e6:0.0} MB"),
            ("Of which `report.html`", $"{report / 1e6:0.0} MB"),
            ("Store", $"{usual.Bytes / 1e6:0.0} MB, {usual.Checkpoints} checkpoints"),
            ("Store, with a checkpoint each minute", $"{dense.Bytes / 1e6:0.0} MB, {dense.Checkpoints} checkpoints"),
            (
                "Each further checkpoint",
                $"{(dense.Bytes - usual.Bytes) / 1e3 / (dense.Checkpoints - usual.Checkpoints):0} kB"
            ),
        ];
    }

    private static (long Bytes, int Checkpoints) Size(string path)
    {
        int checkpoints;
        using (var store = Store.Open(path, create: false))
            checkpoints = RecordedRun.Find(store, "last").Checkpoints.Length;
        var bytes = new FileInfo(path).Length;
        File.Delete(path);
        return (bytes, checkpoints);
    }
}
