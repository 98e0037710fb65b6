namespace BossActors.Benchmarks;

/// <summary>
/// What a second node of one core gains. A cluster of one node and a cluster of two take turns, and home shares their
/// cores.
/// </summary>
internal static class SecondNode
{
    // Starting and joining take seconds whatever the work, so the gain depends on its length.
    private static readonly int[] Tries = [1600, 6400];
    private static readonly int[] Hours = [8, 16, 64];

    public static async Task Search(Workshop workshop)
    {
        foreach (var tries in Tries)
        {
            string[] explore = ["explore", Workshop.Example("payroll"), "--tries", $"{tries}", "--seeds", "1"];
            await BossBuild.Present.Time(workshop, explore);
            await Compare(workshop, $"A search of `payroll`, with {tries:N0} tries", explore, Findings);
        }

        Task<string> Findings() => File.ReadAllTextAsync(workshop["out/explore.txt"]);
    }

    public static async Task Replay(Workshop workshop)
    {
        foreach (var hours in Hours)
        {
            var scenario = Workshop.FullLoad(60 * hours, feet: 30_000);
            await BossBuild.Present.Time(workshop, ["run", .. scenario, "--set", "limit=100h", "--quiet"]);
            await Compare(workshop, $"A replay of {hours} hours of `full-load`", ["replay", "last", "--quiet"], Digest);
        }

        async Task<string> Digest() => (await workshop.LastSummary()).Digest;
    }

    /// <param name="result">Reads what the last command found. It is first asked of one that used no cluster.</param>
    private static async Task Compare(Workshop workshop, string name, string[] command, Func<Task<string>> result)
    {
        var build = BossBuild.Present;
        List<string> results = [await result()];
        using var alone = await NodeProcess.Start(build, core: 0);
        using var first = await NodeProcess.Start(build, core: 0);
        using var second = await NodeProcess.Start(build, core: 1, "--join", first.Address);
        List<double> one = [],
            two = [];

        // Nodes warm up in the first rounds, which the median leaves out. The two get half the work each, so start early.
        await Time(first);
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            one.Add(await Time(alone));
            results.Add(await result());
            two.Add(await Time(first));
            results.Add(await result());
        }

        ClusterBenchmark.RequireSame(results);
        var slow = Workshop.Median(one);
        var fast = Workshop.Median(two);
        Workshop.Table(
            [name, "Median"],
            [
                ["On one node, start to exit", $"{slow:0.0} s"],
                ["On two nodes", $"{fast:0.0} s: {slow / fast:0.00} times as fast"],
            ]
        );

        Task<double> Time(NodeProcess node) => build.Time(workshop, [.. command, "--join", node.Address]);
    }
}
