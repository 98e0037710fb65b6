using Akka.Actor;

// The least that a program on Akka.NET does: it starts an actor system, has one actor answer one message, and ends.
var system = ActorSystem.Create("bare");
var code = await system.ActorOf(Props.Create<Echo>()).Ask<int>(0);
await system.Terminate();
return code;

internal sealed class Echo : UntypedActor
{
    protected override void OnReceive(object message) => Sender.Tell(message);
}
