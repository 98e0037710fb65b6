using Akka.Actor;

namespace BossActors.Host.Cluster;

/// <summary>From a device on a node to its stand-in at home.</summary>
internal sealed record Offered(Offers Offers);

/// <summary>
/// To a device on a node: send your state once this turn has come. Home may have gone on without the answers to
/// functions that are still with their synchronizer.
/// </summary>
internal sealed record SaveAtTurn(long Turn);

/// <summary>A device on a node. It serves requests in turn as a <see cref="DeviceActor"/> does, and makes offers.</summary>
internal sealed class OfferingDeviceActor(DeviceId id, Device device, DeviceSettings settings) : UntypedActor
{
    private readonly Offerer offerer = new(id, device, settings);
    private readonly Dictionary<long, (Request Request, IActorRef From)> waiting = [];
    private SaveAtTurn? save;

    protected override void OnReceive(object message)
    {
        if (message is SaveAtTurn wanted)
            save = wanted;
        else if (message is Request request && request.Ticket.Turn >= device.Turn)
            waiting[request.Ticket.Turn] = (request, Sender);

        while (waiting.Remove(device.Turn, out var next))
            Serve(next.Request, next.From);
        if (save is null || save.Turn > device.Turn)
            return;
        save = null;
        Context.Parent.Tell(DeviceSaved.Of(id, device));
    }

    private void Serve(Request request, IActorRef from)
    {
        // The typewriter has no synchronizer.
        var direct = request as StartFunction;
        var (answer, offers) = offerer.Serve(direct is null ? request : DirectLine.Instance.Order(direct));
        if (answer is not null)
            from.Tell(direct is null ? answer : DirectLine.Instance.Report((Operated)answer));
        if (offers is not null)
            Context.Parent.Tell(new Offered(offers));
    }
}
