namespace BossActors.Supervisor;

internal enum AssignmentOperation
{
    Assign = 1,
    Input,
    Inex,
    Output,
    Scrach,
    Alt,
    Save,
    Dump,
    Diag,
}

/// <summary>A tape assignment parameter card (manual III.I.6).</summary>
internal sealed record AssignmentCard(
    string Alias,
    int File,
    AssignmentOperation Operation,
    ImmutableArray<int> Numbers
)
{
    public const int Words = 4;
    private const int MostNumbers = 8,
        MostReels = 63;
    private const string Columns =
        "the alias in columns 1-6, the file number in 8-9, the operation from 11, and its numbers from 18";

    private static readonly Dictionary<string, AssignmentOperation> Operations = Enum.GetValues<AssignmentOperation>()
        .ToDictionary(Spelling);

    /// <summary>Reads a line as such a card, or returns null if it is not meant to be one.</summary>
    public static AssignmentCard? Parse(SourceLine line)
    {
        var text = Statement.WithoutComment(line.Text.ToUpperInvariant()).PadRight(18);
        var words = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (
            !Operations.TryGetValue(text[10..16].TrimEnd(), out var operation)
            || text[6] != ' '
            || text[9] != ' '
            || text[16] != ' '
        )
        {
            var misplaced =
                words is [_, var second, var third, ..]
                && Octal.ParseDecimal(second) is not null
                && (Operations.ContainsKey(third) || third == "SCRATCH");
            return misplaced || (words is [_, "ASSIGN" or "SAVE", ..] && !IsOperation(words[0]))
                ? throw new InputException(
                    line.Place,
                    $"a tape assignment card has {Columns}; the operations are {string.Join(", ", Operations.Keys)}"
                )
                : null;
        }

        // Source can have one of these words there too, as in "SLJ DUMP".
        if (words is [var first, ..] && text[0] == ' ' && IsOperation(first))
            return null;
        var alias = text[..FileAlias.NameLength].Trim();
        var number = text[7..9].Trim();
        if (IsOperation(number) || words is [_, "SLJ" or "J", ..])
            return null;
        if (
            alias.Any(character => !CharacterSet.Contains(character) || character is ' ' or CharacterSet.CarriageReturn)
        )
            throw new InputException(line.Place, $"'{alias}' cannot be typed as an alias");

        var takesFile = operation is not (AssignmentOperation.Assign or AssignmentOperation.Save);
        if (takesFile == (number.Length == 0))
            throw new InputException(
                line.Place,
                $"{Spelling(operation)} {(takesFile ? "needs a" : "takes no")} file number in columns 8-9"
            );

        var largest = operation is AssignmentOperation.Input or AssignmentOperation.Inex
            ? MostReels
            : FileTable.Entries - 1;
        var card = new AssignmentCard(
            alias,
            takesFile ? Number(number, FileTable.Entries - 1, line.Place) : 0,
            operation,
            [
                .. text[17..]
                    .Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                    .Select(value => Number(value, largest, line.Place)),
            ]
        );
        var (least, most) = Arity(operation);
        return card.IsWellFormed
            ? card
            : throw new InputException(
                line.Place,
                $"{Spelling(operation)} takes {(least == most ? $"{least}" : $"{least} to {most}")} numbers, not {card.Numbers.Length}"
            );
    }

    /// <summary>Reads the four words that a card is condensed to in a preamble. Their layout is [R].</summary>
    public static AssignmentCard? Read(ReadOnlySpan<Word> words)
    {
        var alias = FileAlias.Read(words);
        Word[] packed = [words[2], words[3]];
        var numbers = Enumerable
            .Range(0, Math.Min(words[1].Field(4, 1), MostNumbers))
            .Select(i => packed[i / 4].Field(24 - (6 * (i % 4)), 19 - (6 * (i % 4))));
        var card = new AssignmentCard(
            alias.Name,
            words[1].Field(12, 9),
            (AssignmentOperation)words[1].Field(8, 5),
            [.. numbers]
        );
        return card.IsWellFormed ? card : null;
    }

    public Word[] ToWords()
    {
        var words = CharacterSet.Encode(Alias, Words);
        words[1] = words[1].With(12, 9, File).With(8, 5, (int)Operation).With(4, 1, Numbers.Length);
        for (var i = 0; i < Numbers.Length; i++)
            words[2 + (i / 4)] = words[2 + (i / 4)].With(24 - (6 * (i % 4)), 19 - (6 * (i % 4)), Numbers[i]);
        return words;
    }

    private bool IsWellFormed =>
        Enum.IsDefined(Operation)
        && Numbers.Length >= Arity(Operation).Least
        && Numbers.Length <= Arity(Operation).Most
        && (
            Operation is AssignmentOperation.Input or AssignmentOperation.Inex
            || Numbers.All(number => number < FileTable.Entries)
        );

    private static bool IsOperation(string word) => Layout.IsOperation(word) || word is "+" or "-";

    private static string Spelling(AssignmentOperation operation) => operation.ToString().ToUpperInvariant();

    private static (int Least, int Most) Arity(AssignmentOperation operation) =>
        operation switch
        {
            AssignmentOperation.Assign => (2, 2),
            AssignmentOperation.Input or AssignmentOperation.Inex => (0, 1),
            AssignmentOperation.Alt => (1, MostNumbers),
            AssignmentOperation.Save => (1, 1),
            _ => (0, 0),
        };

    private static int Number(string text, int largest, Place place) =>
        Octal.ParseDecimal(text) is { } number && number <= largest
            ? number
            : throw new InputException(place, $"'{text}' is not a number from 0 to {largest}");
}
