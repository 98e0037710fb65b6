namespace BossActors.Supervisor;

/// <summary>A tape request that is waiting in one of a dispatcher's four reservation words (manual IV.C.3).</summary>
public readonly record struct Reservation
{
    /// <summary>Which of the four words it is in, from 0. A program always uses the same one.</summary>
    public int Slot { get; init; }

    /// <summary>The priority class of that word. In the manual, 1 is served first.</summary>
    public int PriorityClass { get; init; }

    /// <summary>Whether the program has turned the request into a demand (manual IV.A.4.b).</summary>
    public bool IsDemand { get; init; }

    /// <summary>
    /// Whether it is the principal program's, or the supervisor's in its place, rather than a symbiont's.
    /// </summary>
    public bool IsPrincipal { get; init; }

    /// <summary>Its place among all the requests made of this dispatcher: the lower, the earlier.</summary>
    public long Arrival { get; init; }

    /// <summary>How long it has waited, in simulated time.</summary>
    public TimeSpan Waited { get; init; }

    /// <summary>The tape unit that it is for.</summary>
    public int Unit { get; init; }
}

/// <summary>
/// Decides which waiting tape request goes next. The read and the write dispatcher each have an instance.
/// A policy must depend only on what it is shown and on what it saves, or runs will not replay.
/// </summary>
public interface IDispatchPolicy
{
    /// <summary>Picks the reservation that goes to the standby location.</summary>
    /// <param name="waiting">One to four reservations, in the order of their slots.</param>
    Reservation Choose(ReadOnlySpan<Reservation> waiting);

    /// <summary>Whatever the policy remembers between choices, for a checkpoint.</summary>
    byte[] Save() => [];

    /// <summary>Takes back what <see cref="Save"/> returned.</summary>
    void Restore(ReadOnlySpan<byte> saved) { }
}
