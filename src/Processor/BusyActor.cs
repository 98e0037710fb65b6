using Akka.Actor;

namespace BossActors.Processor;

/// <summary>An actor that gets millions of messages. It has no timers and one behaviour, so it looks for neither.</summary>
internal abstract class BusyActor : UntypedActor
{
    protected BusyActor() => Me = Self;

    /// <summary>The same as <see cref="ActorBase.Self"/>, which is slower to ask.</summary>
    protected IActorRef Me { get; }

    protected override bool AroundReceive(Receive receive, object message)
    {
        OnReceive(message);
        return true;
    }
}
