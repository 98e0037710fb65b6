using Akka.Actor;
using Akka.Configuration;

namespace BossActors.Host;

/// <summary>Makes the actor systems that simulations run in.</summary>
internal static class ActorSystems
{
    public const string Name = "boss", Dispatcher = "boss.dispatcher", DeviceMailbox = "boss.device-mailbox";

    public static Config Configuration(int threads = 1) =>
        ConfigurationFactory.ParseString(threads == 1 ? "" : $"{Dispatcher} {{ executor = fork-join-executor, dedicated-thread-pool.thread-count = {threads} }}")
            .WithFallback(Resources.Text("hocon/akka.conf"));

    public static ActorSystem Create(int threads = 1) => ActorSystem.Create(Name, Configuration(threads));
}

/// <summary>An actor system that ends with the command that made it.</summary>
internal sealed class OwnedActors(int threads = 1) : IAsyncDisposable
{
    public ActorSystem System { get; } = ActorSystems.Create(threads);

    public async ValueTask DisposeAsync() => await System.Terminate();
}
