using Akka.Actor;
using Akka.Persistence;
using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

/// <summary>
/// To the recorder: add these entries to the journal, all or none, and then save the state as a snapshot.
/// </summary>
/// <param name="Entries">Stored chunks, and then at most one event.</param>
internal sealed record Append(ImmutableArray<object> Entries, RunState? State = null);

/// <summary>The store has committed an <see cref="Append"/>.</summary>
internal sealed record Appended;

/// <summary>
/// The persistent actor of one run. It answers only after the store has, and stops at the first failure.
/// </summary>
internal sealed class RecorderActor(string persistenceId, Action<Exception> fail) : UntypedPersistentActor
{
    private IActorRef? awaitingSnapshot;

    public override string PersistenceId => persistenceId;

    // The journal is only ever added to, so all that the actor needs back is its sequence number.
    public override Recovery Recovery => Recovery.None;

    protected override void OnRecover(object message) { }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Append when awaitingSnapshot is not null:
                Stash.Stash();
                break;
            case Append append:
                var asker = Sender;
                var left = append.Entries.Length;
                PersistAll(append.Entries, _ =>
                {
                    if (--left == 0)
                        Finish(append, asker);
                });
                break;
            case SaveSnapshotSuccess:
                awaitingSnapshot.Tell(new Appended());
                awaitingSnapshot = null;
                Stash.UnstashAll();
                break;
            case SaveSnapshotFailure failure:
                Stop(failure.Cause);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Stop(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Stop(cause);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Stop(reason);

    protected override void PreRestart(Exception reason, object message) => Stop(reason);

    // A snapshot replaces any other at its sequence number, so each follows an event of its own.
    private void Finish(Append append, IActorRef asker)
    {
        if (append.State is null)
        {
            asker.Tell(new Appended());
            return;
        }

        awaitingSnapshot = asker;
        SaveSnapshot(append.State);
    }

    private void Stop(Exception cause)
    {
        fail(cause);
        Context.Stop(Self);
    }
}
