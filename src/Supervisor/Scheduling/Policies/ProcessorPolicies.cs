namespace BossActors.Supervisor;

/// <summary>The rules that <c>dispatch.processor</c> can name. Only the first is the manual's (IV.D.4).</summary>
internal static class ProcessorPolicies
{
    public const string Boss = "boss";
    public const string Fifo = "fifo";
    public const string Priority = "priority";
    public const string Edf = "edf";
    public const string Shortest = "shortest";
    public const string RoundRobin = "round-robin";

    public static readonly IReadOnlyDictionary<string, Func<IProcessorPolicy>> ByName = new OrderedDictionary<
        string,
        Func<IProcessorPolicy>
    >
    {
        [Boss] = () => new LeastFirst(one => -one.Turn, "under BOSS's rule the latest to be ready goes on top"),
        [Fifo] = () => new LeastFirst(one => one.IsRunning ? 0 : 1, "whoever was ready first goes first"),
        [Priority] = () => new LeastFirst(one => one.Priority, "the most urgent priority goes first"),
        [Edf] = () => new LeastFirst(one => one.Deadline?.Ticks ?? Last(one), "the earliest deadline goes first"),
        [Shortest] = () => new LeastFirst(one => one.Remaining?.Ticks ?? Last(one), "the least work left goes first"),
        [RoundRobin] = () => new LeastFirst(one => one.Turn, "each has a quantum in turn") { UsesQuantum = true },
    };

    /// <summary>Those that a rule cannot rank come after all the others, by their priorities.</summary>
    private static long Last(Contender one) => long.MaxValue - int.MaxValue + one.Priority;
}

/// <summary>
/// Picks the least rank. Of equals, the one that is running stays, or else the first to be ready goes.
/// </summary>
/// <param name="reason">The rule, as the end of a sentence.</param>
internal sealed class LeastFirst(Func<Contender, long> rank, string reason) : IProcessorPolicy
{
    public string Reason => reason;

    public bool UsesQuantum { get; init; }

    public Contender Choose(ReadOnlySpan<Contender> ready)
    {
        var best = ready[0];
        foreach (var other in ready[1..])
        {
            if (OrderOf(other).CompareTo(OrderOf(best)) < 0)
                best = other;
        }

        return best;
    }

    private (long, bool, TimeSpan, long) OrderOf(Contender one) =>
        (rank(one), !one.IsRunning, one.ReadySince, one.Turn);
}
