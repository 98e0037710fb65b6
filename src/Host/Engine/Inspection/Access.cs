namespace BossActors.Host.Engine;

/// <summary>The words of core that an instruction is about to read or write as its operand.</summary>
internal readonly record struct Access(Address First, int Count, bool Writes)
{
    public static Access? Of(Instruction instruction, Operation operation, Cpu cpu, Core core)
    {
        var count = operation.Mnemonic == Mnemonic.SLJ ? 1 : operation.OperandWords(instruction.Register);
        if (count == 0 || Operand.Of(instruction, cpu, core) is not { Trouble: OperandTrouble.None } operand)
            return null;
        var first = operand.Last - count + 1;
        return core.Holds(first, count) ? new(first, count, Stores(operation.Mnemonic)) : null;
    }

    /// <summary>The addresses of the control words that an instruction is about to follow.</summary>
    public static IEnumerable<Address> ControlWords(Instruction instruction, Cpu cpu, Core core)
    {
        var address = (instruction.M + cpu.Index[instruction.Index]) & Word.AddressMask;
        for (var i = 0; instruction.Indirect && i < Operand.LongestChain && address < core.Size; i++)
        {
            yield return address;
            var control = new ControlWord(core.Peek(address));
            if (!control.IsIndirectAddress || !control.Word.IsMinus)
                yield break;
            address = (control.Word.Address + cpu.Index[control.Index]) & Word.AddressMask;
        }
    }

    private static bool Stores(Mnemonic mnemonic) =>
        mnemonic switch
        {
            Mnemonic.SA or Mnemonic.SAN or Mnemonic.SAA or Mnemonic.SZ => true,
            Mnemonic.SX or Mnemonic.SC or Mnemonic.ST or Mnemonic.SLJ => true,
            _ => false,
        };
}
