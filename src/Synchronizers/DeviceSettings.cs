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
    double Jitter)
{
    public Quirks Quirks { get; init; }

    /// <summary>Each channel, with the least latency that its devices promise.</summary>
    public ImmutableArray<ChannelWiring> Wiring =>
    [
        new(ChannelNumber.TapeWrite, ChannelKind.TapeWrite, Tape.LeastLatency),
        new(ChannelNumber.TapeRead, ChannelKind.TapeRead, Tape.LeastLatency),
        new(Reader.Channel, ChannelKind.Reader, Reader.Cycle - Reader.Window),
        new(Punch.Channel, ChannelKind.Punch, Punch.Cycle),
        new(Printer.Channel, ChannelKind.Printer, Printer.Cycle),
        new(ChannelNumber.Typewriter, ChannelKind.Typewriter, CharacterTime),
    ];
}

/// <param name="RewindTime">For a standard reel of 3,600 feet.</param>
internal sealed record TapeSettings(Micros WordTime, Micros NonStopGap, Micros StartStopGap, int Feet, Micros RewindTime)
{
    public Micros LeastLatency => Math.Min(NonStopGap, StartStopGap);
}

/// <param name="Window">How long after one cycle ends the function for the next may come.</param>
internal sealed record ReaderSettings(int Channel, Micros Cycle, Micros Window);

internal sealed record PunchSettings(int Channel, Micros Cycle, bool ColumnBinary);

/// <param name="SkipTime">For each line advanced after the first.</param>
internal sealed record PrinterSettings(int Channel, Micros Cycle, Micros SkipTime, int PageLines);
