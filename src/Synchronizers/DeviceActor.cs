using Akka.Actor;

namespace BossActors.Synchronizers;

/// <summary>
/// A tape drive, the reader, the punch, the printer or the typewriter. Requests can reach it by several ways, so it
/// holds back any that comes before its turn, and drops any whose turn has gone.
/// </summary>
internal sealed class DeviceActor(Device device) : BusyActor
{
    private readonly Dictionary<long, (Request Request, IActorRef From)> early = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Request request when request.Ticket.Turn == device.Turn:
                Sender.Tell(device.Serve(request), Me);
                while (early.Count > 0 && early.Remove(device.Turn, out var next))
                    next.From.Tell(device.Serve(next.Request));
                break;
            case Request request:
                if (request.Ticket.Turn > device.Turn)
                    early[request.Ticket.Turn] = (request, Sender);
                break;
            case SaveDevice save:
                Sender.Tell(DeviceSaved.Of(save.Device, device));
                break;
            default:
                Unhandled(message);
                break;
        }
    }
}
