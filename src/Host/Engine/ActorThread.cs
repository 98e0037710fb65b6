using Akka.Actor;
using Akka.Actor.Internal;
using Akka.Dispatch;

namespace BossActors.Host.Engine;

/// <summary>
/// The thread of a <see cref="OneThreadDispatcher"/>. The messages that it sends itself need no lock and wake nobody.
/// </summary>
internal sealed class ActorThread
{
    private readonly Queue<IRunnable> mailboxes = [];
    private readonly Queue<Letter> letters = [];

    // The actors that have a letter of this thread in their mailbox, which no later one may overtake.
    private readonly List<ActorCell> behind = [];
    private readonly Action<ActorCell, Envelope> toMailbox;
    private readonly Thread thread;
    private volatile bool anyMailbox;
    private bool closed;

    /// <param name="toMailbox">Takes a message for an actor that cannot have it at once.</param>
    public ActorThread(string name, Action<ActorCell, Envelope> toMailbox)
    {
        this.toMailbox = toMailbox;
        thread = new(Work) { Name = name, IsBackground = true };
        thread.UnsafeStart();
    }

    public bool IsCurrent => Thread.CurrentThread == thread;

    /// <summary>Only for the thread itself.</summary>
    public void Post(ActorCell receiver, Envelope envelope) => letters.Enqueue(new(receiver, envelope));

    public void Post(IRunnable mailbox)
    {
        lock (mailboxes)
        {
            mailboxes.Enqueue(mailbox);
            anyMailbox = true;
            Monitor.Pulse(mailboxes);
        }
    }

    /// <summary>Lets the thread end once it has nothing to do.</summary>
    public void Close()
    {
        lock (mailboxes)
        {
            closed = true;
            Monitor.Pulse(mailboxes);
        }
    }

    /// <summary>
    /// Whether an actor has started, and has neither failed nor stopped. Akka.NET keeps the message that an actor
    /// failed on as its current one.
    /// </summary>
    private static bool IsRunning(ActorCell cell) =>
        cell is { CurrentEnvelopeId: > 0, CurrentMessage: null, IsTerminated: false };

    private void Work()
    {
        while (true)
        {
            while (!anyMailbox && DeliverNext()) { }
            InternalCurrentActorCellKeeper.Current = null;
            if (NextMailbox() is not { } mailbox)
                return;
            mailbox.Run();
            behind.RemoveAll(cell => !cell.HasMessages);

            // Busy mailboxes must not keep the letters waiting for ever.
            for (var waiting = letters.Count; waiting > 0; waiting--)
                DeliverNext();
        }
    }

    /// <summary>Returns false if there was no letter.</summary>
    private bool DeliverNext()
    {
        if (!letters.TryDequeue(out var letter))
            return false;
        var (receiver, envelope) = letter;
        var isBehind = behind.Count > 0 && behind.Contains(receiver);
        if (!isBehind && IsRunning(receiver))
        {
            InternalCurrentActorCellKeeper.Current = receiver;
            receiver.Invoke(envelope);
            return true;
        }

        toMailbox(receiver, envelope);
        if (!isBehind)
            behind.Add(receiver);
        return true;
    }

    /// <summary>Waits for a mailbox that has work. Returns null once none ever will.</summary>
    private IRunnable? NextMailbox()
    {
        lock (mailboxes)
        {
            while (mailboxes.Count == 0 && !closed)
                Monitor.Wait(mailboxes);
            anyMailbox = mailboxes.Count > 1;
            return mailboxes.TryDequeue(out var next) ? next : null;
        }
    }

    private readonly record struct Letter(ActorCell Receiver, Envelope Envelope);
}
