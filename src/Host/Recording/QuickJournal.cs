using Akka.Configuration;
using Akka.Persistence.Sql.Journal;

namespace BossActors.Host.Recording;

/// <summary>
/// The journal of Akka.Persistence.Sql. Once it has been told its <see cref="Store"/>, it puts a run's one query to that
/// in plain SQL, because compiling it from LINQ would be a tenth of a short run.
/// </summary>
internal sealed class QuickJournal(Config config) : SqlWriteJournal(config)
{
    private Store? store;

    /// <summary>A run's actor asks this once, before it writes anything.</summary>
    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    ) =>
        store is { } known
            ? Task.Run(() => known.LastSequence(persistenceId), cancellationToken)
            : base.ReadHighestSequenceNrAsync(persistenceId, fromSequenceNr, cancellationToken);

    protected override bool ReceivePluginInternal(object message)
    {
        if (message is not Store given)
            return base.ReceivePluginInternal(message);
        store = given;
        return true;
    }
}
