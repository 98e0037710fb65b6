namespace BossActors.Host.Engine;

/// <summary>
/// Calls the classes within the actors directly, on the caller's thread. The result is the same. It is for a search's
/// thousands of short tries, for each of which starting the actors would take longer than the try.
/// </summary>
internal sealed class InlineHost(Machine machine, ImmutableArray<Device> devices) : IDeviceHost
{
    // By channel.
    private readonly Synchronizer?[] synchronizers =
    [
        .. Enumerable
            .Range(0, ChannelNumber.Typewriter + 1)
            .Select(machine.Channels.WiringOf)
            .Select(wire => wire?.Type.CreateSynchronizer(wire)),
    ];

    public void Send(Request request)
    {
        var device = devices[request.Ticket.Device.Number];
        var answer =
            request is StartFunction start && synchronizers[start.Ticket.Channel] is { } synchronizer
                ? synchronizer.Report((Operated)device.Serve(synchronizer.Order(start)))
                : (Answer)device.Serve(request);
        machine.Agenda.Accept(answer);
    }

    public Task RunUntil(Micros time)
    {
        machine.Advance(time);
        return Task.CompletedTask;
    }

    public Task<DeviceSaved[]> SaveDevices() =>
        Task.FromResult<DeviceSaved[]>([.. devices.Select((device, number) => DeviceSaved.Of(new(number), device))]);

    public Task Stop() => Task.CompletedTask;

    public void Dispose() { }
}
