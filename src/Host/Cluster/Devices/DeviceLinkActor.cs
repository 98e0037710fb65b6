using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Cluster;

/// <summary>At home, stands in for every synchronizer and device on one node.</summary>
internal sealed class DeviceLinkActor : PeerLinkActor
{
    private readonly DeviceWire wire;
    private readonly TrafficCounter traffic;
    private readonly Action<Exception> fail;
    private readonly Dictionary<DeviceId, IActorRef> saving = [];
    private Connect? home;

    /// <param name="setup">The parcels that set up the devices, packed by <paramref name="wire"/>.</param>
    public DeviceLinkActor(
        Membership membership,
        TrafficCounter traffic,
        DeviceWire wire,
        List<Parcel> setup,
        Action<Exception> fail
    )
        : base(membership, traffic.Node, Purpose.Devices)
    {
        this.traffic = traffic;
        this.wire = wire;
        this.fail = fail;
        Dispatch(setup);

        // The actor's Props would otherwise keep the first reels for as long as the run lasts.
        setup.Clear();
    }

    protected override void Arrived(Parcel parcel)
    {
        traffic.CountReceived(parcel);
        var (processor, switchboard) = home ?? throw new InvalidDataException("nothing was asked yet");
        switch (wire.Unpack(parcel))
        {
            case Answer answer:
                processor.Tell(answer);
                break;
            case DeviceSaved saved when saving.Remove(saved.Device, out var asker):
                asker.Tell(saved);
                break;
            case { } message:
                DeviceRouter.For(message, switchboard).Tell(message);
                break;
        }
    }

    protected override void Handle(object message)
    {
        if (message is SaveDevice save)
            saving[save.Device] = Sender;
        if (message is Connect connect)
            home = connect;
        else
            Dispatch(wire.Pack(message));
    }

    protected override void Broken(string cause) => fail(new NodeLostException(Far, cause));

    private void Dispatch(List<Parcel> parcels)
    {
        parcels.ForEach(traffic.CountSent);
        Send(parcels);
    }
}
