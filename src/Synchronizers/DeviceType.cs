namespace BossActors.Synchronizers;

/// <summary>All that the rest of the program needs to know of one type of device.</summary>
internal abstract class DeviceType
{
    /// <summary>What scenarios, scripts and reports call it.</summary>
    public abstract string Name { get; }

    /// <summary>How many of them a machine has.</summary>
    public virtual int Units => 1;

    /// <summary>What a placement calls its synchronizers.</summary>
    public virtual IEnumerable<string> SynchronizerNames => [$"{Name}-synchronizer"];

    /// <summary>Its channels, in the order of those names, with the least latency that it promises.</summary>
    public abstract IEnumerable<ChannelWiring> Wire(DeviceSettings settings);

    public abstract Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks);

    /// <returns>Null if the processor talks to the device directly.</returns>
    public abstract Synchronizer? CreateSynchronizer(ChannelWiring wire);

    /// <summary>Says in words what a function asks of it.</summary>
    public abstract string Describe(FunctionSpecification function);
}
