using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Cluster;

/// <summary>
/// On a node, the parent of the synchronizers and devices of one run. To them, it stands in for all the rest of their
/// machine.
/// </summary>
internal sealed class DeviceHostActor(Membership membership, IActorRef home, Terminal terminal)
    : PeerLinkActor(membership, home)
{
    private readonly DeviceWire wire = new();
    private Switchboard? switchboard;

    protected override void Arrived(Parcel parcel)
    {
        switch (wire.Unpack(parcel))
        {
            case SetUpDevices setup when switchboard is null:
                switchboard = SetUp(setup);
                break;
            case { } message:
                var actor = DeviceRouter.For(
                    message,
                    switchboard ?? throw new InvalidDataException("the room is empty")
                );
                (actor.Equals(Self) ? throw new InvalidDataException("that device is not here") : actor).Tell(message);
                break;
        }
    }

    protected override void Handle(object message) => Send(wire.Pack(message));

    protected override void Broken(string cause) => terminal.Line($"Done with the run at {Far}: {cause}.");

    private static IActorRef Child(Props props, string name) =>
        Context.ActorOf(props.WithDispatcher(Membership.Dispatcher), name);

    private Switchboard SetUp(SetUpDevices setup)
    {
        var here = setup.Devices.ToDictionary(
            saved => saved.Device,
            saved =>
                Child(
                    Props.Create<DeviceActor>(Device.Create(saved.Device, setup.Settings, saved.State, saved.Chunks)),
                    saved.Device.Name
                )
        );
        ImmutableArray<IActorRef> devices =
        [
            .. DeviceTypes.Devices.Select(device => here.GetValueOrDefault(device, Self)),
        ];
        var synchronizers = setup
            .Settings.Synchronizers.Where(each => setup.Channels.Contains(each.Wire.Channel))
            .ToImmutableDictionary(
                each => each.Wire.Channel,
                each =>
                    Child(
                        Props.Create<SynchronizerActor>(each.Wire.Type.CreateSynchronizer(each.Wire), devices),
                        each.Name
                    )
            );
        terminal.Line(
            $"Holding {Placement.Describe(Placement.Actors.Where(name => !Context.Child(name).IsNobody()))} for the run at {Far}."
        );
        return new(synchronizers.Add(ChannelNumber.Typewriter, devices[DeviceId.Typewriter.Number]), devices);
    }
}
