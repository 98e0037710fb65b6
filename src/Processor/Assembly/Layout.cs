namespace BossActors.Processor;

/// <summary>A statement with its place in core.</summary>
internal sealed record PlacedStatement(Statement Statement, Value Here, ImmutableArray<Cover> Covers, Literal? Literal);

/// <summary>An operand in parentheses. It gets its place at the end of its segment.</summary>
/// <param name="Size">As many words as its instruction takes.</param>
internal sealed record Literal(string Text, int Size, SourceLine Source, Value UsedAt, ImmutableArray<Cover> Covers)
{
    public Value First { get; set; }

    public bool Minus => Text.StartsWith('-');

    public string Operands => Text.StartsWith('+') || Minus ? Text[1..].Trim() : Text;
}

internal sealed record SegmentLayout(string Name)
{
    public List<PlacedStatement> Statements { get; } = [];

    public List<Literal> Literals { get; } = [];

    public Address[] Covers { get; } = new Address[16];
}

/// <summary>The assembler's first pass: gives every statement, label and literal its address.</summary>
internal sealed class Layout(AssemblyOptions options, SymbolTable symbols)
{
    public const string OutsideCore = "the program runs outside the largest core";

    public static readonly ImmutableArray<string> Directives =
    [
        "EQU",
        "RES",
        "ORIG",
        "ALIGN",
        "USE",
        "SEG",
        "SCAT",
        "ICW",
        "END",
    ];

    private Value here = new(options.Origin, 1);
    private ImmutableArray<Cover> covers = [];

    public List<SegmentLayout> Segments { get; } = [new(options.Name)];

    public Address Lowest { get; private set; } = int.MaxValue;

    public Address End { get; private set; }

    public bool HasOrigin { get; private set; }

    public bool Ended { get; private set; }

    private SegmentLayout Segment => Segments[^1];

    public static bool IsOperation(string word) => InstructionSet.Named(word) is not null || Directives.Contains(word);

    public void Place(Statement statement)
    {
        if (Ended && statement is not { Label: "", Operation: "" })
            throw new AssemblyError("nothing but comments may follow END");

        // These move the location first, so that a label on the same line names the new one.
        switch (statement.Operation)
        {
            case "ORIG":
                SetOrigin(symbols.Evaluate(statement.Operands, here));
                break;
            case "ALIGN":
                Align(symbols.Number(statement.Operands, here, "the alignment", 1, 4096));
                break;
            case "USE":
                Use(Statement.Split(statement.Operands));
                break;
            case "SEG":
                StartSegment(Statement.Split(statement.Operands));
                break;
        }

        if (statement.Operation == "EQU" && statement.Label.Length == 0)
            throw new AssemblyError("EQU needs a label in column 1");
        if (statement.Label.Length > 0)
            symbols.Define(
                statement.Label,
                here,
                statement.Line.Place,
                statement.Operation == "EQU" ? statement.Operands : null
            );

        var start = here;
        Literal? literal = null;
        switch (statement.Operation)
        {
            case "" or "EQU" or "ORIG" or "ALIGN" or "USE" or "SEG":
                break;
            case "+" or "-":
                Advance(WordEncoder.SizeOf(statement.Operands));
                break;
            case "SCAT" or "ICW":
                Advance(1);
                break;
            case "RES":
                Advance(symbols.Number(statement.Operands, here, "the number of words", -Core.Largest, Core.Largest));
                break;
            case "END":
                Ended = true;
                PlaceLiterals();
                break;
            default:
                Advance(1);
                literal = LiteralOf(statement, start);
                break;
        }

        Segment.Statements.Add(new(statement, start, covers, literal));
    }

    private Literal? LiteralOf(Statement statement, Value at)
    {
        var operation = InstructionSet.Named(statement.Operation) ?? throw Unknown(statement);
        var operands = Statement.Split(statement.Operands);
        var address = operands.ElementAtOrDefault(operation.NamesRegister ? 1 : 0) ?? "";
        if (address.TrimStart('*') is not ['(', .. var inner, ')'])
            return null;

        var words =
            address[0] != '*' && operation.Address is AddressUse.WordPerRegister or AddressUse.Characters
                ? Math.Max(1, operation.OperandWords(symbols.Number(operands[0], at, "the first operand", 0, 15)))
                : 1;
        var literal = new Literal(inner.Trim(), words, statement.Line, at, covers);
        if (WordEncoder.SizeOf(literal.Operands) > words)
            throw new AssemblyError(
                $"the text {literal.Operands} is longer than the {words * CharacterSet.PerWord} characters that this {operation.Mnemonic} takes"
            );
        var twin = inner.Contains('$')
            ? null
            : Segment.Literals.Find(other =>
                other.Text == literal.Text && other.Size == literal.Size && other.Covers == covers
            );
        if (twin is null)
            Segment.Literals.Add(literal);
        return twin ?? literal;
    }

    private static AssemblyError Unknown(Statement statement)
    {
        if (IsOperation(statement.Label))
            return new(CommonMistakes.InColumnOne(statement.Label));

        var cause = $"'{statement.Operation}' is not an operation";
        var next = statement.Operands.Split(' ')[0];
        if (
            statement.Label.Length == 0
            && Statement.IsName(statement.Operation)
            && (IsOperation(next) || next is "+" or "-")
        )
            return new($"{cause}; if it is a label, it must start in column 1");
        if (statement.Operation is [>= '0' and <= '9' or '\'' or ':', ..])
            return new($"{cause}; a data word starts with + or -");

        var operations = InstructionSet.Operations.Select(row => row.Mnemonic.ToString()).Concat(Directives);
        return new(cause + Suggestion.For(statement.Operation, operations));
    }

    private void Advance(int words)
    {
        var next = here.Number + words;
        if (next is < 0 or > Core.Largest)
            throw new AssemblyError($"{OutsideCore}, {Core.Largest} words");
        if (words > 0 && next > options.TablesEnd)
        {
            if (here.Number < options.Origin)
                throw new AssemblyError(
                    $"address 0{Octal.Address((Address)here.Number)} is within the executive; programs start at 0{Octal.Address(options.Origin)} or above"
                );
            Lowest = Math.Min(Lowest, (Address)here.Number);
            End = Math.Max(End, (Address)next);
            HasOrigin |= here.Moves == 0;
        }

        here = here with { Number = next };
    }

    private void SetOrigin(Value origin)
    {
        if (!origin.Undefined.IsEmpty || origin.Number is < 0 or >= Core.Largest)
            throw new AssemblyError($"ORIG needs an address below {Core.Largest}");
        if (options.Relocatable && origin.Moves == 0 && origin.Number >= options.TablesEnd)
            throw new AssemblyError("a relocatable symbiont cannot name its own address; use SYM A for that");
        here = new(origin.Number, origin.Moves);
    }

    private void Align(int multiple) => Advance((int)((multiple - (here.Number % multiple)) % multiple));

    private void Use(List<string> registers)
    {
        if (registers.Count == 0)
            throw new AssemblyError("USE takes one or more index registers");
        for (var i = 0; i < registers.Count; i++)
        {
            var register = symbols.Number(registers[i], here, "the index register", 1, 15);
            var cover = new Cover(register, here with { Number = here.Number + (i * Instruction.Reach) });
            covers = [.. covers.Where(other => other.Register != register), cover];
            if (Segment.Covers[register] == 0)
                Segment.Covers[register] = (Address)cover.Base.Number & Word.AddressMask;
        }
    }

    private void StartSegment(List<string> operands)
    {
        if (operands is not [{ Length: <= 8 } name, _] || !Statement.IsName(name))
            throw new AssemblyError("SEG takes a name of at most 8 characters and a starting address");
        PlaceLiterals();
        Segments.Add(new(name));
    }

    private void PlaceLiterals()
    {
        foreach (var cover in covers.Where(cover => Segment.Covers[cover.Register] == 0))
            Segment.Covers[cover.Register] = (Address)cover.Base.Number & Word.AddressMask;

        // After words laid into the executive's tables, the literals still belong at the end of the program.
        if (here.Number < options.TablesEnd && End > 0)
            here = new(End, HasOrigin ? 0 : 1);
        foreach (var literal in Segment.Literals)
        {
            literal.First = here;
            Advance(literal.Size);
        }
    }
}
