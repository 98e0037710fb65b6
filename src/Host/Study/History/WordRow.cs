using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A row of words of core. One that is in a program goes wherever the program does.</summary>
internal sealed record WordRow(Location First, int Count)
{
    /// <summary>Reads a place, or two with <c>-</c> or <c>..</c> between them.</summary>
    public static WordRow Parse(string text, Simulation simulation)
    {
        var ends = text.Split(["..", "-"], 2, StringSplitOptions.TrimEntries);
        if (ends.Contains(""))
            throw new InputException($"'{text}' is not a place such as COUNT, SORT:KEY+2, 4731 or CARD-CARD+19");
        var first = Location.Parse(ends[0], simulation);
        var last = Location.Parse(ends[^1], simulation);
        if (first.Program != last.Program)
            throw new InputException($"the two ends of '{text}' must both be in one program, or both be addresses");
        if (last.Address < first.Address)
            throw new InputException($"'{text}' ends before it starts");
        var top = simulation.Machine.Core.Size - 1;
        if (last.Address > top)
            throw new InputException($"'{text}' is outside core, which ends at {Octal.Address(top)}");
        return new(first, last.Address - first.Address + 1);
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
