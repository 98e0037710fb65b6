namespace BossActors.Supervisor;

/// <summary>
/// A program as DECO takes it: a <c>.utm</c> file of control cards, tape assignment cards and source, assembled.
/// </summary>
internal sealed record ProgramFile(string Name, Place Place, Preamble Preamble, AssembledProgram Code)
{
    /// <summary>The card-to-tape, tape-to-print and tape-to-punch symbionts.</summary>
    public static IEnumerable<(string Name, byte[] Source)> StandardSymbionts() =>
        Supervisor.StandardSymbionts.Of(Model.Present);

    /// <summary>A program's name on the system tape: its file's, in capitals.</summary>
    public static string NameOf(string path) =>
        Path.GetFileNameWithoutExtension(path.Replace('\\', '/')).ToUpperInvariant();

    public static ProgramFile Assemble(
        string path,
        ReadOnlySpan<byte> content,
        Installation installation,
        IReadOnlyList<GivenSymbol>? symbols = null
    )
    {
        var name = NameOf(path);
        var place = new Place(path);
        if (!SystemTape.IsProgramName(name))
            throw new InputException(
                place,
                $"'{name}' cannot be a program's name: it takes 1 to 8 letters, digits or hyphens, so rename the file"
            );

        var lines = TextFile.Lines(path, content);
        var cards = new ControlCards();
        var source = lines.SkipWhile(cards.TryTake).ToList();
        if (source.Find(ControlCards.IsControlCard) is { Text: not null } late)
        {
            // A comment in another assembler's style is taken for the first line of source.
            throw CommonMistakes.CauseIn(source[0].Text) is { } mistake
                ? new InputException(source[0].Place, mistake)
                : new InputException(
                    late.Place,
                    $"control cards come before the source, which starts on line {source[0].Place.Line}"
                );
        }

        cards.Check(place);

        // A symbiont that keeps its buffers aligned must start aligned.
        var top = ExecutiveMap.TopFor(installation.Dispatchers);
        var origin =
            cards.Alignment > 0
                ? (top + FunctionSpecification.CardAlignment - 1)
                    / FunctionSpecification.CardAlignment
                    * FunctionSpecification.CardAlignment
                : top;
        var header = lines.Take(lines.Length - source.Count).Select(line => new ListingLine(line, null, []));
        var code = Assembler.Assemble(
            place,
            source,
            new(
                name,
                origin,
                ExecutiveMap.BlockBuffer,
                SupervisorNames.For(installation),
                cards.Undefined,
                cards.Alignment > 0
            )
            {
                GivenSymbols = symbols ?? [],
            }
        );
        if (cards.IsSymbiont)
            CheckSymbiont(place, code, cards.Alignment);
        code = code with { Warnings = [.. code.Warnings, .. LostAlignments(source, cards.Alignment)] };

        var undefined = code.Segments[0]
            .Words.SelectMany(word =>
                word.Undefined.Select(use => (use.Symbol, Reference: new Reference(word.Address, use.Field)))
            )
            .OrderBy(use => cards.Undefined.IndexOf(use.Symbol));
        var preamble = new Preamble(
            cards.Alignment,
            code.First,
            code.Size,
            cards.Next,
            cards.Hold.First,
            cards.Hold.Last,
            [.. cards.Assignments],
            [.. undefined],
            cards.IsSymbiont,
            SupervisorNames.NeededBy(code.SupervisorNames)
        );
        return preamble.ToWords().Length < ExecutiveMap.BlockBufferWords
            ? new(name, place, preamble, code with { Listing = [.. header, .. code.Listing] })
            : throw new InputException(
                place,
                $"the tape assignment cards and the uses of DEF symbols do not fit a preamble of {ExecutiveMap.BlockBufferWords} words"
            );
    }

    /// <param name="alignment">The program may be moved by multiples of this.</param>
    private static IEnumerable<string> LostAlignments(List<SourceLine> source, int alignment) =>
        source
            .Where(line => alignment == 1 && Statement.Parse(line).Operation == "ALIGN")
            .Select(line =>
                $"{line.Place}: ALIGN is lost when this symbiont is moved, since $ SYM R allows any address; "
                + "$ SYM H keeps multiples of 0100"
            )
            .Take(1);

    private static void CheckSymbiont(Place place, AssembledProgram code, int alignment)
    {
        if (code.Segments.Length > 1)
            throw new InputException(place, "a symbiont cannot have segments");
        if (alignment == 0 && !code.HasOrigin)
            throw new InputException(place, "an absolute symbiont needs an ORIG, high in core");

        var start = code.Segments[0].Transfer;
        var words = code.Segments[0].Words.ToDictionary(word => word.Address, word => word.Value);
        var onTape = new[] { Routine.ReadRelease, Routine.WriteRelease }.Any(release =>
            words.GetValueOrDefault(start - 2)
            == InstructionSet.Encode(Mnemonic.SLJ, SupervisorNames.AddressOf(release))
        );
        var holdsTasks = words.GetValueOrDefault(start - 2) == TaskCalls.CallOf(Routine.TaskRun);
        if (!onTape && !holdsTasks && !SupervisorNames.IsPaperRelease(words.GetValueOrDefault(start - 3)))
            throw new InputException(
                code.Listing.Last(line => Statement.Parse(line.Source).Operation == "END").Source.Place,
                "a symbiont's END must name the return line of a release calling sequence (manual III.H.1.c)"
            );
    }
}
