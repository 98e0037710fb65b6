namespace BossActors.Supervisor;

/// <summary>Each thing that a dispatcher does which has a time of its own in manual IV.F.</summary>
internal enum DispatcherWork
{
    ReaderInterruptImage,
    ReaderInterruptNoImage,
    ReaderReady,
    ReaderNotReadyInactive,
    ReaderNotReadyActive,
    PunchInterrupt,
    PunchDeferred,
    PunchAccepted,
    PunchReady,
    PunchNotReadyActive,
    PunchNotReadyStandby,
    PunchNotReadyReserved,
    PunchError,
    PrinterInterrupt,
    PrinterDeferred,
    PrinterAccepted,
    PrinterReady,
    PrinterNotReadyActive,
    PrinterNotReadyStandby,
    PrinterNotReadyReserved,
    PrinterError,
    WriteInterruptClass1,
    WriteInterruptClass2,
    WriteInterruptClass3,
    WriteInterruptClass4,
    WriteInterruptIdle,
    WriteDeferred,
    WriteAccepted,
    WriteReady,
    WriteNotReady,
    ReadInterruptClass1,
    ReadInterruptClass2,
    ReadInterruptClass3,
    ReadInterruptClass4,
    ReadInterruptIdle,
    ReadDeferred,
    ReadAccepted,
    ReadReady,
    ReadNotReady,
    Release,
}

/// <summary>
/// The times of manual IV.F, in the order of <see cref="DispatcherWork"/>. For a tape interrupt the manual gives only
/// the least, when class 1 is served, and the most, when nothing waits; the three between are in equal steps [R].
/// </summary>
internal static class DispatcherTimes
{
    private static readonly Micros[] Times =
    [
        1020,
        600,
        216,
        444,
        168,
        488,
        188,
        232,
        176,
        152,
        168,
        184,
        152,
        488,
        188,
        232,
        160,
        140,
        146,
        152,
        152,
        492,
        566,
        640,
        714,
        788,
        180,
        212,
        384,
        244,
        556,
        629,
        702,
        775,
        848,
        192,
        224,
        348,
        200,
        216,
    ];

    /// <summary>The calls that only tell a program that its function is not ready.</summary>
    public static readonly ImmutableArray<DispatcherWork> Polls =
    [
        .. Enum.GetValues<DispatcherWork>()
            .Where(work => work.ToString().Contains("NotReady", StringComparison.Ordinal)),
    ];

    public static int Kinds => Times.Length;

    public static Micros Of(DispatcherWork work) => Times[(int)work];
}
