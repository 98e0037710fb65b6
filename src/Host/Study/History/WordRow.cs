using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A row of words of core. One that is in a program goes wherever the program does.</summary>
internal sealed record WordRow(Location First, int Count)
{
    public static WordRow Parse(string text, Simulation simulation)
    {
        var places = new PlaceReader(simulation);
        if (Register.Named(text) is not null && places.MeaningOf(text) is null)
            throw new InputException($"{text} is a register, and only core has a history; origin and watch take one");
        var (first, count) = places.ReadRow(text);
        return new(first, count);
    }

    /// <summary>
    /// Where it starts now, or null if its program has no place in core. A program has one from when its loading begins,
    /// and keeps it while it is on the dump tape.
    /// </summary>
    public Address? In(Boss boss)
    {
        if (First.Program is null)
            return First.Address;
        var view = boss.View;
        var program = IsItsProgram(view.Principal) ? view.Principal : null;
        for (var i = 0; program is null && i < view.Symbionts.Count; i++)
            program = IsItsProgram(view.Symbionts[i]) ? view.Symbionts[i] : null;
        if (program is null && IsItsProgram(view.Loading))
            program = view.Loading;
        return First.Address + program?.First - program?.AssembledAt;
    }

    private bool IsItsProgram(Resident? program) => program?.Name == First.Program;
}
