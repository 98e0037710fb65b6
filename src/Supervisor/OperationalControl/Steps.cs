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

/// <summary>Short ways to write tape functions, and the usual sequences of steps.</summary>
internal static class Steps
{
    public static Step Tape(int unit, TapeFunction function, Address address = 0) =>
        new Step.Tape(FunctionSpecification.ForTape(unit, function, address));

    /// <summary>Reads a block into its place, which it must fill.</summary>
    public static Step ReadExactly(int unit, ScatWord area) =>
        new Step.Tape(FunctionSpecification.ForTape(unit, TapeFunction.BlockRead, area.Address), area.Count);

    public static Step SkipBlock(int unit) => Tape(unit, TapeFunction.ScatterRead, ExecutiveMap.EmptyList);

    public static Step ReadBlock(int unit) => Tape(unit, TapeFunction.BlockRead, ExecutiveMap.BlockBuffer);

    public static Step BackOneBlock(int unit) => Tape(unit, TapeFunction.ScatterReadBackward, ExecutiveMap.EmptyList);

    public static Step Rewind(int unit) => Tape(unit, TapeFunction.Rewind);

    public static Step Interlock(int unit) => Tape(unit, TapeFunction.RewindWithInterlock);

    public static Step[] WhatsNext() => [new Step.TypeOut("WHATS NEXT"), new Step.AwaitOperator(Prompt.WhatsNext)];

    public static Step[] Delay(string message) =>
        [new Step.TypeOut(message), new Step.AwaitOperator(Prompt.Delay, message)];

    /// <summary>Finds one of the system's own routines, and loads it.</summary>
    public static Step[] Load(string name) => [new Step.Find(name), new Step.LoadFound()];
}
