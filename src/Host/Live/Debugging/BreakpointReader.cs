using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>Makes breakpoints from what a person has written. A condition may be null, for none.</summary>
internal sealed class BreakpointReader(Simulation simulation)
{
    /// <summary>What stands between the first and the last of several words.</summary>
    public const string Through = "..";

    private static readonly Dictionary<string, SupervisorEvent> Events = Enum.GetValues<SupervisorEvent>()
        .ToDictionary(kind => kind.ToString().ToLowerInvariant());

    private readonly PlaceReader places = new(simulation);

    public static Breakpoint On(string name, string containing)
    {
        if (Events.TryGetValue(name, out var kind))
            return new Breakpoint.On($"break on {name} {containing}".TrimEnd(), kind, containing);
        throw new InputException(
            $"'{name}' is not one of the events {string.Join(", ", Events.Keys)}{Suggestion.For(name, Events.Keys)}"
        );
    }

    public Breakpoint At(string place, string? condition)
    {
        if (places.LineOf(place, instruction: true) is var (program, line))
            return AtLine(program, line.Number, condition);
        var location = places.Read(place);
        return If(new Breakpoint.At($"break {place.ToUpperInvariant()}", location), condition, location.Program);
    }

    /// <summary>Stops at the first instruction at or after a line.</summary>
    public Breakpoint AtLine(ProgramMap program, int number, string? condition)
    {
        var line = PlaceReader.LineFrom(program, number, instruction: true);
        var text = $"break {Path.GetFileName(line.Source.Place.File)}:{line.Number}";
        var isShared = program.LinesAt(line.Address).Count(other => other.Kind != LineKind.Reserved) > 1;
        var breakpoint = new Breakpoint.At(text, program.Locate(line.Address))
        {
            Line = line.Number,
            Instruction = isShared ? line.Words[0] : null,
        };
        return If(breakpoint, condition, program.Name);
    }

    /// <summary>Whether a text names a register. A program's own name for a word comes first.</summary>
    public bool IsRegister(string what) => Register.Named(what) is not null && places.MeaningOf(what) is null;

    /// <param name="what">A place, <c>FIRST..LAST</c>, or a register.</param>
    public Breakpoint Watch(string what, WatchKind kind, string? condition)
    {
        if (IsRegister(what))
        {
            return kind is WatchKind.Write or WatchKind.Change
                ? WatchRegister(what, condition)
                : throw new InputException(
                    $"a register is watched only for changes: write watch {what.ToUpperInvariant()}"
                );
        }

        var (first, count) = places.ReadRow(what);
        var name = what.Replace(Through, "", StringComparison.Ordinal).Contains('.') ? what : what.ToUpperInvariant();
        var text = kind == WatchKind.Write ? $"watch {name}" : $"watch {kind.ToString().ToLowerInvariant()} {name}";
        var watch = new Breakpoint.Watch(text, name, first, count, kind);
        return If(watch, condition, first.Program);
    }

    public Breakpoint WatchRegister(string name, string? condition)
    {
        var register = Register.Named(name)
            ?? throw new InputException($"'{name}' is not one of the registers AR8, AR4, AR2, AR1 and X1 to X15");
        return If(new Breakpoint.RegisterWatch($"watch {register.Name}", register), condition, home: null);
    }

    private Breakpoint If(Breakpoint breakpoint, string? condition, string? home) =>
        condition is null
            ? breakpoint
            : breakpoint with
            {
                Text = $"{breakpoint.Text} if {condition.Trim().ToUpperInvariant()}",
                Condition = FormulaReader.Read(condition, simulation, home),
            };
}
