namespace BossActors.Synchronizers;

internal sealed class ReaderType : DeviceType
{
    public override string Name => "reader";

    public override IEnumerable<ChannelWiring> Wire(DeviceSettings settings) =>
        [new(settings.Reader.Channel, ChannelKind.Reader, settings.Reader.Cycle - settings.Reader.Window)];

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new CardReader(settings, saved, chunks);

    public override Synchronizer CreateSynchronizer(ChannelWiring wire) => new ReaderSynchronizer();

    public override string Describe(FunctionSpecification function) => function.Acts ? "feed card" : "move cards on";
}
