namespace BossActors.Processor;

/// <summary>An instruction word [M, P].</summary>
internal readonly record struct Instruction(Word Word)
{
    /// <summary>The number of words that the m field reaches, and so that one index register covers.</summary>
    public const int Reach = 1024;

    public bool Indirect => Word.IsMinus;

    public int Index => (Word.Bits >> 20) & 15;

    public int Code => (Word.Bits >> 14) & 63;

    public int Register => (Word.Bits >> 10) & 15;

    public int M => Word.Bits & (Reach - 1);

    public static Word Encode(int code, int register, int m, int index = 0, bool indirect = false) =>
        Word.Of(indirect, (index << 20) | (code << 14) | (register << 10) | m);
}

/// <summary>The word that an instruction with bit 25 points at: an indirect address or a field select [M].</summary>
internal readonly record struct ControlWord(Word Word)
{
    /// <summary>Added to both bit numbers of a field select [R], which keeps bits 20-18 from all being zero.</summary>
    private const int Excess = 3;

    public bool IsIndirectAddress => Word.Field(20, 18) == 0;

    public int Index => Word.Field(24, 21);

    public int Left => Word.Field(20, 16) - Excess;

    public int Right => Word.Field(15, 11) - Excess;

    public int M => Word.Field(10, 1);

    public static Word FieldSelect(int left, int right, int m, int index) =>
        new Word(m).With(24, 21, index).With(20, 16, left + Excess).With(15, 11, right + Excess);
}

/// <summary>
/// A count and an address: one stretch of core in a scatter read, a gather write or a system tape block.
/// </summary>
internal readonly record struct ScatWord(Word Word)
{
    public const int MaxCount = 511;

    public ScatWord(int count, Address address)
        : this(new Word(address).With(24, 16, count)) { }

    public int Count => Word.Field(24, 16);

    public Address Address => Word.Address;
}

/// <summary>The first word of a block on a data tape of the standard symbionts. A minus header ends the file.</summary>
internal readonly record struct BlockHeader(Word Word)
{
    public const int MostItems = 10;

    public BlockHeader(int itemWords, int items)
        : this(new Word(items).With(24, 13, itemWords)) { }

    public int ItemWords => Word.Field(24, 13);

    public int Items => Word.Field(12, 1);
}
