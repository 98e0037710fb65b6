namespace BossActors.Supervisor;

/// <summary>What SUCO is waiting for the operator to say.</summary>
internal enum Prompt
{
    WhatsNext,

    /// <summary>A KILL and CALL message, then GO (manual III.H.2.b).</summary>
    Shortage,
    Definition,

    /// <summary>GO, after a message about tapes or a card loader's error.</summary>
    Delay,
}

/// <summary>Makes the steps that the <see cref="Runner"/> works off.</summary>
internal static class Steps
{
    public static Step Of(StepKind kind, int a = 0, int b = 0, int c = 0, string text = "") =>
        new()
        {
            Kind = kind,
            A = a,
            B = b,
            C = c,
            Text = text,
        };

    public static Step Type(string message) => Of(StepKind.Type, text: message);

    /// <summary>Requests a tape function and waits for it. B is set once the request has been taken.</summary>
    public static Step Tape(int unit, TapeFunction function, Address address = 0) =>
        Of(StepKind.Tape, FunctionSpecification.ForTape(unit, function, address).Bits);

    /// <summary>Reads a block into its place. C is the length that it must have.</summary>
    public static Step ReadExactly(int unit, ScatWord area) =>
        Of(
            StepKind.Tape,
            FunctionSpecification.ForTape(unit, TapeFunction.BlockRead, area.Address).Bits,
            c: area.Count
        );

    /// <summary>Moves a tape until it is so many blocks from its load point.</summary>
    public static Step Seek(int unit, int blocks) => Of(StepKind.Seek, unit, blocks);

    public static Step Unload(FileEntry entry, string message) =>
        Of(StepKind.Unload, entry.Unit, entry.Dismounted ? 1 : 0, text: message);

    public static Step SkipBlock(int unit) => Tape(unit, TapeFunction.ScatterRead, ExecutiveMap.EmptyList);

    public static Step ReadBlock(int unit) => Tape(unit, TapeFunction.BlockRead, ExecutiveMap.BlockBuffer);

    public static Step BackOneBlock(int unit) => Tape(unit, TapeFunction.ScatterReadBackward, ExecutiveMap.EmptyList);

    public static Step Rewind(int unit) => Tape(unit, TapeFunction.Rewind);

    public static Step Interlock(int unit) => Tape(unit, TapeFunction.RewindWithInterlock);

    /// <summary>Writes a stretch of core, in as many blocks as it takes.</summary>
    public static Step WriteCore(int unit, Address first, int count) => Of(StepKind.WriteCore, unit, first, count);

    public static Step SkipBlocks(int unit, int count) => Of(StepKind.SkipBlocks, unit, count);

    /// <summary>Stops the symbionts, and waits until input and output have come to rest (manual III.E.5).</summary>
    public static Step Hold(bool printerOnly = false) => Of(StepKind.Hold, printerOnly ? 1 : 0);

    public static Step Resume(Address counter, bool interruptsPrevented = false, bool holding = false) =>
        Of(StepKind.Resume, counter, interruptsPrevented ? 1 : 0, holding ? 1 : 0);

    public static Step Await(Prompt prompt, string subject = "", bool freesSymbionts = false) =>
        Of(StepKind.Prompt, (int)prompt, freesSymbionts ? 1 : 0, text: subject);

    public static Step[] WhatsNext() => [Type("WHATS NEXT"), Await(Prompt.WhatsNext)];

    public static Step[] Delay(string message) => [Type(message), Await(Prompt.Delay, message)];

    public static Step Find(string name) => Of(StepKind.Find, text: name);

    /// <summary>Finds one of the system's own routines, and loads it.</summary>
    public static Step[] Load(string name) => [Find(name), Of(StepKind.LoadFound)];

    public static Step Kill(int channel) => Of(StepKind.Kill, channel);

    public static Step Milestone(string name) => Of(StepKind.Milestone, text: name);

    public static Step PrintCore(MemoryPrint print, Address next) =>
        Of(StepKind.PrintCore, print.First, print.Last, next, print.Format.ToString());
}
