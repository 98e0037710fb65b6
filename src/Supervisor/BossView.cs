namespace BossActors.Supervisor;

/// <summary>
/// What Host may see of the supervisor's state, as it is now. Host reads nothing else of <see cref="BossState"/>, which
/// <c>FloorTests</c> holds, so that can be rearranged freely.
/// </summary>
internal readonly struct BossView(Boss boss)
{
    public bool IsBooting => State.Mode == Mode.Booting;

    /// <summary>The principal program, even while it is on the dump tape.</summary>
    public Resident? Principal => State.Principal;

    public bool PrincipalIsDumped => State.Suco.PrincipalDumped;

    /// <summary>In the order of loading.</summary>
    public IReadOnlyList<Resident> Symbionts => State.Symbionts;

    /// <summary>The program that has been given its place, and is being loaded there.</summary>
    public Resident? Loading => boss.Runner.IsBusy ? State.Load.Program : null;

    /// <summary>The programs whose words are in core.</summary>
    public IEnumerable<Resident> InCore => PrincipalIsDumped ? Symbionts : boss.Residents;

    /// <summary>Whatever has taken the processor and not yet given it back, outermost first.</summary>
    public IReadOnlyList<Frame> Frames => State.Frames;

    /// <summary>Whether SUCO is at work or waiting, so that every program stands still.</summary>
    public bool IsHolding => State.Holding;

    /// <summary>Where the principal program will go on, while SUCO has put it aside.</summary>
    public Address PrincipalCounter => State.Suco.PrincipalStop?.Address ?? State.Suco.PrincipalCounter;

    /// <summary>The tasks of the workload, once it has started.</summary>
    public IReadOnlyList<TaskState> Tasks => State.Scheduler?.Workload?.Tasks ?? [];

    public bool HasDumpTape => State.Suco.DumpFile != 0;

    /// <summary>What SUCO last refused since a program was started, or nothing.</summary>
    public Refusal? LastRefusal => State.LastRefusal.Length > 0 ? Refusal.Read(State.LastRefusal) : null;

    /// <summary>The message or the symbol about which SUCO waits for the operator.</summary>
    public string? PromptSubject => boss.Runner.Question?.Subject;

    public bool KeyboardIsOpen => State.Typing.KeyboardOpen;

    /// <summary>Whether REQUEST has been pressed, and must wait for a type-out to end.</summary>
    public bool KeyboardIsRequested => State.Typing.RequestPostponed;

    public string TypedInSoFar => State.Typing.TypedIn;

    /// <summary>The rest of the message that is being typed out.</summary>
    public string StillToType => State.Typing.Rest;

    public int CardImagesReady => State.Reader.Images.Count;

    public int CardsCommitted => State.Reader.Committed.Count;

    public bool HopperIsEmpty => State.Reader.HopperEmpty;

    public int PunchFunctionsIssued => State.Punch.Issued.Count;

    public int PrinterFunctionsIssued => State.Printer.Issued.Count;

    private BossState State => boss.State;

    /// <summary>How often the dispatchers have done a piece of work.</summary>
    public long TimesDone(DispatcherWork work) => State.Calls[(int)work];
}

internal static class BossViewExtensions
{
    extension(Boss boss)
    {
        public BossView View => new(boss);
    }
}
