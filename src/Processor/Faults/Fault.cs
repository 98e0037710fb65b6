namespace BossActors.Processor;

internal enum FaultKind
{
    TapeReadError,
    TapeWriteError,
    TapeFault,
    TapeNotReady,
    TapeNoRing,
    TapeEnd,
    ReaderError,
    ReaderJam,
    ReaderOverrun,
    PunchError,
    PunchJam,
    PrinterError,
    PrinterFault,
    ClockFailure,
    ProcessorError,
}

/// <summary>
/// A fault that a scenario asks for. It has one of <see cref="At"/>, <see cref="Nth"/> and <see cref="Rate"/>.
/// </summary>
internal sealed record Fault(FaultKind Kind)
{
    /// <summary>
    /// What saved states call each kind, in the order of <see cref="FaultKind"/>. These never change.
    /// </summary>
    private static readonly string[] SavedNames =
    [
        "TapeReadError",
        "TapeWriteError",
        "TapeFault",
        "TapeNotReady",
        "TapeNoRing",
        "TapeEnd",
        "ReaderError",
        "ReaderJam",
        "ReaderOverrun",
        "PunchError",
        "PunchJam",
        "PrinterError",
        "PrinterFault",
        "ClockFailure",
        "ProcessorError",
    ];

    /// <summary>The tape unit, or null for any of them.</summary>
    public int? Unit { get; init; }

    /// <summary>The indicators of a processor error (manual VI.B).</summary>
    public int Code { get; init; }

    public Micros? At { get; init; }

    public long? Nth { get; init; }

    public double? Rate { get; init; }

    /// <summary>How many operations in a row a fault with a time or a number strikes.</summary>
    public int Times { get; init; } = 1;

    /// <summary>When a fault that stops its device clears by itself; if null, it waits for the operator.</summary>
    public Micros? Lasts { get; init; }

    /// <summary>
    /// Names the fault in a saved state, so that a rerun with other faults knows which have already struck.
    /// </summary>
    public string Key => $"{SavedNames[(int)Kind]}/{Unit}/{Code}/{At}/{Nth}";
}
