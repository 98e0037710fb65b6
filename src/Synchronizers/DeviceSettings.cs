namespace BossActors.Synchronizers;

/// <summary>The rates and channels of the devices, and what is to go wrong with them.</summary>
/// <param name="Jitter">Each function takes up to this fraction longer, at random.</param>
internal sealed record DeviceSettings(
    TapeSettings Tape,
    ReaderSettings Reader,
    PunchSettings Punch,
    PrinterSettings Printer,
    Micros CharacterTime,
    ImmutableArray<Fault> Faults,
    long Seed,
    double Jitter
)
{
    public Quirks Quirks { get; init; }

    /// <summary>The channel of each added device that the machine has, by its name.</summary>
    public ImmutableDictionary<string, int> AddedChannels { get; init; } = [];

    /// <summary>Each channel, with the least latency that its devices promise.</summary>
    public ImmutableArray<ChannelWiring> Wiring => [.. DeviceTypes.All.SelectMany(type => type.Wire(this))];

    /// <summary>The channel of each synchronizer, by its name.</summary>
    public IEnumerable<(string Name, ChannelWiring Wire)> Synchronizers =>
        DeviceTypes.All.SelectMany(type => type.SynchronizerNames.Zip(type.Wire(this)));

    public bool Has(DeviceId device) => !device.IsAdded || AddedChannels.ContainsKey(device.Name);
}

/// <param name="RewindTime">For a standard reel of 3,600 feet.</param>
internal sealed record TapeSettings(
    Micros WordTime,
    Micros NonStopGap,
    Micros StartStopGap,
    int Feet,
    Micros RewindTime
)
{
    public Micros LeastLatency => Math.Min(NonStopGap, StartStopGap);
}

/// <param name="Window">How long after one cycle ends the function for the next may come.</param>
internal sealed record ReaderSettings(int Channel, Micros Cycle, Micros Window);

internal sealed record PunchSettings(int Channel, Micros Cycle, bool ColumnBinary);

/// <param name="SkipTime">For each line advanced after the first.</param>
internal sealed record PrinterSettings(int Channel, Micros Cycle, Micros SkipTime, int PageLines);
