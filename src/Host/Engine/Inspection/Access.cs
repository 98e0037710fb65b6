namespace BossActors.Host.Engine;

/// <summary>The words of core that an instruction is about to read or write as its operand.</summary>
internal readonly record struct Access(Address First, int Count, bool Writes)
{
    public static Access? Of(Instruction instruction, Operation operation, Cpu cpu, Core core)
    {
        var count = operation.Mnemonic == Mnemonic.SLJ ? 1 : operation.OperandWords(instruction.Register);
        if (
            count == 0
            || Operand.Of(instruction, cpu, core) is not { Trouble: OperandTrouble.None } operand
            || !core.Holds(operand.Last - count + 1, count)
        )
            return null;
        return new(
            operand.Last - count + 1,
            count,
            operation.Mnemonic
                is Mnemonic.SA
                    or Mnemonic.SAN
                    or Mnemonic.SZ
                    or Mnemonic.SX
                    or Mnemonic.SAA
                    or Mnemonic.SC
                    or Mnemonic.ST
                    or Mnemonic.SLJ
        );
    }
}

/// <summary>The words of core that a function moves.</summary>
internal static class Buffers
{
    /// <param name="wordsRead">The length of the block, for a tape read.</param>
    public static IEnumerable<Address> Of(DeviceId device, FunctionSpecification function, Core core, int wordsRead)
    {
        var areas =
            !device.IsTape
                ? (
                    function.Acts
                        ?
                        [
                            new(
                                device == DeviceId.Printer ? FunctionSpecification.PrintLine : function.CardWords,
                                function.Address
                            ),
                        ]
                        : []
                )
            : function.Tape is TapeFunction.BlockRead or TapeFunction.BlockReadBackward
                ? [(wordsRead, function.Address)]
            : Enumerable
                .Range(
                    function.Address,
                    function.Tape == TapeFunction.BlockWrite ? 1
                        : function.Reads || function.Writes ? FunctionSpecification.LongestBlock
                        : 0
                )
                .TakeWhile(at => !core[at].IsMinus)
                .Select(at => new ScatWord(core[at]))
                .Select(scat => (scat.Count, scat.Address));
        var step = device.IsTape && function.Backward ? -1 : 1;
        return areas
            .SelectMany(area => Enumerable.Range(0, area.Item1).Select(i => area.Item2 + (i * step)))
            .Take(device.IsTape && function.Reads ? wordsRead : FunctionSpecification.LongestBlock)
            .Where(address => core.Holds(address, 1));
    }
}
