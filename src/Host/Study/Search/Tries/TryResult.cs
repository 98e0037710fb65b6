namespace BossActors.Host.Study;

/// <summary>A try to be made.</summary>
/// <param name="IsParent">Whether deeper sweeps may start from it, and so need its times and its landings.</param>
/// <param name="IsSample">Whether all that is wanted of it is its fault, so that its accesses need not be traced.</param>
internal readonly record struct Plan(
    ImmutableArray<Move> Moves,
    bool FindsOpenings = false,
    bool IsParent = false,
    bool IsSample = false
)
{
    public bool Equals(Plan other) =>
        (FindsOpenings, IsParent, IsSample) == (other.FindsOpenings, other.IsParent, other.IsSample)
        && Moves.SequenceEqual(other.Moves);

    public override int GetHashCode() => Moves.Aggregate(0, HashCode.Combine);
}

/// <summary>As much of an <see cref="Attempt"/> as the search goes by. It is small enough to come from a node.</summary>
/// <param name="Timing">A hash of the times between its accesses.</param>
/// <param name="Fault">The kind of its fault, or null if it has none.</param>
/// <param name="Times">These and the landings are there only for a parent.</param>
internal sealed record TryResult(
    ImmutableArray<Move> Moves,
    ulong Order,
    ulong Outline,
    ulong Timing,
    string? Fault,
    ImmutableArray<Micros> Openings,
    IEnumerable<Micros> Times,
    IEnumerable<Landing> Landings,
    long Work,
    bool HasRejoined
)
{
    public static TryResult Of(Attempt attempt, Symptom? fault, bool isParent) =>
        new(
            attempt.Moves,
            attempt.Order,
            attempt.Outline,
            TimingOf(attempt.Conflicts.Times),
            fault?.Kind,
            attempt.Openings,
            isParent ? attempt.Conflicts.Times : [],
            isParent ? attempt.Landings : [],
            attempt.Work,
            attempt.HasRejoined
        );

    /// <summary>How far one part of it has slid against another, compared with a run of the same order.</summary>
    public Micros SlideFrom(TryResult other)
    {
        Micros[] own = [.. Times];
        Micros[] others = [.. other.Times];
        var shifts = own.Zip(others, (late, early) => late - early).DefaultIfEmpty().ToList();
        return own.Length == others.Length ? shifts.Max() - shifts.Min() : 1;
    }

    private static ulong TimingOf(List<Micros> times)
    {
        var hash = 0UL;
        foreach (var time in times)
            hash = Mix.Of(hash, time - times[0]);
        return hash;
    }
}
