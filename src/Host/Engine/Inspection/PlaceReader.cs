namespace BossActors.Host.Engine;

/// <summary>Reads the ways in which a person names a word of core.</summary>
/// <param name="home">The program whose names come first, if any.</param>
internal sealed class PlaceReader(Simulation simulation, string? home = null)
{
    /// <summary>Which of several meanings of a name is taken: the first of these.</summary>
    private enum Rank
    {
        AtHome,
        LabelInCore,
        UsersLabel,
        UsersEquateInCore,
        Supervisors,
        UsersEquate,
        StandardLabel,
        StandardEquateInCore,
        StandardEquate,
    }

    public static InputException OutsideCore(string text, Core core) =>
        new($"'{text}' is outside core, which ends at {Octal.Address(core.Size - 1)}");

    public Location Read(string text)
    {
        text = text.Trim();
        if (LineOf(text, instruction: false) is var (program, line))
            return program.Locate(line.Address);

        var plus = text.LastIndexOf('+');
        var start = plus < 0 ? text : text[..plus];
        var offset = plus < 0 ? 0 : Offset(text[(plus + 1)..]);
        var first = Start(start, text);
        var core = simulation.Machine.Core;
        return first.Program is null && (long)first.Address + offset >= core.Size
            ? throw OutsideCore(text, core)
            : first with
            {
                Address = first.Address + offset,
            };
    }

    /// <summary>Reads a place, or a row of words from one place to another, with <c>..</c> or <c>-</c> between.</summary>
    public (Location First, int Count) ReadRow(string text)
    {
        var ends = Ends(text);
        if (ends.Any(string.IsNullOrWhiteSpace))
            throw new InputException($"'{text}' is not a place such as COUNT, SORT:KEY+2, 4731 or CARD..CARD+19");
        var first = Read(ends[0]);
        var last = new PlaceReader(simulation, first.Program).Read(ends[^1]);
        if (last.Program != first.Program)
            throw new InputException($"the two ends of '{text}' must be in one program");
        if (last.Address < first.Address)
            throw new InputException($"'{text}' ends before it starts");
        var core = simulation.Machine.Core;
        return last.Address < core.Size ? (first, last.Address - first.Address + 1) : throw OutsideCore(text, core);
    }

    /// <summary>
    /// Reads <c>FILE:LINE</c>, and finds the first line from there on that has words. Null if the text has another
    /// form.
    /// </summary>
    /// <param name="instruction">Whether data is passed over too.</param>
    public (ProgramMap Program, MappedLine Line)? LineOf(string text, bool instruction)
    {
        var colon = text.LastIndexOf(':');
        if (colon < 1 || Octal.ParseDecimal(text.AsSpan(colon + 1)) is not { } number)
            return null;
        var program = ProgramIn(text[..colon]);
        return (program, LineFrom(program, number, instruction));
    }

    public static MappedLine LineFrom(ProgramMap program, int number, bool instruction)
    {
        if (number < 1)
            throw new InputException("lines are numbered from 1");
        var file = Path.GetFileName(program.Program.Place.File);
        return program.Lines.FirstOrDefault(line =>
            line.Number >= number && (!instruction || line.Kind == LineKind.Instruction)
        )
            ?? throw new InputException(
                $"{file} has no {(instruction ? "instruction" : "word")} at or after line {number}"
            );
    }

    /// <summary>What a name stands for, with or without <c>PROGRAM:</c>. Null if nothing has that name.</summary>
    public Meaning? MeaningOf(string name)
    {
        var parts = name.ToUpperInvariant().Split(':', 2);
        var label = parts[^1];
        var best = Meanings(parts.Length == 2 ? parts[0] : null, label)
            .GroupBy(meaning => meaning.Rank, meaning => meaning.Meaning)
            .MinBy(group => group.Key);

        // Two programs may have one name for a word that is outside both.
        return best?.DistinctBy(meaning => (meaning.Location, meaning.Number)).ToList() switch
        {
            null => null,
            [var only] => only,
            _ => throw new InputException(
                $"several programs have the label {label}: write "
                    + string.Join(" or ", best.Select(each => $"{each.Program}:{label}"))
            ),
        };
    }

    /// <summary>The end of a message about an unknown name, which offers the nearest.</summary>
    public string Advice(string name)
    {
        var programs = ProgramMap.All(simulation).Where(program => !program.IsStandard || IsInCore(program));
        var known = programs.SelectMany(program => program.Program.Code.Labels.Keys.Concat(program.Equates.Keys));
        return Suggestion.For(name.Split(':')[^1], known.Concat(Symbols.OfSupervisor(simulation).Keys));
    }

    /// <summary>A file's path may have either sign in it.</summary>
    private static string[] Ends(string row) =>
        row.Contains("..", StringComparison.Ordinal) && !row.Contains("../", StringComparison.Ordinal)
            ? row.Split("..", 2)
        : row.LastIndexOf(':') is > 0 and var colon && colon + 1 < row.Length && char.IsAsciiDigit(row[colon + 1])
            ? [row]
        : row.Split('-', 2);

    private static int Offset(string words) =>
        Octal.ParseDecimal(words) is { } count and < Core.Largest
            ? count
            : throw new InputException($"'{words}' is not a number of words");

    private static bool EndsWith(string path, string end) =>
        $"/{path}".EndsWith($"/{end.TrimStart('.', '/')}", StringComparison.OrdinalIgnoreCase);

    private Location Start(string start, string whole)
    {
        if (Octal.Parse(start) is { } octal)
            return new(null, octal);
        if (LineOf(start, instruction: false) is var (program, line))
            return program.Locate(line.Address);
        var meaning = MeaningOf(start)
            ?? throw new InputException(
                $"'{whole}' is not an octal address, a name in a program, or FILE:LINE{Advice(start)}"
            );
        return meaning.Location
            ?? throw new InputException($"'{start}' is the number {meaning.Number}, which is not an address");
    }

    /// <summary>A file is known by its program's name. Any folders that are given must be the right ones.</summary>
    private ProgramMap ProgramIn(string file)
    {
        file = file.Replace('\\', '/');
        var programs = ProgramMap.All(simulation).ToList();
        var program = programs.Find(known => known.Name == ProgramFile.NameOf(file));
        if (program is null)
        {
            var files = programs.Select(known => Path.GetFileName(known.Program.Place.File));
            throw new InputException($"no program of this run comes from '{file}'{Suggestion.For(file, files)}");
        }

        var own = program.Program.Place.File.Replace('\\', '/');
        return !file.Contains('/') || EndsWith(own, file) || EndsWith(file, own)
            ? program
            : throw new InputException($"{program.Name} comes from {own}, not from '{file}'");
    }

    private IEnumerable<(Rank Rank, Meaning Meaning)> Meanings(string? owner, string name)
    {
        var programs = ProgramMap.All(simulation).Where(program => (owner ?? program.Name) == program.Name);
        if (owner is null && Symbols.OfSupervisor(simulation).TryGetValue(name, out var word))
        {
            yield return (Rank.Supervisors, new("BOSS", new(null, word), null));

            // Only a program that is at hand can hide one of the supervisor's names.
            programs = programs.Where(program => program.Name == home || IsInCore(program));
        }

        foreach (var program in programs)
        {
            if (program.Program.Code.Labels.TryGetValue(name, out var address))
                yield return (RankOf(program, isLabel: true), new(program.Name, program.Locate(address), null));
            if (program.Equates.GetValueOrDefault(name) is { } equate)
                yield return (
                    RankOf(program, isLabel: false),
                    new(program.Name, equate.Location, equate.IsWord ? null : equate.Value)
                );
        }
    }

    private Rank RankOf(ProgramMap program, bool isLabel) =>
        (isLabel, IsInCore(program), program.IsStandard) switch
        {
            _ when program.Name == home => Rank.AtHome,
            (true, true, _) => Rank.LabelInCore,
            (true, false, false) => Rank.UsersLabel,
            (true, false, true) => Rank.StandardLabel,
            (false, true, false) => Rank.UsersEquateInCore,
            (false, false, false) => Rank.UsersEquate,
            (false, true, true) => Rank.StandardEquateInCore,
            (false, false, true) => Rank.StandardEquate,
        };

    private bool IsInCore(ProgramMap program) =>
        simulation.Boss.Residents.Any(resident => resident.Name == program.Name);

    /// <param name="Location">Null for a number that is no address.</param>
    /// <param name="Number">Set for an equate that its program uses as a number.</param>
    internal sealed record Meaning(string Program, Location? Location, long? Number);
}
