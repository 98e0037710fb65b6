namespace BossActors.Host.Study;

/// <summary>One function or type-in that comes later.</summary>
/// <param name="Due">When it would have come. No snapshot after that can start a try that has this move.</param>
internal readonly record struct Move(Postponement Line, Micros Due)
{
    public static Move Of(Landing landing, Micros later) => new(new(landing.Id, later), landing.Time);
}

/// <summary>What came of running a scenario with some moves.</summary>
/// <param name="Order">A hash of the order of its conflicting accesses, and of its output.</param>
/// <param name="Outline">A coarser one, which leaves out how far each party had got.</param>
/// <param name="Landings">Those from its snapshot on.</param>
/// <param name="Openings">
/// If it was asked for them: delays of its last move that put that just before an access to a shared word.
/// </param>
/// <param name="Failure">Why the script did not get to its end, or nothing.</param>
internal sealed record Attempt(
    ImmutableArray<Move> Moves,
    ulong Order,
    ulong Outline,
    List<Micros> Times,
    List<Landing> Landings,
    ImmutableArray<Micros> Openings,
    OutputLog Outputs,
    string Failure,
    Micros End,
    long Steps
)
{
    /// <summary>How much all that it moved adds up to.</summary>
    public Micros TotalDelay => Landings.Sum(landing => landing.Later);
}
