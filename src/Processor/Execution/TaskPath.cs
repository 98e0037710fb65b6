namespace BossActors.Processor;

/// <summary>
/// Carries out the instructions of a workload's task [X]. A task computes by counting AR8 down, and the turns of that
/// loop are accounted for without being interpreted.
/// </summary>
/// <param name="finish">Runs the routine that the interpreter stopped at, if it did.</param>
internal sealed class TaskPath(Machine machine, Func<Exit, bool> finish)
{
    /// <summary>One turn of <c>BS 8,ONE</c> and <c>JP 8,$-1</c>.</summary>
    public const int TurnCycles = 3;

    /// <summary>The last turn, whose jump is not taken.</summary>
    public const int LastTurnCycles = 4;

    private const Micros TurnTime = TurnCycles * InstructionSet.Cycle;
    private const int Ar8 = 8;

    private readonly Cpu cpu = machine.Cpu;
    private readonly Core core = machine.Core;

    /// <summary>Whether a task has the processor. The supervisor keeps this up to date.</summary>
    public bool IsInUse { get; set; }

    public bool IsAtFreeCall => IsIdeal && IsInUse && MnemonicOf(Next) == Mnemonic.SLJ;

    /// <summary>
    /// Whether a task runs as in a textbook: its calls take no time, and it can be interrupted after any cycle.
    /// </summary>
    private bool IsIdeal => machine.IsFreeOfOverheads;

    private Instruction Next => new(core[cpu.Counter]);

    /// <summary>Runs until a time, or until something needs attention.</summary>
    public void Run(Micros limit)
    {
        while (!IsAtFreeCall)
        {
            if (IsHeldBack())
                return;
            if (!machine.Plain && machine.Inspector is null)
                SkipTurns(limit);
            var exit = Step(limit);
            if (exit != Exit.None)
            {
                finish(exit);
                return;
            }

            if (!IsAtFreeCall && (cpu.Now >= limit || machine.Inspector is not null))
                return;
        }

        MakeFreeCalls();
    }

    private static Mnemonic? MnemonicOf(Instruction instruction) => InstructionSet.Decode(instruction)?.Mnemonic;

    private bool IsHeldBack()
    {
        if (machine.Inspector is not { } inspector || cpu.IsHalfway)
            return false;
        inspector.Executing();
        return inspector.HoldsBack;
    }

    /// <summary>They all fall at one instant, so nothing may come between them, not even a pause.</summary>
    private void MakeFreeCalls()
    {
        while (IsAtFreeCall)
        {
            var now = cpu.Now;
            machine.Interpreter.Step();

            // Only a call to the supervisor is free.
            if (!Interpreter.IsRoutine(cpu.Counter, core[cpu.Counter]))
                return;
            cpu.Now = now;
            finish(Exit.Routine);
        }
    }

    private Exit Step(Micros limit)
    {
        if (cpu.IsHalfway)
        {
            cpu.IsHalfway = false;
            var exit = machine.Interpreter.Step();
            cpu.Now -= TakesTime(exit) ? InstructionSet.Cycle : 0;
            return exit;
        }

        if (!IsIdeal || limit - cpu.Now > InstructionSet.Cycle || !TakesTwoCycles(Next))
            return machine.Interpreter.Step();
        cpu.IsHalfway = true;
        cpu.Now += InstructionSet.Cycle;
        return Exit.None;
    }

    private static bool TakesTime(Exit exit) => exit is Exit.None or Exit.Attention;

    private bool TakesTwoCycles(Instruction instruction) =>
        MnemonicOf(instruction) switch
        {
            Mnemonic.LA or Mnemonic.BS => true,
            Mnemonic.JP => cpu.Ar[Cpu.Ar8].IsMinus,
            _ => false,
        };

    /// <summary>Stops short of the limit, so that the last instructions before it are really carried out.</summary>
    private void SkipTurns(Micros limit)
    {
        var count = cpu.Ar[Cpu.Ar8];
        if (cpu.IsHalfway || count.IsMinus || !IsAtCountdown())
            return;
        var turns = (int)Math.Min(count.Magnitude, (limit - cpu.Now - 1) / TurnTime);
        cpu.Ar[Cpu.Ar8] = new(count.Magnitude - turns);
        cpu.Now += turns * TurnTime;
        machine.CountSkipped(2L * turns);
    }

    private bool IsAtCountdown()
    {
        var subtract = Next;
        if (subtract is not { Indirect: false, Register: Ar8 } || MnemonicOf(subtract) != Mnemonic.BS)
            return false;
        var jump = new Instruction(core[cpu.Counter + 1]);
        return core[AddressIn(subtract)].Bits == 1
            && !core.IsWatched(AddressIn(subtract))
            && !jump.Indirect
            && InstructionSet.Decode(jump) is { Mnemonic: Mnemonic.JP } operation
            && operation.OperandFor(jump.Register) == Ar8
            && AddressIn(jump) == cpu.Counter;
    }

    private Address AddressIn(Instruction instruction) =>
        (instruction.M + cpu.Index[instruction.Index]) & Word.AddressMask;
}
