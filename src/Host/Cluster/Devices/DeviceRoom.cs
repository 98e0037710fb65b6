using Akka.Actor;

namespace BossActors.Host.Cluster;

/// <summary>
/// On a node, the synchronizers and devices of one run. They are children of the actor that has the room, which to them
/// stands in for all the rest of their machine.
/// </summary>
internal sealed class DeviceRoom(IActorContext parent, string dispatcher)
{
    private readonly DeviceWire wire = new();

    /// <summary>For each device, the turn after the latest request that has come.</summary>
    private readonly Dictionary<DeviceId, long> turns = [];
    private Switchboard? switchboard;

    /// <summary>Takes a parcel from home.</summary>
    public void Take(Parcel parcel)
    {
        var message = wire.Unpack(parcel);
        if (message is SetUpDevices setup && switchboard is null)
            switchboard = SetUp(setup);
        else if (message is not null)
            Deliver(message);
    }

    /// <summary>Packs what one of its actors has for home.</summary>
    public List<Parcel> Pack(object message) => wire.Pack(message);

    private void Deliver(object message)
    {
        var actor = DeviceRouter.For(message, switchboard ?? throw new InvalidDataException("the room is empty"));
        if (actor.Equals(parent.Self))
            throw new InvalidDataException("that device is not here");
        if (message is Request { Ticket: var ticket })
            turns[ticket.Device] = Math.Max(turns.GetValueOrDefault(ticket.Device), ticket.Turn + 1);
        if (message is SaveDevice save)
            message = new SaveAtTurn(turns.GetValueOrDefault(save.Device));
        actor.Tell(message, parent.Self);
    }

    private Switchboard SetUp(SetUpDevices setup)
    {
        var here = setup.Devices.ToDictionary(saved => saved.Device, saved => Start(saved, setup.Settings));
        ImmutableArray<IActorRef> devices =
        [
            .. DeviceTypes.Devices.Select(device => here.GetValueOrDefault(device, parent.Self)),
        ];
        var synchronizers = setup
            .Settings.Synchronizers.Where(each => setup.Channels.Contains(each.Wire.Channel))
            .ToImmutableDictionary(each => each.Wire.Channel, each => Start(each.Name, each.Wire, devices));
        return new(synchronizers.Add(ChannelNumber.Typewriter, devices[DeviceId.Typewriter.Number]), devices);
    }

    private IActorRef Start(DeviceSaved saved, DeviceSettings settings)
    {
        var device = Device.Create(saved.Device, settings, saved.State, saved.Chunks);
        return Child(Props.Create<OfferingDeviceActor>(saved.Device, device, settings), saved.Device.Name);
    }

    private IActorRef Start(string name, ChannelWiring channel, ImmutableArray<IActorRef> devices) =>
        Child(Props.Create<SynchronizerActor>(channel.Type.CreateSynchronizer(channel), devices), name);

    private IActorRef Child(Props props, string name) => parent.ActorOf(props.WithDispatcher(dispatcher), name);
}
