namespace BossActors.Processor;

/// <summary>
/// The cases that <see cref="FastInterpreter"/> has code of its own for. Unless the name says otherwise, each is on one
/// register.
/// </summary>
internal enum Shortcut : byte
{
    None,
    Load,
    LoadTwo,
    LoadFour,
    LoadNegated,
    Store,
    StoreTwo,
    StoreFour,
    StoreZero,
    Add,
    Subtract,
    AddDecimal,
    SubtractDecimal,
    Or,
    And,
    Rotate,
    Compare,
    CompareFour,
    Jump,
    JumpOnComparison,
    JumpOnPlus,
    JumpOnSense,
    Call,
    LoadIndex,
    StoreIndex,
    StepIndex,
    StepAndCompareIndex,
    NoOperation,
}

/// <summary>
/// Every operation code and register field, decoded beforehand. The table goes by an instruction's bits and not by its
/// address, so nothing in it goes stale when a program or a channel writes into code.
/// </summary>
internal static class Shortcuts
{
    /// <summary>
    /// By bits 20-11: a <see cref="Shortcut"/> in the low byte, and in the high byte the register or indicator that it
    /// works on.
    /// </summary>
    public static readonly ushort[] Table = Build();

    private static ushort[] Build()
    {
        var table = new ushort[1024];
        for (var bits = 0; bits < table.Length; bits++)
        {
            var instruction = new Instruction(new(bits << 10));
            if (InstructionSet.Decode(instruction) is not { } operation)
                continue;
            var (shortcut, detail) =
                operation.Register == RegisterUse.Set
                    ? OnRegisters(operation.Mnemonic, instruction.Register)
                    : Other(operation.Mnemonic, operation.OperandFor(instruction.Register));
            table[bits] = (ushort)((detail << 8) | (int)shortcut);
        }

        return table;
    }

    private static (Shortcut, int FirstRegister) OnRegisters(Mnemonic mnemonic, int set) =>
        (
            (mnemonic, set) switch
            {
                (Mnemonic.LA, 15) => Shortcut.LoadFour,
                (Mnemonic.SA, 15) => Shortcut.StoreFour,
                (Mnemonic.C, 15) => Shortcut.CompareFour,
                (Mnemonic.LA, 12 or 6 or 3) => Shortcut.LoadTwo,
                (Mnemonic.SA, 12 or 6 or 3) => Shortcut.StoreTwo,
                (_, not (8 or 4 or 2 or 1)) => Shortcut.None,
                (Mnemonic.LA, _) => Shortcut.Load,
                (Mnemonic.LAN, _) => Shortcut.LoadNegated,
                (Mnemonic.SA, _) => Shortcut.Store,
                (Mnemonic.BA, _) => Shortcut.Add,
                (Mnemonic.BS, _) => Shortcut.Subtract,
                (Mnemonic.DA, _) => Shortcut.AddDecimal,
                (Mnemonic.DS, _) => Shortcut.SubtractDecimal,
                (Mnemonic.OR, _) => Shortcut.Or,
                (Mnemonic.AND, _) => Shortcut.And,
                (Mnemonic.BRR, _) => Shortcut.Rotate,
                (Mnemonic.C, _) => Shortcut.Compare,
                _ => Shortcut.None,
            },
            Cpu.Ar1 - int.Log2(set)
        );

    private static (Shortcut, int) Other(Mnemonic mnemonic, int named) =>
        mnemonic switch
        {
            Mnemonic.SZ => (Shortcut.StoreZero, 0),
            Mnemonic.J => (Shortcut.Jump, 0),
            Mnemonic.JL => (Shortcut.JumpOnComparison, (int)Comparison.Low),
            Mnemonic.JE => (Shortcut.JumpOnComparison, (int)Comparison.Equal),
            Mnemonic.JG => (Shortcut.JumpOnComparison, (int)Comparison.Greater),
            Mnemonic.JP => (Shortcut.JumpOnPlus, Cpu.Ar1 - int.Log2(named)),
            Mnemonic.JS => (Shortcut.JumpOnSense, 1 << (named - 1)),
            Mnemonic.SLJ => (Shortcut.Call, 0),
            Mnemonic.LX => (Shortcut.LoadIndex, named),
            Mnemonic.SX => (Shortcut.StoreIndex, named),
            Mnemonic.IX => (Shortcut.StepIndex, named),
            Mnemonic.IXC => (Shortcut.StepAndCompareIndex, named),
            Mnemonic.NOP => (Shortcut.NoOperation, 0),
            _ => (Shortcut.None, 0),
        };
}
