namespace BossActors.Host.Scenarios;

/// <summary>Reads the files that a scenario names: its programs, reels, deck and script.</summary>
internal static class ScenarioReader
{
    /// <summary>Each adds one part to a scenario, and may need the parts before it.</summary>
    public static readonly ImmutableArray<Func<Scenario, Scenario>> Parts =
    [
        WithPrograms,
        WithTasks,
        WithClaims,
        WithTapes,
        WithDeck,
        WithReels,
        WithScript,
        WithEvents,
    ];

    private static readonly string[] NamingData = ["reader.deck", "tapes", "reels"];

    public static Scenario Read(ScenarioSource source, int model)
    {
        var settings = new ScenarioSettings(source);
        var bare = new Scenario(source, settings.Values, model).WithWarnings(settings.Warnings);
        var scenario = Parts.Aggregate(bare, (before, add) => add(before));
        return scenario.WithWarnings([
            .. ProgramsOf(scenario).SelectMany(program => program.Code.Warnings),
            .. ScenarioSymbols.Unused(scenario.Symbols, [.. ProgramsOf(scenario)]),
            .. new ScriptCheck(scenario).Warnings(),
            .. new UnusedSettings(source, settings).In(scenario, LinesOf(scenario).Variables),
        ]);
    }

    /// <summary>What the script does, whether in its turn or at a time.</summary>
    public static IEnumerable<Order> DeedsOf(Scenario scenario) =>
        scenario.Script.Select(order => (order as Order.At)?.Order ?? order);

    /// <summary>The programs on the system tape at the start, and those that the script assembles.</summary>
    public static IEnumerable<ProgramFile> ProgramsOf(Scenario scenario) =>
        scenario.Programs.Concat(DeedsOf(scenario).OfType<Order.Assemble>().Select(order => order.Programs[^1]));

    /// <summary>
    /// Whether those are all the programs that the run can have, because it is given no system tape.
    /// </summary>
    public static bool KnowsPrograms(Scenario scenario) =>
        scenario.Settings.Find("tapes.0") is null
        && !DeedsOf(scenario).Any(order => order is Order.Mount { Unit: 0 } or Order.Fetch { Unit: 0 });

    public static MediaReader MediaOf(Scenario scenario, InputFiles files, Action<string> warn) =>
        new(files, new(scenario.Settings["reader.strict"].Flag, warn));

    public static Scenario WithClaims(Scenario scenario) => scenario with { Claims = Claims.Read(scenario) };

    private static Scenario WithPrograms(Scenario scenario)
    {
        var sources = scenario.Settings["programs"].Items.Select(scenario.Source.Files.Read);
        return scenario with
        {
            Programs = SystemTape.Assemble(scenario.Installation, sources, scenario.Model, scenario.Symbols),
        };
    }

    private static Scenario WithTasks(Scenario scenario)
    {
        if (scenario.Workload is not { } workload)
            return scenario;
        if (scenario.Settings.Find("tapes.0") is { } given)
            throw given.Error("the tasks go on the system tape, so a scenario that has tasks cannot give its own");
        var program = WorkloadProgram.Assemble(workload, scenario, scenario.Programs);
        var withProgram = scenario with { Programs = scenario.Programs.Add(program) };
        return withProgram.WithWarnings(WorkloadReader.Warnings(workload, scenario.Settings));
    }

    private static Scenario WithTapes(Scenario scenario) => WithMedia(scenario, media =>
        {
            var settings = scenario.Settings;
            var tapes = new Reel?[DeviceId.TapeUnits];
            foreach (var (unit, reel) in settings["tapes"].Object.Fields)
            {
                if (Octal.ParseDecimal(unit) is not ({ } number and < DeviceId.TapeUnits))
                    throw reel.Error("tape units are numbered from 0 to 15");
                tapes[number] = media.Reel(reel, withRing: number != 0);
            }

            if (tapes[0] is not null && !settings["programs"].Items.IsEmpty)
                throw settings["programs"]
                    .Error("these cannot go on the system tape, because tapes.0 already gives one");
            tapes[0] ??= new(TapeFile.Of(SystemTape.Write(scenario.Installation, scenario.Programs)), HasRing: false);
            return scenario with { Tapes = [.. tapes.Select(reel => reel ?? Reel.Blank)] };
        });

    private static Scenario WithDeck(Scenario scenario) => WithMedia(scenario, media =>
        {
            var files = scenario.Settings["reader.deck"].Items;
            var deck = files.Aggregate(Medium.Empty, (all, file) => all.Then(media.Deck(file)));
            return scenario with { Deck = MediaReader.Repeat(deck, scenario.Settings["reader.repeat"]) };
        });

    private static Scenario WithReels(Scenario scenario) =>
        WithMedia(scenario, media => scenario with { Reels = media.Library(scenario.Settings["reels"].Object) });

    private static Scenario WithScript(Scenario scenario) => WithMedia(scenario, media =>
        {
            var source = scenario.Source;
            var reader = new ScriptReader(
                source.Files,
                media,
                scenario.Installation,
                scenario.Symbols,
                scenario.Programs
            );
            var read = scenario with { Script = reader.Read(LinesOf(scenario), DataOf(scenario)) };

            // An empty file is a valid scenario or script, but far more likely to be a mistake.
            if (source.ByHand)
                return read;
            if (read.Script.IsEmpty)
                return RunsNothing(read, "the operator's script is empty");
            return FirstProgram(scenario) is null && scenario.Workload is null && read.HasDefaultScript
                ? RunsNothing(read, "there is no principal program and no operator's script")
                : read;
        });

    private static string? FirstProgram(Scenario scenario) =>
        scenario.Programs.FirstOrDefault(program => !program.Preamble.IsSymbiont)?.Name;

    private static IEnumerable<byte[]> DataOf(Scenario scenario) =>
        NamingData
            .SelectMany(key => scenario.Settings[key].AndWithin())
            .OfType<TextSetting>()
            .Select(scenario.Source.Files.Kept)
            .OfType<byte[]>();

    private static ScriptLines LinesOf(Scenario scenario) =>
        new(scenario.Settings, scenario.Source.Files, DefaultScript.For(FirstProgram(scenario), scenario.Workload));

    private static Scenario WithEvents(Scenario scenario) =>
        scenario.Source.Events.Aggregate(scenario, (before, happened) => happened.AddTo(before));

    private static Scenario RunsNothing(Scenario scenario, string why) =>
        scenario.WithWarnings([$"{scenario.Source.Path}: nothing will be run, because {why}"]);

    /// <summary>Reads a part that has decks or reels, and adds the warnings about their text.</summary>
    private static Scenario WithMedia(Scenario scenario, Func<MediaReader, Scenario> read)
    {
        List<string> warnings = [];
        var result = read(MediaOf(scenario, scenario.Source.Files, warnings.Add));
        return result.WithWarnings(warnings);
    }
}
