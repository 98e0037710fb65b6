namespace BossActors.Host.Study;

/// <summary>Recognises the ways into and out of an interrupt handler that a program has put in place of BOSS's.</summary>
internal static class OwnHandler
{
    public const Address Entry = Core.InputOutputCell + 1;

    public static bool IsInPlace(Core core) => !Interpreter.IsRoutine(Entry, core[Entry]);

    /// <summary>
    /// Whether the instruction at the counter leaves a handler. It does if it jumps to where the interrupt came, or if
    /// it follows AI with a jump through a word, as one does that switches between tasks.
    /// </summary>
    public static bool IsLeaving(Address wayBack, Cpu cpu, Core core)
    {
        var instruction = new Instruction(core[cpu.Counter]);
        if (cpu.InterruptsPrevented || cpu.InInputOutputInterrupt || MnemonicOf(instruction) != Mnemonic.J)
            return false;
        var followsAllow = cpu.Counter > 0 && MnemonicOf(new(core[cpu.Counter - 1])) == Mnemonic.AI;
        return (followsAllow && instruction.Indirect) || Operand.Of(instruction, cpu, core).Last == wayBack;
    }

    private static Mnemonic? MnemonicOf(Instruction instruction) => InstructionSet.Decode(instruction)?.Mnemonic;
}
