namespace BossActors.Synchronizers;

/// <summary>
/// A type of device that the UNIVAC III did not have [X]. It is there once a scenario gives it a channel.
/// </summary>
internal abstract class AddedDeviceType : DeviceType
{
    /// <summary>None of its functions ends sooner than this.</summary>
    protected abstract Micros LeastLatency { get; }

    /// <summary>How many words each function takes from core, from its address on.</summary>
    protected abstract int WordsOut { get; }

    public sealed override int Units => 1;

    public sealed override IEnumerable<ChannelWiring> Wire(DeviceSettings settings)
    {
        if (!settings.AddedChannels.TryGetValue(Name, out var channel))
            return [];
        var device = DeviceTypes.FirstOf(this);
        return [new(channel, ChannelKind.Added, LeastLatency) { AddedDevice = device, WordsOut = WordsOut }];
    }
}
