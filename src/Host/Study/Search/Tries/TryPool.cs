namespace BossActors.Host.Study;

/// <summary>Has tries made, counts them against a budget, and keeps those that fail.</summary>
/// <param name="tried">Is shown every result, in the order of the plans.</param>
internal sealed class TryPool(ITryMaker maker, Action<TryResult> tried, CancellationToken stop)
{
    private const int MostKept = 8;

    private readonly HashSet<(string, ulong)> failedOutlines = [];
    private long work;

    public ITryMaker Maker => maker;

    public int Tries { get; private set; }

    /// <summary>No wave starts once this many tries have been spent.</summary>
    public int Budget { get; set; }

    /// <summary>
    /// The work of a try that spends 1, so that one which stops early spends less. If 0, every try spends 1.
    /// </summary>
    public long UsualWork { get; init; }

    /// <summary>No try counts as less work than this.</summary>
    public long LeastWork { get; init; }

    public int Spent => UsualWork == 0 ? Tries : (int)(work / UsualWork);

    /// <summary>Whether to go on after a failure.</summary>
    public bool FindsAll { get; init; }

    /// <summary>The first of each outline.</summary>
    public List<TryResult> Failures { get; } = [];

    public bool HasFoundEnough => Failures.Count > 0 && !FindsAll;

    public bool MayGoOn => Spent < Budget && !HasFoundEnough && !stop.IsCancellationRequested;

    /// <summary>How many more tries the budget and a reserve would pay for, if each were as cheap as can be.</summary>
    public long MostTriesLeft(int reserve)
    {
        long left = Math.Max(0, Budget + reserve - Spent);
        return UsualWork == 0 ? left : (left * UsualWork / Math.Max(1, LeastWork)) + 1;
    }

    /// <returns>None if it was stopped, since a try that was cut short says nothing.</returns>
    public async Task<TryResult[]> Run(IReadOnlyList<Plan> plans)
    {
        var results = await maker.Make(plans, Budget - Spent);
        if (stop.IsCancellationRequested)
            return [];
        foreach (var result in results)
        {
            Tries++;
            work += Math.Max(LeastWork, result.Work);
            tried(result);
            if (result.Fault is { } kind && Failures.Count < MostKept && failedOutlines.Add((kind, result.Outline)))
                Failures.Add(result);
        }

        return results;
    }
}
