namespace BossActors.Host.Live;

internal enum StopKind
{
    Pause,
    Step,
    Entry,
    Breakpoint,
    Watchpoint,

    /// <summary>The person has gone to another instant.</summary>
    Move,

    /// <summary>The script has failed, or can go no further.</summary>
    Fault,
    EndOfScript,
    EndOfRecording,
}

/// <summary>An instant at which a run stops, and why.</summary>
internal sealed record Hit(Micros Time, StopKind Kind, string Reason)
{
    /// <summary>The numbers of the breakpoints that caused it.</summary>
    public ImmutableArray<int> Numbers { get; init; } = [];
}
