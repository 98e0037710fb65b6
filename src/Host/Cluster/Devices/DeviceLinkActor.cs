using System.Net;
using Akka.Actor;

namespace BossActors.Host.Cluster;

/// <summary>At home, carries the parcels of a <see cref="StandInActor"/> to and from its node.</summary>
internal sealed class DeviceLinkActor(Membership membership, IPEndPoint node, Action<Exception> fail)
    : PeerLinkActor(membership, node, Purpose.Devices)
{
    private IActorRef? standIn;

    protected override void Arrived(Parcel parcel) =>
        (standIn ?? throw new InvalidDataException("nothing was asked yet")).Tell(parcel);

    protected override void Handle(object message)
    {
        standIn = Sender;
        Send(((Outgoing)message).Parcels);
    }

    protected override void Broken(string cause) => fail(new NodeLostException(Far, cause));
}
