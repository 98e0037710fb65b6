namespace BossActors.Supervisor;

/// <summary>The control information for SUCO that follows a program's symbol block (manual III.G).</summary>
/// <param name="Alignment">The program may be moved by multiples of this: 1 or 64, or 0 if it is absolute.</param>
/// <param name="IsSymbiont">With <paramref name="Needs"/>, this is in one word after the manual's last [R].</param>
internal sealed record Preamble(
    int Alignment,
    Address First,
    int Size,
    string Next,
    Address HoldFirst,
    Address HoldLast,
    ImmutableArray<AssignmentCard> Assignments,
    ImmutableArray<(string Symbol, Reference Reference)> Undefined,
    bool IsSymbiont,
    Dispatchers Needs
)
{
    private const int SymbiontBit = 24;

    /// <summary>Reads the words after the SCAT word. What a short or damaged block lacks is taken as zero.</summary>
    public static Preamble Read(IEnumerable<int> bits)
    {
        var words = new Queue<Word>(bits.Select(word => new Word(word)));
        var kind = Take().Bits;
        var first = Take().Address;
        var size = Take().Field(16, 1);
        var next = CharacterSet.Decode(Take(), Take()).TrimEnd();
        var holdFirst = Take().Address;
        var holdLast = Take().Address;
        var assignments = Enumerable
            .Range(0, Math.Min(Take().Magnitude, words.Count) / AssignmentCard.Words)
            .Select(_ => AssignmentCard.Read([Take(), Take(), Take(), Take()]))
            .OfType<AssignmentCard>()
            .ToImmutableArray();
        Take();

        var undefined = ImmutableArray.CreateBuilder<(string, Reference)>();
        var after = Math.Max(0, -Take().Magnitude + words.Count);
        while (words.Count > after)
        {
            List<Word> symbol = [Take()];
            while (symbol[^1].IsMinus)
                symbol.Add(Take());
            undefined.Add((CharacterSet.Decode([.. symbol]).TrimEnd(), new(Take())));
        }

        var extra = Take();
        return new(
            kind == 2 ? 1
                : kind == 3 ? FunctionSpecification.CardAlignment
                : 0,
            first,
            size,
            next,
            holdFirst,
            holdLast,
            assignments,
            undefined.ToImmutable(),
            extra.Bit(SymbiontBit) || kind is 2 or 3,
            (Dispatchers)extra.Bits & Dispatchers.All
        );

        Word Take() => words.TryDequeue(out var word) ? word : Word.Zero;
    }

    public Word[] ToWords()
    {
        Word[] symbols = [.. Undefined.SelectMany(use => SymbolWords(use.Symbol).Append(use.Reference.Word))];
        return
        [
            new(
                Alignment == 0 ? 1
                : Alignment == 1 ? 2
                : 3
            ),
            new(First),
            new(Size),
            .. CharacterSet.Encode(Next, 2),
            new(HoldFirst),
            new(HoldLast),
            new(Assignments.Length * AssignmentCard.Words),
            .. Assignments.SelectMany(card => card.ToWords()),
            Word.Zero,
            new(symbols.Length),
            .. symbols,
            new Word((int)Needs).With(SymbiontBit, IsSymbiont),
        ];
    }

    private static IEnumerable<Word> SymbolWords(string symbol)
    {
        var words = CharacterSet.Encode(symbol);
        return words.Select((word, i) => i < words.Length - 1 ? word.Negated : word);
    }
}
