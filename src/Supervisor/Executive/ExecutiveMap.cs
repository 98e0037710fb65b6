namespace BossActors.Supervisor;

/// <summary>
/// The routines that a word of the executive can stand for. The numbers are on system tapes, so they never change.
/// </summary>
internal enum Routine
{
    Boot = 1,
    Work,
    ProcessorError,
    Contingency,
    InputOutputInterrupt,
    Accepted,
    Error,
    LoadCover,
    CardRequest = 10,
    CardRelease,
    PunchRequest,
    PunchVerify,
    PunchRelease,
    PrintRequest,
    PrintVerify,
    PrintRelease,
    ReadRequest = 20,
    ReadVerify,
    ReadRelease,
    WriteRequest,
    WriteVerify,
    WriteRelease,
    Load = 30,
    LoadAndExecute,
    EndOfJob,
    Open,
    Close,
    Swap,
    RerunPoint,
    DiagnosticDump,
    ClaimToRead = 40,
    ClaimToWrite,
    Yield,

    TaskRun = 50,
    TaskEnd,
    TaskDraw,
    TaskLock,
    TaskUnlock,
    TaskInOut,
}

/// <summary>Who a tape request is for: one of these, or a symbiont's channel.</summary>
internal static class User
{
    public const int Supervisor = 0,
        Principal = 2;
}

/// <summary>
/// Where everything is in the executive. Only the addresses marked [M] are the manual's; the rest are [R].
/// </summary>
internal static class ExecutiveMap
{
    public const int LineBufferWords = 20,
        TableWords = 16,
        BlockBufferWords = 512,
        CardBufferWords = 40;

    // BOOT, the first block of the system tape.
    public static readonly Address Work = At("030");
    public static readonly Address IdleLoop = At("031");
    public static readonly Address StopLoop = At("033");
    public static readonly Address Accepted = At("035");
    public static readonly Address Load = At("036");
    public static readonly Address LoadAndExecute = At("037");

    // The communication region.
    public static readonly Address Transfer = At("040");
    public static readonly Address TapeSwitch = At("043");
    public static readonly Address Top = At("044");
    public static readonly Address DispatchersPresent = At("045");
    public static readonly Address StoreChannelSwitch = At("046");
    public static readonly Address ReaderMode = At("047");
    public static readonly Address PunchReservation = At("050");
    public static readonly Address PrinterReservation = At("051");
    public static readonly Address ReadReservations = At("052");
    public static readonly Address WriteReservations = At("056");
    public static readonly Address PatchSwitch = At("062");

    /// <summary>Where each dispatcher starts, by channel (manual IV.C.4).</summary>
    public static readonly Address DispatcherBases = At("063");

    /// <summary>The function that each dispatcher has active, by channel (IV.C.4).</summary>
    public static readonly Address ActiveFunctions = At("0102");

    /// <summary>A SCAT word for the supervisor's own writes.</summary>
    public static readonly Address OwnScat = At("0100");

    /// <summary>A list of no SCAT words, with which a scatter read passes over a block.</summary>
    public static readonly Address EmptyList = At("0101");

    /// <summary>[M]</summary>
    public static readonly Address Covers = At("0120");

    // EXEC.
    public static readonly Address ChannelStore = At("0140");
    public static readonly Address TypeInTable = At("0160");

    /// <summary>[M]</summary>
    public static readonly Address TapeTable = At("0200");
    public static readonly Address AliasTable = At("0220");
    public static readonly Address ReleaseEntries = At("0260");
    public static readonly Address SymbiontLinks = At("0300");
    public static readonly Address SymbiontReservations = At("0400");
    public static readonly Address SucoSpin = At("0440");
    public static readonly Address OperationTable = At("0442");

    /// <summary>[M]</summary>
    public static readonly Address LoadCover = At("0461");
    public static readonly Address Entries = At("0464");
    public static readonly Address SymbiontEntries = At("0540");
    public static readonly Address LineBuffer = At("0640");
    public static readonly Address Claims = At("0664");
    public static readonly Address PrintBuffer = At("0700");
    public static readonly Address SavedRegisters = At("0740");
    public static readonly Address BlockBuffer = At("01000");

    /// <summary>Where the dispatchers start, the reader's with its six buffers first.</summary>
    public static readonly Address DispatcherArea = At("02000");

    /// <summary>
    /// The first word above the executive. Each dispatcher takes the words that manual IV.F gives it.
    /// </summary>
    public static Address TopFor(Dispatchers present) =>
        DispatcherArea + DispatcherSizes(present).Sum(dispatcher => dispatcher.Words);

    /// <summary>The dispatchers, in the order in which they lie.</summary>
    public static IEnumerable<(ChannelKind Kind, int Words)> DispatcherSizes(Dispatchers present)
    {
        if (present.HasFlag(Dispatchers.Reader))
            yield return (ChannelKind.Reader, 516);
        if (present.HasFlag(Dispatchers.Punch))
            yield return (ChannelKind.Punch, 164);
        if (present.HasFlag(Dispatchers.Printer))
            yield return (ChannelKind.Printer, 146);
        yield return (ChannelKind.TapeWrite, 230);
        yield return (ChannelKind.TapeRead, 325);
    }

    private static Address At(string octal) => Convert.ToInt32(octal, 8);
}
