namespace BossActors.Host.Study;

/// <summary>One function or type-in that comes later.</summary>
/// <param name="Due">When it would have come. No snapshot after that can start a try that has this move.</param>
internal readonly record struct Move(Postponement Line, Micros Due)
{
    public static Move Of(Landing landing, Micros later) => new(new(landing.Id, later), landing.Time);
}

/// <summary>What came of running a scenario with some moves.</summary>
/// <param name="Landings">
/// Those from its snapshot on. If it has rejoined the scenario as it is, those that it shares with that are left out.
/// </param>
/// <param name="Failure">Why the script did not get to its end, or nothing.</param>
/// <param name="ClockRead">When a program last read the clock, or 0.</param>
internal sealed record Attempt(
    ImmutableArray<Move> Moves,
    Conflicts Conflicts,
    List<Landing> Landings,
    OutputLog Outputs,
    string Failure,
    Micros End,
    long Steps,
    Micros ClockRead
)
{
    /// <summary>What setting up one try costs, and one function of a device, as a number of steps.</summary>
    private const long StepsOfSetUp = 8_000;
    private const long StepsOfLanding = 32;

    /// <summary>
    /// If it was asked for them: delays of its last move that put that just before an access to a shared word.
    /// </summary>
    public ImmutableArray<Micros> Openings { get; init; } = [];

    /// <summary>Whether it was stopped in a state of the scenario as it is, and has that run's ending.</summary>
    public bool HasRejoined { get; init; }

    /// <summary>A hash of the order of its conflicting accesses, and of its output.</summary>
    public ulong Order => Mix.Of(Conflicts.Order, Ending);

    /// <summary>A coarser one, which leaves out how far each party had got.</summary>
    public ulong Outline => Mix.Of(Conflicts.Outline, Ending);

    /// <summary>How much all that it moved adds up to.</summary>
    public Micros TotalDelay => Landings.Sum(landing => landing.Later);

    /// <summary>A measure of the host's work that is the same on every host.</summary>
    public long Work => Steps + StepsOfSetUp + (StepsOfLanding * Landings.Count);

    private ulong Ending => Mix.Of(Outputs.Hash, (Failure.Length > 0 ? 1L : 0) + (Outputs.HasLostCards ? 2 : 0));
}
