namespace BossActors.Host.Scenarios;

/// <summary>
/// Something that a person did at the console: a line of the operator's script, with its simulated time and the files
/// that it names.
/// </summary>
/// <param name="Files">By their keys among <see cref="InputFiles"/>.</param>
internal sealed record OutsideEvent(Micros Time, string Line, IReadOnlyDictionary<string, byte[]> Files)
{
    public const string EndLine = "end";

    public static readonly Place Place = new("by hand");

    public static OutsideEvent End(Micros time) => new(time, EndLine, ImmutableDictionary<string, byte[]>.Empty);

    /// <summary>Reads a line as it would be read next in a scenario.</summary>
    /// <param name="files">Where the files that it names come from. Those that it reads stay there.</param>
    public static Order Parse(string line, Scenario scenario, InputFiles files, Action<string> warn)
    {
        var programs = scenario
            .Script.Select(order => (order as Order.At)?.Order ?? order)
            .OfType<Order.Assemble>()
            .LastOrDefault()
            ?.Programs
            ?? scenario.Programs;
        var reader = new ScriptReader(
            files,
            ScenarioReader.MediaOf(scenario, files, warn),
            scenario.Installation,
            scenario.Symbols,
            programs
        );
        var order = reader.Parse(new(Place, line), new(Place, "", 0))
            ?? throw new InputException(Place, "the line is empty");
        foreach (var warning in (order as Order.Assemble)?.Programs[^1].Code.Warnings ?? [])
            warn(warning);
        return order;
    }

    /// <summary>The scenario with this happening in it. Its source is left as it is.</summary>
    public Scenario AddTo(Scenario scenario)
    {
        List<string> warnings = [];
        var order = Parse(Line, scenario, new(diskGeneration: null, Files), warnings.Add);
        return AddTo(scenario, order).WithWarnings(warnings);
    }

    /// <summary>The same, for a line that has been read already.</summary>
    public Scenario AddTo(Scenario scenario, Order order) =>
        scenario with
        {
            Script = scenario.Script.Add(new Order.At(Time, order) { Event = this }),
        };
}
