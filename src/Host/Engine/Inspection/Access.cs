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

    private static bool Stores(Mnemonic mnemonic) =>
        mnemonic switch
        {
            Mnemonic.SA or Mnemonic.SAN or Mnemonic.SAA or Mnemonic.SZ => true,
            Mnemonic.SX or Mnemonic.SC or Mnemonic.ST or Mnemonic.SLJ => true,
            _ => false,
        };
}
