namespace BossActors.Host;

/// <summary>A scenario, checked and ready to run: its programs are assembled, and its decks and reels read.</summary>
/// <param name="Reels">The reels that the attendant can fetch, by their stickers, such as <c>MASTER-01</c>.</param>
/// <param name="HandlingTime">How long the attendant takes, or null if there is none.</param>
internal sealed record Scenario(
    ScenarioSource Source,
    MachineSettings Machine,
    DeviceSettings Devices,
    BossSettings Boss,
    Installation Installation,
    ImmutableArray<ProgramFile> Programs,
    Medium Deck,
    ImmutableArray<Reel> Tapes,
    ImmutableDictionary<string, Reel> Reels,
    ImmutableArray<Order> Script,
    Micros? HandlingTime,
    Micros Limit,
    Micros CheckpointInterval,
    Placement Placement,
    ImmutableArray<string> Warnings)
{
    public string Name => NameOf(Source);

    /// <summary>What to call a scenario: its folder's name if its file has the usual one.</summary>
    public static string NameOf(ScenarioSource source) => source.Path.Replace('\\', '/').Split('/') is [.., { Length: > 0 } folder and not ("." or ".."), "scenario.conf"]
        ? folder
        : Path.GetFileNameWithoutExtension(source.Path);

    public static Scenario Read(ScenarioSource source)
    {
        var settings = source.Settings();
        List<string> warnings = [];
        var media = new MediaReader(source.Files, new(settings["reader.strict"].Flag, warning => warnings.Add(warning)));
        var devices = HardwareReader.Devices(settings);
        var installation = HardwareReader.Installation(settings, devices);
        var programs = SystemTape.Assemble(installation, settings["programs"].Items.Select(source.Files.Read));

        var tapes = new Reel?[DeviceId.TapeUnits];
        foreach (var (unit, reel) in settings["tapes"].Object.Fields)
        {
            var number = Octal.ParseDecimal(unit) is { } known and < DeviceId.TapeUnits ? known : throw reel.Error("tape units are numbered from 0 to 15");
            tapes[number] = media.Reel(reel, withRing: number != 0);
        }

        if (tapes[0] is not null && !settings["programs"].Items.IsEmpty)
            throw settings["programs"].Error("these cannot go on the system tape, because tapes.0 already gives one");
        tapes[0] ??= new(TapeFile.Of(SystemTape.Write(installation, programs)), HasRing: false);

        var deck = settings["reader.deck"].Items.Aggregate(Medium.Empty, (all, file) => all.Then(media.Deck(file)));
        var firstProgram = programs.FirstOrDefault(program => !program.Preamble.IsSymbiont)?.Name;
        var script = new ScriptReader(source.Files, media, installation, programs).Read(settings, firstProgram);

        // An empty file is a valid scenario or script, but far more likely to be a mistake.
        if (!source.ByHand && (script.IsEmpty || (firstProgram is null && settings["operator"].Origin.Generation < 0)))
            warnings.Add($"{source.Path}: nothing will be run, because {(script.IsEmpty ? "the operator's script is empty" : "there is no principal program and no operator's script")}");
        var scenario = new Scenario(
            source,
            new(settings["core"].Number(Core.Smallest, Core.Largest), devices.Wiring, devices.Faults, devices.Seed),
            devices,
            DispatchReader.Read(settings, source.Files),
            installation,
            programs,
            MediaReader.Repeat(deck, settings["reader.repeat"]),
            [.. tapes.Select(reel => reel ?? Reel.Blank)],
            media.Library(settings["reels"].Object),
            script,
            settings["attendant.enabled"].Flag ? settings["attendant.handling-time"].Time() : null,
            settings["limit"].Time(least: 1),
            settings["checkpoint-interval"].Time(least: Duration.Second),
            Placement.Read(settings["placement"].Object),
            [.. warnings.Distinct()]);
        return source.Events.Aggregate(scenario, (before, happened) => happened.AddTo(before));
    }
}
