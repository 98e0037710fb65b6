using Akka.Actor;
using BossActors.Host.Common;

namespace BossActors.Host.Cluster;

/// <summary>
/// The one actor of a node that a peer can look up. It says what the node is, and opens a link for each call.
/// </summary>
internal sealed class ReceptionActor(Membership membership, WorkerPool workers, Terminal terminal) : UntypedActor
{
    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Hello hello:
                if (hello.Version != membership.Settings.Version)
                    terminal.Warn(
                        $"{Membership.EndpointOf(Sender.Path.Address)} runs boss {hello.Version}, so it cannot join"
                    );
                Sender.Tell(
                    new Hello
                    {
                        Version = membership.Settings.Version,
                        Members = { membership.Members.Select(member => $"{member}") },
                        KnowsCaller = membership.Remembers(Sender.Path.Address),
                    }
                );
                break;
            case Call { Purpose: Purpose.Devices } call:
                Open(call, Props.Create<DeviceHostActor>(membership, Sender, terminal));
                break;
            case Call { Purpose: Purpose.Trials } call:
                Open(call, Props.Create<JobWorkerActor>(membership, Sender, workers, terminal));
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private static void Open(Call call, Props props)
    {
        var name = $"{call.Id:x}";
        if (Context.Child(name).IsNobody())
            Context.ActorOf(props.WithDispatcher(Membership.Dispatcher), name);
    }
}
