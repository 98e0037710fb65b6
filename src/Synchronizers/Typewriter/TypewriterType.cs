namespace BossActors.Synchronizers;

/// <summary>The console typewriter, which has no synchronizer.</summary>
internal sealed class TypewriterType : DeviceType
{
    public override string Name => "typewriter";

    public override IEnumerable<string> SynchronizerNames => [];

    public override IEnumerable<ChannelWiring> Wire(DeviceSettings settings) =>
        [new(ChannelNumber.Typewriter, ChannelKind.Typewriter, settings.CharacterTime)];

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new Typewriter(settings, saved);

    public override Synchronizer? CreateSynchronizer(ChannelWiring wire) => null;

    public override string Describe(FunctionSpecification function) => "type";
}
