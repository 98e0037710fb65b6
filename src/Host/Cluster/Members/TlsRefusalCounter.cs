using Akka.Actor;
using Akka.Remote;
using AkkaAddress = Akka.Actor.Address;

namespace BossActors.Host.Cluster;

/// <summary>
/// Counts how often a node hangs up before it has said anything, which is the only sign that it wants TLS.
/// </summary>
internal sealed class TlsRefusalCounter : IDisposable
{
    /// <summary>One or two may only mean that the node was starting again.</summary>
    private const int Most = 3;

    private readonly IActorRef listener;
    private int count;

    public TlsRefusalCounter(ActorSystem system, AkkaAddress node)
    {
        Action counted = () => Interlocked.Increment(ref count);
        listener = system.ActorOf(Props.Create<Listener>(node, counted).WithDispatcher(Membership.Dispatcher));
        system.EventStream.Subscribe(listener, typeof(AssociationErrorEvent));
    }

    public bool NodeWantsTls => Volatile.Read(ref count) >= Most;

    public void Dispose() => listener.Tell(PoisonPill.Instance);

    internal sealed class Listener(AkkaAddress node, Action counted) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is AssociationErrorEvent error && error.RemoteAddress.Equals(node))
                counted();
        }
    }
}
