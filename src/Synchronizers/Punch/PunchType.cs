namespace BossActors.Synchronizers;

internal sealed class PunchType : DeviceType
{
    public override string Name => "punch";

    public override IEnumerable<ChannelWiring> Wire(DeviceSettings settings) =>
        [new(settings.Punch.Channel, ChannelKind.Punch, settings.Punch.Cycle)];

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new CardPunch(settings, saved);

    public override Synchronizer CreateSynchronizer(ChannelWiring wire) => new PunchSynchronizer();

    public override string Describe(FunctionSpecification function) => function.Acts ? "punch card" : "feed blank card";
}
