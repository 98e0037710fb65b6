using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Cluster;

/// <summary>
/// At home, stands in for every synchronizer and device on one node. It passes each request on, and answers it at once
/// if the device has offered the answer. It shares the processor's thread, so such an answer wakes nobody.
/// </summary>
internal sealed class StandInActor(
    IActorRef link,
    DeviceWire wire,
    OfferBook book,
    TrafficCounter traffic,
    Action<Exception> fail
) : UntypedActor
{
    private readonly Dictionary<DeviceId, IActorRef> saving = [];
    private List<Parcel> unsent = [];
    private Connect? home;

    private Connect Home => home ?? throw new InvalidDataException("nothing was asked yet");

    /// <summary>Sends parts of a machine down a link, and makes the actor that stands in for them.</summary>
    public static RemoteProxies AddTo(
        RemoteProxies proxies,
        IActorContext parent,
        IActorRef link,
        SetUpDevices setup,
        TrafficCounter traffic,
        Action<Exception> fail
    )
    {
        var wire = new DeviceWire();
        var parcels = wire.Pack(setup);
        parcels.ForEach(traffic.CountSent);
        var props = Props.Create<StandInActor>(link, wire, new OfferBook(setup), traffic, fail);
        var standIn = parent.ActorOf(props.WithDispatcher(ActorSystems.Dispatcher));
        link.Tell(new Outgoing(parcels), standIn);
        return new(
            proxies.Synchronizers.AddRange(setup.Channels.Select(channel => KeyValuePair.Create(channel, standIn))),
            proxies.Devices.AddRange(setup.Devices.Select(saved => KeyValuePair.Create(saved.Device.Number, standIn)))
        );
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Connect connect:
                home = connect;
                break;
            case Parcel parcel:
                Hear(parcel);
                break;
            case Request request:
                Pack(request);
                Ask(request);
                break;
            default:
                if (message is SaveDevice save)
                    saving[save.Device] = Sender;
                Pack(message);
                Post();
                break;
        }
    }

    /// <summary>A request that an offer has answered can wait, and go to the node with others.</summary>
    private void Ask(Request request)
    {
        var device = request.Ticket.Device;
        book.Add(request);
        var isAnswered = AnswerFromOffers(device) && !book.IsWaitingFor(device);
        if (!isAnswered)
            traffic.CountAwaited();
        if (!isAnswered || book.IsRunningLow(device))
            Post();
    }

    /// <returns>Whether there was any answer.</returns>
    private bool AnswerFromOffers(DeviceId device)
    {
        var any = false;
        while (book.NextAnswer(device) is { } answer)
        {
            traffic.CountForeseen();
            Deliver(answer);
            any = true;
        }

        return any;
    }

    private void Hear(Parcel parcel)
    {
        traffic.CountReceived(parcel);
        try
        {
            if (wire.Unpack(parcel) is { } message)
                Deliver(message);
        }
        catch (Exception error)
        {
            // Whatever a node sends, the run only loses that node.
            fail(new NodeLostException(traffic.Node, $"a message could not be used: {error.Message}"));
        }
    }

    private void Deliver(object message)
    {
        switch (message)
        {
            case Answer answer:
                Home.Processor.Tell(answer);
                break;
            case Offered offered:
                book.Add(offered.Offers);
                AnswerFromOffers(new(offered.Offers.Device));
                break;
            case DeviceSaved saved when saving.Remove(saved.Device, out var asker):
                asker.Tell(saved);
                break;
            default:
                DeviceRouter.For(message, Home.Switchboard).Tell(message);
                break;
        }
    }

    private void Pack(object message)
    {
        foreach (var parcel in wire.Pack(message))
        {
            traffic.CountSent(parcel);
            unsent.Add(parcel);
        }
    }

    private void Post()
    {
        link.Tell(new Outgoing(unsent));
        unsent = [];
        book.NoteSent();
    }
}
