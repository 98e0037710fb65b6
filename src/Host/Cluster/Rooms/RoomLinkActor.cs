using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Cluster;

/// <summary>At home, stands in for every synchronizer and device on one node.</summary>
internal sealed class RoomLinkActor : LineActor
{
    private readonly RoomWire wire;
    private readonly Traffic traffic;
    private readonly Action<Exception> fail;
    private readonly Dictionary<DeviceId, IActorRef> saving = [];
    private Connect? home;

    /// <param name="furniture">The parcels that set up the room, packed by <paramref name="wire"/>.</param>
    public RoomLinkActor(
        Membership membership,
        Traffic traffic,
        RoomWire wire,
        List<Parcel> furniture,
        Action<Exception> fail
    )
        : base(membership, traffic.Node, Purpose.Devices)
    {
        (this.traffic, this.wire, this.fail) = (traffic, wire, fail);
        Dispatch(furniture);

        // The actor's Props would otherwise keep the first reels for as long as the run lasts.
        furniture.Clear();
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
                Routes.For(message, switchboard).Tell(message);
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
