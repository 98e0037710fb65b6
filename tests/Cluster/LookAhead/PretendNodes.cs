using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>
/// The actors of both ends of a placed run, in one process. Parcels cross as bytes and in order, after a seeded number
/// of turns of the mailbox.
/// </summary>
/// <param name="nodeOf">For each synchronizer and device, 1 or 2, or 0 for home.</param>
internal sealed class PretendNodes(Scenario scenario, Func<string, int> nodeOf, int seed) : IRemoteParts
{
    public Stopwatch Waiting { get; } = new();

    public TrafficCounter Traffic { get; } = new(new(IPAddress.Loopback, 1));

    /// <summary>Is given each offer on its way home.</summary>
    public Action<Offer> Tamper { get; init; } = _ => { };

    public RemoteProxies Open(IActorContext parent, ImmutableArray<Device> devices, Action<Exception> fail)
    {
        var proxies = RemoteProxies.None;
        foreach (var node in new[] { 1, 2 })
        {
            var link = Props.Create<Link>(new Random(seed + node), Tamper, fail);
            var setup = SetUpDevices.Of(scenario.Devices, devices, actor => nodeOf(actor) == node);
            var far = parent.ActorOf(link.WithDispatcher(ActorSystems.Dispatcher));
            proxies = StandInActor.AddTo(proxies, parent, far, setup, Traffic, fail);
        }

        return proxies;
    }

    private sealed class Link(Random random, Action<Offer> tamper, Action<Exception> fail) : UntypedActor
    {
        private readonly DeviceRoom room = new(Context, ActorSystems.Dispatcher);
        private readonly Queue<Parcel> toHome = [];
        private IActorRef standIn;

        protected override SupervisorStrategy SupervisorStrategy() =>
            new OneForOneStrategy(error =>
            {
                fail(error);
                return Directive.Stop;
            });

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case Outgoing outgoing:
                    standIn = Sender;
                    outgoing.Parcels.ConvertAll(Cross).ForEach(room.Take);
                    break;
                case int turnsLeft when turnsLeft > 0:
                    Self.Tell(turnsLeft - 1);
                    break;
                case int:
                    while (toHome.TryDequeue(out var parcel))
                        standIn.Tell(parcel);
                    break;
                default:
                    if (toHome.Count == 0)
                        Self.Tell(random.Next(2) * random.Next(600));
                    room.Pack(message).ConvertAll(Cross).ForEach(toHome.Enqueue);
                    break;
            }
        }

        private Parcel Cross(Parcel parcel)
        {
            var copy = Parcel.Parser.ParseFrom(parcel.ToByteArray());
            foreach (var offer in copy.Offers?.Chain ?? [])
                tamper(offer);
            return copy;
        }
    }
}
