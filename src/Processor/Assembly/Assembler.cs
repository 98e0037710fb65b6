namespace BossActors.Processor;

/// <summary>
/// Assembles source in two passes: <see cref="Layout"/> places the statements, then this makes their words.
/// </summary>
internal sealed class Assembler
{
    private const int MostErrors = 20;
    private readonly AssemblyOptions options;
    private readonly SymbolTable symbols;
    private readonly List<string> errors = [];
    private readonly List<ListingLine> listing = [];
    private readonly SortedDictionary<Address, (AssembledWord Word, long SupervisorPart)> words = [];

    private Assembler(AssemblyOptions options)
    {
        this.options = options;
        symbols = new(options);
    }

    /// <exception cref="InputException">With a line for each error.</exception>
    public static AssembledProgram Assemble(Place file, IEnumerable<SourceLine> source, AssemblyOptions options) =>
        new Assembler(options).Run(file, source);

    private AssembledProgram Run(Place file, IEnumerable<SourceLine> source)
    {
        var layout = new Layout(options, symbols);
        foreach (var line in source)
            Attempt(line, () => layout.Place(Statement.Parse(line)));
        var statements = layout
            .Segments.SelectMany(segment => segment.Statements)
            .Select(placed => placed.Statement)
            .ToList();
        if (!layout.Ended && errors.Count == 0)
        {
            errors.Add(
                statements.Find(statement => statement.Label == "END") is { } end
                    ? $"{end.Line.Place}: the program has no END line: {CommonMistakes.InColumnOne(end.Label)}"
                    : $"{file}: the program has no END line"
            );
        }

        StopOnErrors();

        var first = layout.End == 0 ? options.Origin : layout.Lowest;
        var transfers = layout.Segments.Select(_ => first).ToArray();
        var bodies = layout.Segments.Select((segment, number) => Generate(segment, number, transfers)).ToList();
        StopOnErrors();

        var segments = layout.Segments.Select(
            (segment, i) => new Segment(segment.Name, transfers[i], [.. segment.Covers], bodies[i])
        );
        return new(
            first,
            Math.Max(0, layout.End - first),
            layout.HasOrigin,
            [.. segments],
            symbols.Labels,
            symbols.SupervisorNamesUsed,
            [.. listing]
        )
        {
            Warnings = [.. Doubts(statements).Take(MostErrors)],
            GivenSymbols = [.. options.GivenSymbols.Where(symbol => symbols.IsUsed(symbol.Name))],
        };
    }

    private IEnumerable<string> Doubts(List<Statement> statements)
    {
        foreach (var statement in statements)
        {
            if (CommonMistakes.Doubt(statement, symbols) is { } doubt)
                yield return $"{statement.Line.Place}: {doubt}";
        }
    }

    private ImmutableArray<AssembledWord> Generate(SegmentLayout segment, int number, Address[] transfers)
    {
        words.Clear();
        foreach (var placed in segment.Statements)
        {
            var statement = placed.Statement;
            var here = placed.Here;
            Attempt(statement.Line, () =>
            {
                if (statement.Operation == "SEG")
                    transfers[number] = Transfer(Statement.Split(statement.Operands)[1], here);
                if (statement is { Operation: "END", Operands.Length: > 0 })
                    transfers[0] = Transfer(statement.Operands, here);
                var shown = statement.Operation == "EQU" ? Equated(statement, here) : here;
                var hasAddress = statement.Label.Length > 0 || statement.Operation is not ("" or "END" or "SEG");
                listing.Add(
                    new(
                        statement.Line,
                        hasAddress ? (Address)shown.Number & Word.AddressMask : null,
                        Lay(here, Encode(placed), statement.Line)
                    )
                );
            });
        }

        foreach (var literal in segment.Literals)
        {
            Attempt(literal.Source, () =>
            {
                var encoded = Encoder(literal.UsedAt, literal.Covers).Literal(literal);
                var shown = new SourceLine(literal.Source.Place with { Line = 0 }, $"        ({literal.Text})");
                listing.Add(new(shown, (Address)literal.First.Number, Lay(literal.First, encoded, literal.Source)));
            });
        }

        return [.. words.Values.Select(entry => entry.Word)];
    }

    private Value Equated(Statement equate, Value here) =>
        symbols.Given(equate.Label) is { } given ? new(given.Number) : symbols.Evaluate(equate.Operands, here);

    private ImmutableArray<EncodedWord> Encode(PlacedStatement placed)
    {
        var statement = placed.Statement;
        var encoder = Encoder(placed.Here, placed.Covers);
        if (statement.Operation is "+" or "-")
            return encoder.Data(statement.Operation == "-", statement.Operands);
        if (statement.Operation == "SCAT")
            return [encoder.Scat(Statement.Split(statement.Operands))];
        if (statement.Operation == "ICW")
            return [encoder.IncrementAndCompare(Statement.Split(statement.Operands))];
        if (InstructionSet.Named(statement.Operation) is not { } operation)
            return [];

        // An operand of several words is addressed by its last.
        var literal = placed.Literal is { } pooled
            ? pooled.First with
            {
                Number = pooled.First.Number + pooled.Size - 1,
            }
            : (Value?)null;
        return [encoder.Instruction(operation, Statement.Split(statement.Operands), literal)];
    }

    private ImmutableArray<Word> Lay(Value at, ImmutableArray<EncodedWord> encoded, SourceLine source)
    {
        var laid = ImmutableArray.CreateBuilder<Word>();
        var address = (Address)at.Number;
        foreach (var (bits, value, field) in encoded)
        {
            var word = new AssembledWord(
                address,
                bits,
                value.Moves == 1 ? field : null,
                [.. value.Undefined.Select(name => (name, field))],
                source
            );
            var supervisorPart = value.SupervisorPart;

            // A word laid over another keeps the outside references of the first: the double reference of manual
            // IV.A.6.a.
            if (field == AddressField.Full && words.TryGetValue(address, out var under))
            {
                word = word with
                {
                    Value = new Reference(address, field).AddTo(bits, (int)under.SupervisorPart),
                    Undefined = [.. under.Word.Undefined, .. word.Undefined],
                };
                supervisorPart += under.SupervisorPart;
            }

            words[address++] = (word, field == AddressField.Full ? supervisorPart : 0);
            laid.Add(word.Value);
        }

        return laid.ToImmutable();
    }

    private Address Transfer(string operand, Value here) =>
        symbols.Evaluate(operand, here) is { Undefined.IsEmpty: true, Number: >= 0 and < Core.Largest } start
            ? (Address)start.Number
            : throw new AssemblyError($"'{operand}' is not an address to start at");

    private WordEncoder Encoder(Value here, ImmutableArray<Cover> covers) =>
        new(symbols, here, covers, options.Relocatable);

    private void Attempt(SourceLine line, Action work)
    {
        try
        {
            work();
        }
        catch (AssemblyError error)
        {
            errors.Add($"{line.Place}: {CommonMistakes.CauseIn(line.Text) ?? error.Message}");
            if (errors.Count == MostErrors)
                StopOnErrors();
        }
    }

    private void StopOnErrors()
    {
        if (errors.Count > 0)
            throw new InputException(string.Join('\n', errors));
    }
}
