namespace BossActors.Host.Study;

/// <summary>A try to be made.</summary>
internal readonly record struct Plan(ImmutableArray<Move> Moves, bool FindsOpenings = false);

/// <summary>Makes tries on several cores, counts them against a budget, and keeps those that fail.</summary>
/// <param name="tried">Is shown every attempt, in the order of the plans.</param>
internal sealed class TryPool(TryRunner runner, Judge judge, int jobs, Action<Attempt> tried, CancellationToken stop)
{
    private const int MostKept = 8;

    private readonly HashSet<(string, ulong)> failedOutlines = [];

    public int Tries { get; private set; }

    /// <summary>No wave starts once there have been this many tries.</summary>
    public int Budget { get; set; }

    /// <summary>Whether to go on after a failure.</summary>
    public bool FindsAll { get; init; }

    /// <summary>The first of each outline.</summary>
    public List<Attempt> Failures { get; } = [];

    public bool HasFoundEnough => Failures.Count > 0 && !FindsAll;

    public bool MayGoOn => Tries < Budget && !HasFoundEnough && !stop.IsCancellationRequested;

    /// <returns>None if it was stopped, since a try that was cut short says nothing.</returns>
    public async Task<Attempt[]> Run(IReadOnlyList<Plan> plans)
    {
        var attempts = new Attempt[plans.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = jobs };
        await Parallel.ForAsync(0, plans.Count, options, async (i, _) =>
            attempts[i] = await runner.Run(plans[i].Moves, plans[i].FindsOpenings)
        );
        if (stop.IsCancellationRequested)
            return [];
        foreach (var attempt in attempts)
        {
            Tries++;
            tried(attempt);
            if (
                judge.FaultIn(attempt) is { } fault
                && Failures.Count < MostKept
                && failedOutlines.Add((fault.Kind, attempt.Outline))
            )
                Failures.Add(attempt);
        }

        return attempts;
    }
}
