namespace BossActors.Processor;

internal enum Mnemonic
{
    NOP,
    LA,
    LAN,
    LF,
    SA,
    SAN,
    SZ,
    BA,
    BS,
    BAH,
    BSH,
    DA,
    DS,
    DAH,
    DSH,
    DM,
    DD,
    OR,
    AND,
    DSR,
    DSL,
    ASR,
    ASL,
    BRR,
    C,
    CM,
    CPA,
    CPZ,
    J,
    SLJ,
    JE,
    JG,
    JL,
    JP,
    JS,
    JIP,
    SS,
    RS,
    PI,
    AI,
    LX,
    SX,
    IX,
    IXC,
    LAD,
    SAA,
    LAE,
    TC,
    TPE,
    TIO,
    RC,
    RPE,
    RIO,
    LC,
    SC,
    ST,
    RT,
    WT,
    AT,
    WD,
    RCK,
    HJ,
}

/// <summary>What the first operand of an instruction names.</summary>
internal enum RegisterUse
{
    /// <summary>There is no such operand, and the processor ignores the register field.</summary>
    Ignored,

    /// <summary>There is no such operand: the register field is part of the operation code.</summary>
    Fixed,
    Set,
    Pair,
    One,
    Index,
    Sense,
    Channel,
}

/// <summary>What an instruction does with its address.</summary>
internal enum AddressUse
{
    None,

    /// <summary>It is a number or the place to jump to; nothing is fetched from it.</summary>
    Value,
    Word,
    WordPerRegister,

    /// <summary>Six characters for each register named.</summary>
    Characters,
}

/// <summary>One row of the instruction table.</summary>
internal sealed record Operation(
    Mnemonic Mnemonic,
    int Code,
    int Cycles,
    RegisterUse Register,
    AddressUse Address,
    int FixedField = 0
)
{
    public bool NamesRegister => Register is not (RegisterUse.Ignored or RegisterUse.Fixed);

    /// <summary>The register field for a first operand, or null if the instruction cannot take that operand.</summary>
    public int? FieldFor(int operand) =>
        Register switch
        {
            RegisterUse.Ignored or RegisterUse.Fixed => FixedField,
            RegisterUse.Set or RegisterUse.Index when operand is >= 1 and <= 15 => operand,
            RegisterUse.Pair when operand is >= 1 and <= 15 && int.PopCount(operand) == 2 => operand,
            RegisterUse.One when operand is 1 or 2 or 4 or 8 => int.Log2(operand) + 1,
            RegisterUse.Sense when operand is >= 1 and <= 8 => operand + 7,
            RegisterUse.Channel when operand is >= ChannelNumber.First and <= ChannelNumber.Last => operand,
            _ => null,
        };

    public int OperandFor(int field) =>
        Register switch
        {
            RegisterUse.One => 1 << (field - 1),
            RegisterUse.Sense => field - 7,
            _ => field,
        };

    /// <summary>How many words of core the instruction reads or writes, given its register field.</summary>
    public int OperandWords(int field) =>
        Address switch
        {
            AddressUse.Word => 1,
            AddressUse.WordPerRegister => int.PopCount(field),
            AddressUse.Characters => ((int.PopCount(field) * ExcessThree.PerWord) + CharacterSet.PerWord - 1)
                / CharacterSet.PerWord,
            _ => 0,
        };
}

/// <summary>
/// The one table behind the processor, the assembler and the disassembler. The mnemonics are UTMOST's [P];
/// the codes, register fields and cycles are reconstructed [R].
/// </summary>
internal static class InstructionSet
{
    /// <summary>The length of a memory cycle [P].</summary>
    public const Micros Cycle = 4;

    /// <summary>
    /// An unassigned code. Within the executive, it marks where a routine of the supervisor takes over.
    /// </summary>
    public const int SupervisorCode = 0b111_101;

    public static readonly ImmutableArray<Operation> Operations =
    [
        Row(Mnemonic.NOP, "00", 2, RegisterUse.Ignored, AddressUse.None),
        Row(Mnemonic.LA, "12", 2),
        Row(Mnemonic.LAN, "13", 2),
        Row(Mnemonic.LF, "14", 3),
        Row(Mnemonic.SA, "10", 2),
        Row(Mnemonic.SAN, "11", 2),
        Row(Mnemonic.SZ, "10", 2, RegisterUse.Fixed, AddressUse.Word),
        Row(Mnemonic.BA, "24", 2),
        Row(Mnemonic.BS, "25", 2),
        Row(Mnemonic.BAH, "26", 2, RegisterUse.Pair, AddressUse.Word),
        Row(Mnemonic.BSH, "27", 2, RegisterUse.Pair, AddressUse.Word),
        Row(Mnemonic.DA, "20", 2),
        Row(Mnemonic.DS, "21", 2),
        Row(Mnemonic.DAH, "22", 2, RegisterUse.Pair, AddressUse.Word),
        Row(Mnemonic.DSH, "23", 2, RegisterUse.Pair, AddressUse.Word),
        Row(Mnemonic.DM, "30", 20, RegisterUse.Ignored, AddressUse.Word),
        Row(Mnemonic.DD, "31", 27, RegisterUse.Ignored, AddressUse.Word),
        Row(Mnemonic.OR, "15", 2),
        Row(Mnemonic.AND, "16", 2),
        Row(Mnemonic.DSR, "40", 4, RegisterUse.Set, AddressUse.Value),
        Row(Mnemonic.DSL, "41", 4, RegisterUse.Set, AddressUse.Value),
        Row(Mnemonic.ASR, "42", 4, RegisterUse.Set, AddressUse.Value),
        Row(Mnemonic.ASL, "43", 4, RegisterUse.Set, AddressUse.Value),
        Row(Mnemonic.BRR, "44", 4, RegisterUse.Set, AddressUse.Value),
        Row(Mnemonic.C, "54", 2),
        Row(Mnemonic.CM, "55", 2),
        Row(Mnemonic.CPA, "57", 2),
        Row(Mnemonic.CPZ, "56", 2),
        Row(Mnemonic.J, "06", 1, RegisterUse.Ignored, AddressUse.Value),
        Row(Mnemonic.SLJ, "07", 3, RegisterUse.Ignored, AddressUse.Word),
        // A conditional jump takes one cycle more when it is not taken.
        Row(Mnemonic.JIP, "60", 1, RegisterUse.Fixed, AddressUse.Value),
        Row(Mnemonic.JP, "60", 1, RegisterUse.One, AddressUse.Value),
        Row(Mnemonic.JL, "60", 1, RegisterUse.Fixed, AddressUse.Value, 5),
        Row(Mnemonic.JE, "60", 1, RegisterUse.Fixed, AddressUse.Value, 6),
        Row(Mnemonic.JG, "60", 1, RegisterUse.Fixed, AddressUse.Value, 7),
        Row(Mnemonic.JS, "60", 1, RegisterUse.Sense, AddressUse.Value),
        Row(Mnemonic.SS, "62", 2, RegisterUse.Sense, AddressUse.None),
        Row(Mnemonic.RS, "61", 2, RegisterUse.Sense, AddressUse.None),
        Row(Mnemonic.PI, "62", 2, RegisterUse.Fixed, AddressUse.None),
        Row(Mnemonic.AI, "61", 2, RegisterUse.Fixed, AddressUse.None),
        Row(Mnemonic.LX, "51", 3, RegisterUse.Index, AddressUse.Word),
        Row(Mnemonic.SX, "50", 3, RegisterUse.Index, AddressUse.Word),
        Row(Mnemonic.IX, "52", 3, RegisterUse.Index, AddressUse.Word),
        Row(Mnemonic.IXC, "53", 4, RegisterUse.Index, AddressUse.Word),
        Row(Mnemonic.LAD, "72", 7, RegisterUse.Set, AddressUse.Characters),
        Row(Mnemonic.SAA, "71", 8, RegisterUse.Set, AddressUse.Characters),
        Row(Mnemonic.LAE, "73", 2),
        Row(Mnemonic.TPE, "64", 2, RegisterUse.Fixed, AddressUse.Word, 1),
        Row(Mnemonic.TC, "64", 2, RegisterUse.Fixed, AddressUse.Word, 2),
        Row(Mnemonic.TIO, "64", 2, RegisterUse.Channel, AddressUse.Word),
        Row(Mnemonic.RPE, "65", 2, RegisterUse.Fixed, AddressUse.Word, 1),
        Row(Mnemonic.RC, "65", 2, RegisterUse.Fixed, AddressUse.Word, 2),
        Row(Mnemonic.RIO, "65", 2, RegisterUse.Channel, AddressUse.Word),
        Row(Mnemonic.LC, "70", 3, RegisterUse.Channel, AddressUse.Word),
        Row(Mnemonic.SC, "04", 3, RegisterUse.Channel, AddressUse.Word),
        Row(Mnemonic.ST, "05", 3, RegisterUse.Channel, AddressUse.Word),
        Row(Mnemonic.RT, "01", 2, RegisterUse.Set, AddressUse.None),
        Row(Mnemonic.WT, "02", 2, RegisterUse.Ignored, AddressUse.Word),
        Row(Mnemonic.AT, "66", 2, RegisterUse.Ignored, AddressUse.None),
        Row(Mnemonic.WD, "03", 2, RegisterUse.Ignored, AddressUse.Word),
        Row(Mnemonic.RCK, "76", 2, RegisterUse.Set, AddressUse.None),
        Row(Mnemonic.HJ, "77", 2, RegisterUse.Ignored, AddressUse.Value),
    ];

    private static readonly Operation?[] ByCodeAndField = Index();
    private static readonly Dictionary<string, Operation> ByName = Operations.ToDictionary(row =>
        row.Mnemonic.ToString()
    );

    /// <summary>The operation of an instruction, or null if it is illegal.</summary>
    public static Operation? Decode(Instruction instruction) => ByCodeAndField[(instruction.Word.Bits >> 10) & 1023];

    public static Operation? Named(string mnemonic) => ByName.GetValueOrDefault(mnemonic);

    public static Operation Of(Mnemonic mnemonic) => ByName[mnemonic.ToString()];

    /// <summary>An instruction that names no register, with a direct address.</summary>
    public static Word Encode(Mnemonic mnemonic, int m)
    {
        var operation = Of(mnemonic);
        return Instruction.Encode(operation.Code, operation.FixedField, m);
    }

    private static Operation Row(
        Mnemonic mnemonic,
        string octalCode,
        int cycles,
        RegisterUse register = RegisterUse.Set,
        AddressUse address = AddressUse.WordPerRegister,
        int fixedField = 0
    ) => new(mnemonic, Convert.ToInt32(octalCode, 8), cycles, register, address, fixedField);

    private static Operation?[] Index()
    {
        var table = new Operation?[64 * 16];
        foreach (var operation in Operations)
        {
            for (var operand = 0; operand < 16; operand++)
            {
                if ((operation.Register == RegisterUse.Ignored ? operand : operation.FieldFor(operand)) is { } field)
                    table[(operation.Code * 16) + field] = operation;
            }
        }

        return table;
    }
}
