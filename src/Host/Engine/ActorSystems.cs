using Akka.Actor;
using Akka.Configuration;
using BossActors.Host.Common;

namespace BossActors.Host.Engine;

/// <summary>Makes the actor systems that simulations run in.</summary>
internal static class ActorSystems
{
    public const string Name = "boss",
        Dispatcher = "boss.dispatcher";

    public static Config Configuration(int threads = 1) =>
        ConfigurationFactory
            .ParseString(threads == 1 ? "" : ForSeveral(threads))
            .WithFallback(Resources.Text("hocon/akka.conf"));

    public static ActorSystem Create(int threads = 1) => ActorSystem.Create(Name, Configuration(threads));

    /// <summary>
    /// Ends a system, and waits until its actors have stopped. Waiting for its scheduler too would take up to a whole
    /// tick.
    /// </summary>
    public static Task End(ActorSystem system)
    {
        var stopped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        system.RegisterOnTermination(stopped.SetResult);
        return Task.WhenAny(stopped.Task, system.Terminate());
    }

    private static string ForSeveral(int threads) =>
        $"{Dispatcher} {{ type = ForkJoinDispatcher, dedicated-thread-pool.thread-count = {threads} }}";
}

/// <summary>An actor system that ends with the command that made it.</summary>
internal sealed class OwnedActors(int threads = 1) : IAsyncDisposable
{
    private Task? ending;

    public ActorSystem System { get; } = ActorSystems.Create(threads);

    public async ValueTask DisposeAsync() => await (ending ??= ActorSystems.End(System));
}
