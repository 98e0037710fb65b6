using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql;
using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

/// <summary>
/// The actor system that writes to a store. It is the slowest part of a run's start, so it starts beside whatever the
/// caller does next. It does not touch the store until a run's actor is made.
/// </summary>
internal sealed class StoreActors(Store store) : IAsyncDisposable
{
    private Task? ending;

    public Task<ActorSystem> System { get; } =
        Task.Run(() =>
        {
            NativeHeap.KeepSomeSpare();
            store.LoadDriver();
            var system = ActorSystem.Create("recording", Configuration(store));
            var persistence = Persistence.Instance.Apply(system);
            persistence.JournalFor("").Tell(store);
            persistence.SnapshotStoreFor("");
            return system;
        });

    public async ValueTask DisposeAsync() => await (ending ??= ActorSystems.End(await System));

    public static Config Configuration(Store store)
    {
        var quoted = store
            .ConnectionString.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        var connection = $"{{ connection-string = \"{quoted}\", provider-name = \"{store.Provider}\" }}";
        return ConfigurationFactory
            .ParseString($"akka.persistence.journal.sql {connection}\nakka.persistence.snapshot-store.sql {connection}")
            .WithFallback(Resources.Text("hocon/recording.conf"))
            .WithFallback(Resources.Text("hocon/akka.conf"))
            .WithFallback(SqlPersistence.DefaultConfiguration);
    }
}
