using Akka.Actor;

namespace BossActors.Benchmarks;

/// <summary>The least that a program on Akka.NET does: it starts an actor system, has one actor answer one message, and ends.</summary>
internal sealed class BareAkka : UntypedActor
{
    public const string Flag = "--bare-akka";

    public static async Task<int> Run()
    {
        var system = ActorSystem.Create("bare");
        var code = await system.ActorOf(Props.Create<BareAkka>()).Ask<int>(0);
        await system.Terminate();
        return code;
    }

    protected override void OnReceive(object message) => Sender.Tell(message);
}
