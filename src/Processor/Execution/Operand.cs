namespace BossActors.Processor;

/// <summary>Where an instruction's operand is, once its index and control words have been followed.</summary>
/// <param name="Last">The address of its last, least significant word.</param>
/// <param name="ControlWords">How many control words were fetched on the way.</param>
/// <param name="Select">
/// The field select among them, if any. Its left bit is in the first word and its right bit in the last.
/// </param>
internal readonly record struct Operand(
    Address Last,
    int ControlWords,
    ControlWord? Select,
    OperandTrouble Trouble = OperandTrouble.None
)
{
    /// <summary>A longer chain of indirect addresses is taken to be endless, and is an illegal operation [R].</summary>
    public const int LongestChain = 64;

    public static Operand Of(Instruction instruction, Cpu cpu, Core core)
    {
        var address = (instruction.M + cpu.Index[instruction.Index]) & Word.AddressMask;
        var followed = 0;
        for (var chained = instruction.Indirect; chained; )
        {
            if (address >= core.Size)
                return new(address, followed, null, OperandTrouble.OutsideCore);
            if (++followed > LongestChain)
                return new(address, LongestChain, null, OperandTrouble.EndlessChain);

            var control = new ControlWord(core[address]);
            if (!control.IsIndirectAddress)
                return new((control.M + cpu.Index[control.Index]) & Word.AddressMask, followed, control);
            address = (control.Word.Address + cpu.Index[control.Index]) & Word.AddressMask;
            chained = control.Word.IsMinus;
        }

        return new(address, followed, null);
    }

    /// <summary>The bits that take part in one word of an operand of <paramref name="count"/> words.</summary>
    public int Mask(int position, int count) =>
        Select is { } select
            ? Word.Mask(
                position == 0 ? Math.Min(select.Left, 24) : 24,
                position == count - 1 ? Math.Max(select.Right, 1) : 1
            )
            : Word.AllBits;

    public void Read(Core core, Span<Word> words)
    {
        for (var i = 0; i < words.Length; i++)
            words[i] = new(core[Last - words.Length + 1 + i].Bits & Mask(i, words.Length));
    }

    /// <summary>Stores words. Through a field select, only the field changes [R].</summary>
    public void Write(Core core, params ReadOnlySpan<Word> words)
    {
        for (var i = 0; i < words.Length; i++)
        {
            var address = Last - words.Length + 1 + i;
            var mask = Mask(i, words.Length);
            core[address] = new((core[address].Bits & ~mask) | (words[i].Bits & mask));
        }
    }
}

internal enum OperandTrouble
{
    None,
    OutsideCore,
    EndlessChain,
}
