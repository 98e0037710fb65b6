using System.Text.Json.Nodes;
using BossActors.Host.Engine;
using BossActors.Host.Live;

namespace BossActors.Host.DebugAdapter;

/// <summary>Shows registers and labelled words as variables, and the values of formulas.</summary>
internal sealed class ClientVariables(LiveSession session, Handles<Activity> frames)
{
    /// <summary>So many words of a longer area are shown as text beside its name.</summary>
    private const int WordsInSummary = 8;

    private readonly Handles<Func<IEnumerable<Variable>>> groups = new("group of variables");

    private Simulation Simulation => session.Travel.Simulation;

    public void Forget() => groups.Forget();

    public object Scopes(Fields arguments)
    {
        var activity = frames[arguments.Number("frameId") ?? throw Fields.Missing("frameId")];
        List<object> scopes = [];
        if (activity.Registers is { } cpu)
            scopes.Add(Scope("Registers", "registers", () => Registers(cpu)));
        if (LoadedProgram.All(Simulation).FirstOrDefault(each => each.Resident.Name == activity.Program) is { } program)
            scopes.Add(Scope($"Words of {activity.Program}", "locals", () => Words(program)));
        return new { scopes };
    }

    public object Variables(Fields arguments)
    {
        var all = groups[arguments.Number("variablesReference") ?? throw Fields.Missing("variablesReference")]();
        var filter = arguments.Text("filter");
        var count = arguments.Number("count") is > 0 and { } most ? most : int.MaxValue;
        var shown = all.Where(variable => filter is null || (filter == "indexed") == variable.IsIndexed)
            .Skip(arguments.Number("start") ?? 0)
            .Take(count);
        return new { Variables = shown.Select(Describe).ToList() };
    }

    /// <summary>The value of a formula, with the names and the registers of the request's stack frame.</summary>
    public string Evaluate(string text, Fields arguments)
    {
        var activity = ActivityIn(arguments);
        var formula = FormulaReader.Read(text, Simulation, activity.Program);
        return formula.Show(Simulation.Boss, activity.Registers ?? Simulation.Machine.Cpu);
    }

    /// <summary>Answers <c>dataBreakpointInfo</c>. The answer's id must be there even if it is null.</summary>
    public JsonObject DataInfo(Fields arguments)
    {
        var name = arguments.Text("name") ?? throw Fields.Missing("name");
        try
        {
            var id = arguments.Number("variablesReference") is > 0 and { } group
                ? groups[group]().FirstOrDefault(variable => variable.Name == name)?.DataId
                : DataIdOf(name.Trim(), ActivityIn(arguments));
            var isRegister = (id ?? throw new InputException($"{name} cannot be watched")).StartsWith(
                ClientBreakpoints.RegisterPrefix,
                StringComparison.Ordinal
            );
            return new()
            {
                ["dataId"] = id,
                ["description"] = id,
                ["accessTypes"] = isRegister ? new JsonArray("write") : new JsonArray("read", "write", "readWrite"),
                ["canPersist"] = true,
            };
        }
        catch (InputException error)
        {
            return new() { ["dataId"] = null, ["description"] = error.Message };
        }
    }

    private static IEnumerable<Variable> Registers(Cpu cpu) =>
        [
            .. Register.All.Select(register => new Variable(
                register.Name,
                register.Show(cpu),
                register.Name,
                ClientBreakpoints.RegisterPrefix + register.Name
            )),
            new(Register.Counter.Name, Register.Counter.Show(cpu), Register.Counter.Name),
            new("Comparison", cpu.Comparison.ToString().ToLowerInvariant()),
            new("Sense", MachineDump.SenseOf(cpu)),
            new("Interrupts", cpu.InterruptsPrevented ? "prevented" : "allowed"),
        ];

    private Activity ActivityIn(Fields arguments) =>
        arguments.Number("frameId") is { } frame ? frames[frame] : Backtrace.Stack(Simulation)[0];

    /// <summary>
    /// An id outlives the stack frame, so it names the frame's program if the word is one of that program's.
    /// </summary>
    private string DataIdOf(string place, Activity activity)
    {
        var reader = new BreakpointReader(Simulation);
        if (reader.IsRegister(place))
            return ClientBreakpoints.RegisterPrefix + place.ToUpperInvariant();
        var own = $"{activity.Program}:{place.ToUpperInvariant()}";
        var id = new PlaceReader(Simulation).MeaningOf(own.Split('+', '.')[0]) is null ? place : own;

        // This refuses what is no place.
        reader.Watch(id, WatchKind.Write, null);
        return id;
    }

    private object Scope(string name, string presentationHint, Func<IEnumerable<Variable>> variables) =>
        new
        {
            name,
            presentationHint,
            VariablesReference = groups.Add(variables),
            Expensive = false,
        };

    private IEnumerable<Variable> Words(LoadedProgram program) =>
        LabelledWords
            .Of(program, Simulation.Boss)
            .Select(words => Area(words, $"{program.Resident.Name}:{words.Name}"));

    private Variable Area(LabelledWords words, string place)
    {
        var core = Simulation.Machine.Core;
        if (words.Count == 1)
            return new(words.Name, WordText.Full(core[words.First]), place, place);
        var text = CharacterSet.Decode(core.Read(words.First, Math.Min(words.Count, WordsInSummary)));
        var range = $"{place}{BreakpointReader.Through}{place}+{words.Count - 1}";
        return new(
            words.Name,
            $"{words.Count} words  '{text}'{(words.Count > WordsInSummary ? "…" : "")}",
            place,
            range
        )
        {
            Parts = (words.Count, () => Enumerable.Range(0, words.Count).Select(Part)),
        };

        Variable Part(int i) =>
            new($"+{i}", WordText.Full(core[words.First + i]), $"{place}+{i}", $"{place}+{i}") { IsIndexed = true };
    }

    private object Describe(Variable variable) =>
        new
        {
            variable.Name,
            variable.Value,
            EvaluateName = variable.Formula,
            VariablesReference = variable.Parts is { } parts ? groups.Add(parts.Read) : 0,
            IndexedVariables = variable.Parts?.Count,
        };

    private sealed record Variable(string Name, string Value, string? Formula = null, string? DataId = null)
    {
        public (int Count, Func<IEnumerable<Variable>> Read)? Parts { get; init; }

        public bool IsIndexed { get; init; }
    }
}
