namespace BossActors.Benchmarks;

/// <summary>
/// What a second node of one core gains. A cluster of one node and a cluster of two take turns, and home shares their
/// cores.
/// </summary>
internal static class SecondNode
{
    // Starting and joining take seconds whatever the work, so this is as much as someone would use a cluster for.
    private const int Tries = 1600,
        Minutes = 16 * 60;

    public static async Task Search(Workshop workshop)
    {
        var scenario = Workshop.Example("payroll");
        string[] Explore(int tries) => ["explore", scenario, "--tries", $"{tries}", "--seeds", "1"];

        await BossBuild.Present.Time(workshop, Explore(Tries));
        await Compare(workshop, $"A search of `payroll`, with {Tries:N0} tries", Explore(Tries), Explore(0), Findings);

        Task<string> Findings() => File.ReadAllTextAsync(workshop["out/explore.txt"]);
    }

    public static async Task Replay(Workshop workshop)
    {
        string[] brief = ["--store", "brief.db", "--quiet"],
            whole = ["--store", "whole.db", "--quiet"];
        await BossBuild.Present.Time(workshop, ["run", .. Workshop.FullLoad(1), .. brief]);
        await BossBuild.Present.Time(workshop, ["run", .. Workshop.FullLoad(Minutes), .. whole]);
        var name = $"A replay of {Minutes / 60} hours of `full-load`";
        await Compare(workshop, name, ["replay", "last", .. whole], ["replay", "last", .. brief], Digest);

        async Task<string> Digest() => (await workshop.LastSummary()).Digest;
    }

    /// <param name="least">The same command with next to no work, which shows what starting and joining cost.</param>
    /// <param name="result">Reads what the last command found. It is first asked of one that used no cluster.</param>
    private static async Task Compare(
        Workshop workshop,
        string name,
        string[] command,
        string[] least,
        Func<Task<string>> result
    )
    {
        var build = BossBuild.Present;
        List<string> results = [await result()];
        using var alone = await NodeProcess.Start(build, core: 0);
        using var first = await NodeProcess.Start(build, core: 0);
        using var second = await NodeProcess.Start(build, core: 1, "--join", first.Address);
        List<double> one = [],
            two = [],
            fixedCost = [];

        // Nodes warm up in the first rounds, which the median leaves out. The two get half the work each, so start early.
        await Time(command, first);
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            one.Add(await Time(command, alone));
            results.Add(await result());
            two.Add(await Time(command, first));
            results.Add(await result());
            fixedCost.Add(await Time(least, alone));
        }

        ClusterBenchmark.RequireSame(results);
        var (slow, fast, start) = (Workshop.Median(one), Workshop.Median(two), Workshop.Median(fixedCost));
        Workshop.Table(
            [name, "Median"],
            [
                ["On one node, start to exit", $"{slow:0.0} s"],
                ["On two nodes", $"{fast:0.0} s: {slow / fast:0.00} times as fast"],
                ["The same command with next to no work", $"{start:0.0} s"],
                ["Two against one, with that taken off both", $"{(slow - start) / (fast - start):0.00} times as fast"],
            ]
        );

        Task<double> Time(string[] arguments, NodeProcess node) =>
            build.Time(workshop, [.. arguments, "--join", node.Address]);
    }
}
