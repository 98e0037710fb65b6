namespace BossActors.Host.Cluster;

/// <summary>To a node: set up these synchronizers and devices.</summary>
internal sealed record SetUpDevices(
    DeviceSettings Settings,
    ImmutableArray<int> Channels,
    ImmutableArray<DeviceSaved> Devices
)
{
    /// <param name="devices">All those of the machine.</param>
    /// <param name="goesThere">Says of a synchronizer or a device, by its name, whether the node is to hold it.</param>
    public static SetUpDevices Of(DeviceSettings settings, ImmutableArray<Device> devices, Func<string, bool> goesThere)
    {
        var channels = settings.Synchronizers.Where(each => goesThere(each.Name)).Select(each => each.Wire.Channel);
        var saved = DeviceTypes
            .Devices.Take(devices.Length)
            .Where(device => goesThere(device.Name))
            .Select(device => DeviceSaved.Of(device, devices[device.Number]));
        return new(settings, [.. channels], [.. saved]);
    }
}
