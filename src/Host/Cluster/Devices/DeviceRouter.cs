using Akka.Actor;

namespace BossActors.Host.Cluster;

/// <summary>
/// Finds the actor that a message from another node is for. Its kind and its ticket say so, and it needs no address.
/// </summary>
internal static class DeviceRouter
{
    public static IActorRef For(object message, Switchboard switchboard) =>
        message switch
        {
            StartFunction start => switchboard.Synchronizers[start.Ticket.Channel],
            Operated done => switchboard.Synchronizers[done.Ticket.Channel],
            Request request => switchboard.Devices[request.Ticket.Device.Number],
            SaveDevice save => switchboard.Devices[save.Device.Number],
            _ => throw new InvalidDataException($"nobody here takes a {message.GetType().Name}"),
        };
}
