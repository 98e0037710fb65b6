namespace BossActors.Processor;

/// <summary>The part of a word that holds an address which is settled at load time.</summary>
internal enum AddressField
{
    /// <summary>Bits 15-1.</summary>
    Full = 1,

    /// <summary>Bits 10-1 of an instruction.</summary>
    Short = 2,

    /// <summary>Bits 24-10 of a word for IXC.</summary>
    Limit = 3,
}

/// <summary>A place in a program to which the loader adds something: the distance moved, or a symbol's value.</summary>
internal readonly record struct Reference(Address Address, AddressField Field)
{
    public Reference(Word word)
        : this(word.Address, (AddressField)word.Field(17, 16)) { }

    /// <summary>The reference as it is kept on tape [R].</summary>
    public Word Word => new Word(Address).With(17, 16, (int)Field);

    public Word AddTo(Word word, int amount)
    {
        var (left, right) = Field switch
        {
            AddressField.Short => (10, 1),
            AddressField.Limit => (24, 10),
            _ => (15, 1),
        };
        return word.With(left, right, word.Field(left, right) + amount);
    }
}

/// <summary>A word of a program, with what the loader must do to it and the line that made it.</summary>
/// <param name="Relocated">The field that moves with the program, if any.</param>
/// <param name="Undefined">The symbols that the operator defines, whose values are added to it.</param>
internal sealed record AssembledWord(
    Address Address,
    Word Value,
    AddressField? Relocated,
    ImmutableArray<(string Symbol, AddressField Field)> Undefined,
    SourceLine Source
);

/// <summary>A part of a program that is loaded in one go.</summary>
/// <param name="Covers">The value for each index register that covers it, and 0 for the others.</param>
internal sealed record Segment(
    string Name,
    Address Transfer,
    ImmutableArray<Address> Covers,
    ImmutableArray<AssembledWord> Words
);

/// <summary>A line of the listing: a line of source and the words it made, or a literal.</summary>
internal sealed record ListingLine(SourceLine Source, Address? Address, ImmutableArray<Word> Words);

/// <summary>What the assembler makes of a program.</summary>
/// <param name="First">Its lowest address. Words that it lays into the executive's tables are not counted.</param>
/// <param name="HasOrigin">Whether it names its own place in core, so that no loader may move it.</param>
/// <param name="SupervisorNames">The supervisor's names that it uses.</param>
internal sealed record AssembledProgram(
    Address First,
    int Size,
    bool HasOrigin,
    ImmutableArray<Segment> Segments,
    ImmutableSortedDictionary<string, Address> Labels,
    ImmutableSortedSet<string> SupervisorNames,
    ImmutableArray<ListingLine> Listing
)
{
    /// <summary>What assembled, but is probably a slip, each with its file and line.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The symbols from outside its source that it uses.</summary>
    public ImmutableArray<GivenSymbol> GivenSymbols { get; init; } = [];
}

/// <summary>What the assembler is told about the system that a program will run in.</summary>
/// <param name="Origin">Where a program without ORIG starts; also the end of the executive.</param>
/// <param name="TablesEnd">
/// A program may lay words into the executive below this address, to fill in its tables.
/// </param>
/// <param name="Relocatable">Whether the program will be moved, so that every address in it must be able to.</param>
internal sealed record AssemblyOptions(
    string Name,
    Address Origin,
    Address TablesEnd,
    IReadOnlyDictionary<string, int> SupervisorNames,
    IReadOnlyCollection<string> UndefinedSymbols,
    bool Relocatable
)
{
    public IReadOnlyList<GivenSymbol> GivenSymbols { get; init; } = [];
}
