namespace BossActors.Host.Scenarios;

/// <summary>A scenario, checked and ready to run: its programs are assembled, and its decks and reels read.</summary>
internal sealed record Scenario
{
    /// <summary>A scenario that has its settings, and as yet no programs, media or script.</summary>
    public Scenario(ScenarioSource source, ObjectSetting settings, int model)
    {
        Source = source;
        Settings = settings;
        Model = model;
        var quirks = Processor.Model.QuirksOf(model);
        Devices = HardwareReader.Devices(settings) with { Quirks = quirks };
        if (!settings["tasks"].Object.Fields.IsEmpty)
            Devices = HardwareReader.WithArrivalClock(Devices);
        Installation = HardwareReader.Installation(settings, Devices);
        var coreSize = settings["core"].Number(Core.Smallest, Core.Largest);
        Machine = new(coreSize, Devices.Wiring, Devices.Faults, Devices.Seed)
        {
            Quirks = quirks,
            Schedule = ScheduleText.Read(settings["schedule"], Devices),
            IsFreeOfOverheads = !settings["dispatch.overheads"].Flag,
        };
        Boss = DispatchReader.Read(
            settings,
            source.Files,
            WorkloadReader.Read(settings, source.Files, Devices, Installation.Dispatchers)
        );
        HandlingTime = settings["attendant.enabled"].Flag ? settings["attendant.handling-time"].Time() : null;
        Limit = settings["limit"].Time(least: 1);

        // The usual limit is for a run that has gone wrong, and must not cut a long workload short.
        if (settings["limit"].Origin.Generation < 0 && Workload is { } workload)
            Limit += (Micros)Math.Min(Duration.Longest, workload.LastArrivalBound * Math.Max(1, workload.Load));
        CheckpointInterval = settings["checkpoint-interval"].Time(least: Duration.Second);
        Symbols = ScenarioSymbols.Read(settings);
        Placement = Placement.Read(settings["placement"].Object);
    }

    public ScenarioSource Source { get; init; }

    /// <summary>Every key, with the defaults and the substitutions filled in.</summary>
    public ObjectSetting Settings { get; }

    /// <summary>The version of the simulation's behaviour that it runs under.</summary>
    public int Model { get; }

    public MachineSettings Machine { get; init; }

    public DeviceSettings Devices { get; init; }

    public BossSettings Boss { get; init; }

    public Installation Installation { get; }

    /// <summary>What it defines for its own programs.</summary>
    public ImmutableArray<GivenSymbol> Symbols { get; }

    /// <summary>How long the attendant takes, or null if there is none.</summary>
    public Micros? HandlingTime { get; }

    public Micros Limit { get; init; }

    public Micros CheckpointInterval { get; init; }

    public Placement Placement { get; init; }

    public ImmutableArray<ProgramFile> Programs { get; init; } = [];

    public Medium Deck { get; init; } = Medium.Empty;

    /// <summary>The reel on each unit at the start.</summary>
    public ImmutableArray<Reel> Tapes { get; init; } = [.. Enumerable.Repeat(Reel.Blank, DeviceId.TapeUnits)];

    /// <summary>The reels that the attendant can fetch, by their stickers, such as <c>MASTER-01</c>.</summary>
    public ImmutableDictionary<string, Reel> Reels { get; init; } = [];

    public Claims Claims { get; init; } = Claims.None;

    public ImmutableArray<Order> Script { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Null if it has no tasks.</summary>
    public Workload? Workload => Boss.Scheduling.Workload;

    public string Name => Source.Name;

    /// <summary>Whether it names an assembly with the user's own policies.</summary>
    public bool HasOwnCode => Settings["dispatch.assembly"].Text.Length > 0;

    /// <summary>
    /// Whether the scenario gives no script, so that the operator only boots and calls its first program.
    /// </summary>
    public bool HasDefaultScript => Settings["operator"].Origin.Generation < 0;

    /// <summary>What was done by hand, as timed lines.</summary>
    public IEnumerable<Order.At> DoneByHand => Script.OfType<Order.At>().Where(at => at.Event is not null);

    public static Scenario Read(ScenarioSource source, int model = Processor.Model.Present) =>
        ScenarioReader.Read(source, model);

    public Scenario WithWarnings(IEnumerable<string> more) => this with { Warnings = [.. Warnings.Union(more)] };

    /// <summary>
    /// The scenario for a person who takes over at an instant: what was done by hand after it is left out.
    /// </summary>
    public Scenario TakenOverAt(Micros time)
    {
        bool IsLater(Order order) =>
            order is Order.At { Event: not null } at && (at.Time > time || at.Order is Order.End);

        return this with
        {
            Source = Source with { ByHand = true, Events = [] },
            Script = Script.RemoveAll(IsLater),
        };
    }
}
