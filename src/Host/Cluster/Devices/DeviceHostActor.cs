using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Cluster;

/// <summary>On a node, the end of a run's link, and the parent of its synchronizers and devices.</summary>
internal sealed class DeviceHostActor(Membership membership, IActorRef home, Terminal terminal)
    : PeerLinkActor(membership, home)
{
    private readonly DeviceRoom room = new(Context, Membership.Dispatcher);

    protected override void Arrived(Parcel parcel)
    {
        room.Take(parcel);
        if (parcel.Setup is null)
            return;
        var held = Placement.Actors.Where(name => !Context.Child(name).IsNobody());
        terminal.Line($"Holding {Placement.Describe(held)} for the run at {Far}.");
    }

    protected override void Handle(object message) => Send(room.Pack(message));

    protected override void Broken(string cause) => terminal.Line($"Done with the run at {Far}: {cause}.");
}
