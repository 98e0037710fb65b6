namespace BossActors.Host.Engine;

/// <summary>
/// A word of core: a fixed address, or one in a program, which follows the program wherever it is loaded.
/// </summary>
/// <param name="Address">For a program, as it was assembled.</param>
internal sealed record Location(string? Program, Address Address)
{
    /// <summary>
    /// Reads what <see cref="Symbols.Parse"/> does, and also the labels of programs that are still on the system tape.
    /// </summary>
    /// <remarks>Of several programs with a label, one in core comes first, and a standard symbiont last.</remarks>
    public static Location Parse(string text, Simulation simulation)
    {
        var parts = text.ToUpperInvariant().Split('+', 2);
        var (name, label) = parts[0].Split(':', 2) is [var before, var after] ? (before, after) : (null, parts[0]);
        var owners = simulation
            .Operator.Programs.Where(program =>
                (name ?? program.Name) == program.Name && program.Code.Labels.ContainsKey(label)
            )
            .ToList();
        var inCore = owners.FindAll(program =>
            simulation.Boss.Residents.Any(resident => resident.Name == program.Name)
        );
        var isSupervisors =
            name is null
            && inCore.Count == 0
            && SupervisorNames.For(simulation.Scenario.Installation).ContainsKey(label);
        var usersOwn = owners.FindAll(program =>
            ProgramFile.StandardSymbionts().All(standard => standard.Name != program.Place.File)
        );
        return (
            inCore.Count > 0 ? inCore
            : usersOwn.Count > 0 ? usersOwn
            : owners
        ) switch
        {
            _ when owners.Count == 0 || isSupervisors => new(null, new Symbols(simulation).Parse(text)),
            [var only] => new(only.Name, only.Code.Labels[label] + (parts is [_, var more] ? Offset(more) : 0)),
            var several => throw new InputException(
                $"several programs have the label {label}: write {string.Join(" or ", several.Select(program => $"{program.Name}:{label}"))}"
            ),
        };

        static int Offset(string words) =>
            Octal.ParseDecimal(words) is { } count and < Core.Largest
                ? count
                : throw new InputException($"'{words}' is not a number of words");
    }

    /// <summary>Where it is now, or null while its program is not in core.</summary>
    public Address? In(Boss boss)
    {
        if (Program is null)
            return Address;
        var resident =
            boss.View.Principal is { } principal && principal.Name == Program && !boss.View.PrincipalIsDumped
                ? principal
                : null;
        for (var i = 0; resident is null && i < boss.View.Symbionts.Count; i++)
            resident = boss.View.Symbionts[i].Name == Program ? boss.View.Symbionts[i] : null;
        return Address + resident?.First - resident?.AssembledAt;
    }
}
