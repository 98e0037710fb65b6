namespace BossActors.Host.Scenarios;

/// <summary>A word of core that a scenario names. It follows its program when that is moved.</summary>
/// <param name="Program">Null for an octal address or a name of the supervisor's.</param>
/// <param name="Address">As it was assembled.</param>
internal sealed record NamedWord(string Name, string? Program, Address Address)
{
    /// <summary>
    /// Reads <c>LABEL</c>, <c>PROGRAM:LABEL</c> or an octal address, with <c>+n</c> after it if wanted.
    /// </summary>
    public static NamedWord Parse(string text, Scenario scenario, Setting setting)
    {
        var name = text.Trim().ToUpperInvariant();
        var parts = name.Split('+', 2, StringSplitOptions.TrimEntries);
        var offset = parts is [_, var more]
            ? Octal.ParseDecimal(more) ?? throw setting.Error($"'{more}' is not a number of words")
            : 0;
        if (Octal.Parse(parts[0]) is { } octal and < Core.Largest)
            return new(name, null, octal + offset);

        var owner = parts[0].Contains(':') ? parts[0].Split(':')[0] : null;
        var label = parts[0].Split(':')[^1];
        var programs = scenario
            .Programs.Where(program => owner is null ? !IsStandard(program) : program.Name == owner)
            .ToList();
        var known = programs
            .SelectMany(program => NamesIn(program).Select(word => word with { Program = program.Name }))
            .ToList();
        var found = known.FindAll(word => word.Name == label);

        // Two programs may have one name for a word that is outside both.
        if (
            found is [var first, ..]
            && found.TrueForAll(word =>
                word == first || (word.Address == first.Address && word.Address < ExecutiveMap.DispatcherArea)
            )
        )
            return first with { Name = name, Address = first.Address + offset };
        if (found.Count > 0)
            throw setting.Error(
                $"several programs have {label}: write {string.Join(" or ", found.Select(word => $"{word.Program}:{label}"))}"
            );
        return owner is null && SupervisorNames.For(scenario.Installation).TryGetValue(label, out var address)
            ? new(name, null, address + offset)
            : throw setting.Error(
                $"'{parts[0]}' is not a label of a program, or an octal address{Suggestion.For(label, known.Select(word => word.Name))}"
            );
    }

    /// <summary>Where it is now, or null if its program is not in core.</summary>
    public Address? In(Boss boss)
    {
        if (Program is null)
            return Address;
        foreach (var resident in boss.View.InCore)
        {
            if (resident.Name != Program)
                continue;
            var moved = Address + resident.First - resident.AssembledAt;
            return resident.Holds(moved) ? moved : Address;
        }

        return null;
    }

    /// <summary>The names that the scenario's own programs give to words of the executive.</summary>
    public static IEnumerable<NamedWord> InExecutive(Scenario scenario) =>
        scenario
            .Programs.Where(program => !IsStandard(program))
            .SelectMany(NamesIn)
            .Where(word => word.Address >= ExecutiveMap.TypeInTable && word.Address < ExecutiveMap.BlockBuffer);

    private static bool IsStandard(ProgramFile program) =>
        ProgramFile.StandardSymbionts().Any(standard => standard.Name == program.Place.File);

    /// <summary>Its labels and its equates.</summary>
    private static IEnumerable<NamedWord> NamesIn(ProgramFile program) =>
        program
            .Code.Listing.Where(line => line.Address is not null && line.Source.Place.Line > 0)
            .Select(line => new NamedWord(Statement.Parse(line.Source).Label, null, line.Address ?? 0))
            .Where(word => word.Name.Length > 0);
}
