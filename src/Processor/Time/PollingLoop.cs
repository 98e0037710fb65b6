namespace BossActors.Processor;

/// <summary>
/// The usual way to wait: a dispatcher says "not ready", and the line that it returns to jumps straight back to the
/// call. Its turns are all the same, and that is known without watching one.
/// </summary>
/// <param name="Line">Where the jump is.</param>
/// <param name="Period">The time of one turn.</param>
/// <param name="Charge">What the dispatcher adds to the accounts in each.</param>
internal readonly record struct PollingLoop(Address Line, Micros Period, int Charge)
{
    public const int Instructions = 2;

    private static readonly Operation Jump = InstructionSet.Of(Mnemonic.J);
    private static readonly Operation Call = InstructionSet.Of(Mnemonic.SLJ);

    /// <summary>The loop whose jump is at the counter, if there is one.</summary>
    /// <param name="routine">Where the dispatcher that has just said "not ready" is.</param>
    /// <param name="took">How long it took.</param>
    public static PollingLoop? At(Cpu cpu, Core core, Address routine, Micros took, int charge)
    {
        var returnCell = routine - 1;
        if (TargetOf(Jump, cpu.Counter, cpu, core) is not { } call || TargetOf(Call, call, cpu, core) != returnCell)
            return null;

        // It may jump to another call, which would return elsewhere.
        if (core.Peek(returnCell) != new Word(call + 1))
            return null;
        return new(cpu.Counter, ((Jump.Cycles + Call.Cycles) * InstructionSet.Cycle) + took, charge);
    }

    /// <summary>How many turns get to their call within a time. Nothing can come between a call and its return.</summary>
    public long TurnsIn(Micros time) => (time - (Jump.Cycles * InstructionSet.Cycle) + Period - 1) / Period;

    /// <summary>The direct address of an instruction, if it has this operation.</summary>
    private static Address? TargetOf(Operation operation, Address at, Cpu cpu, Core core)
    {
        var instruction = new Instruction(core.Peek(at));
        if (instruction.Code != operation.Code || instruction.Indirect)
            return null;
        return (instruction.M + cpu.Index[instruction.Index]) & Word.AddressMask;
    }
}
