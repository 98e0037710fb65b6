using Akka.Actor;

namespace BossActors.Benchmarks;

/// <summary>The least that a program on Akka.NET does: it starts an actor system, has one actor answer one message, and ends.</summary>
internal static class BareAkka
{
    public const string Flag = "--bare-akka";

    /// <summary>The seconds that it takes as a process. It gets settings of its own, so as not to pay for the frameworks that we refer to.</summary>
    public static async Task<double> Time(Workshop workshop)
    {
        await File.WriteAllTextAsync(workshop["bare.json"], """{ "runtimeOptions": { "tfm": "net10.0", "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" } } }""");
        return await workshop.Time("dotnet", "exec", "--runtimeconfig", workshop["bare.json"], typeof(BareAkka).Assembly.Location, Flag);
    }

    public static async Task<int> Run()
    {
        var system = ActorSystem.Create("bare");
        var code = await system.ActorOf(Props.Create<Echo>()).Ask<int>(0);
        await system.Terminate();
        return code;
    }

    internal sealed class Echo : UntypedActor
    {
        protected override void OnReceive(object message) => Sender.Tell(message);
    }
}
