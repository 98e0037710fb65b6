namespace BossActors.Benchmarks;

/// <summary>What nodes cost a run, and what they gain a study. It needs Linux, for <c>taskset</c>, and two cores.</summary>
internal static class ClusterBenchmark
{
    /// <summary>Each can be run alone, by its name.</summary>
    public static readonly OrderedDictionary<string, Func<Workshop, Task>> Parts = new()
    {
        ["cluster-loopback"] = RemoteDevices.OnLoopback,
        ["cluster-delay"] = RemoteDevices.FarAway,
        ["cluster-search"] = SecondNode.Search,
        ["cluster-replay"] = SecondNode.Replay,
        ["cluster-dealing"] = Dealing.Run,
    };

    public static async Task Run(Workshop workshop)
    {
        foreach (var part in Parts.Values)
            await part(workshop);
    }

    public static void RequireSame(IEnumerable<string> results)
    {
        if (results.Distinct().Count() > 1)
            throw new InvalidOperationException("Two runs that should have the same result differ.");
    }
}
