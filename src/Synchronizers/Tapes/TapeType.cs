namespace BossActors.Synchronizers;

/// <summary>The 16 tape drives, which share a write and a read synchronizer.</summary>
internal sealed class TapeType : DeviceType
{
    public override string Name => "tape";

    public override int Units => DeviceId.TapeUnits;

    public override IEnumerable<string> SynchronizerNames => ["tape-write-synchronizer", "tape-read-synchronizer"];

    public override IEnumerable<ChannelWiring> Wire(DeviceSettings settings) =>
        [
            new(ChannelNumber.TapeWrite, ChannelKind.TapeWrite, settings.Tape.LeastLatency),
            new(ChannelNumber.TapeRead, ChannelKind.TapeRead, settings.Tape.LeastLatency),
        ];

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new TapeDrive(id, settings, saved, chunks);

    public override Synchronizer CreateSynchronizer(ChannelWiring wire) =>
        new TapeSynchronizer(writes: wire.Kind == ChannelKind.TapeWrite);

    public override string Describe(FunctionSpecification function) =>
        function.Tape switch
        {
            TapeFunction.BlockWrite => "block write",
            TapeFunction.GatherWrite => "gather write",
            TapeFunction.ScatterRead => "scatter read",
            TapeFunction.BlockRead => "block read",
            TapeFunction.ScatterReadBackward => "scatter read backward",
            TapeFunction.BlockReadBackward => "block read backward",
            TapeFunction.Rewind => "rewind",
            TapeFunction.RewindWithInterlock => "rewind with interlock",
            TapeFunction.LoadPointTest => "load-point test",
            _ => "unknown function",
        };
}
