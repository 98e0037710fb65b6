using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace BossActors.Host.Engine;

/// <summary>
/// The mailbox of an actor on a <see cref="OneThreadExecutor"/>. Messages from that thread go through a queue that needs
/// no atomic operation. Each sender's messages stay in order, since an actor never changes threads there.
/// </summary>
internal sealed class OneThreadMailbox(Settings settings, Config config)
    : MailboxType(settings, config),
        IProducesMessageQueue<OneThreadMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private readonly Queue<Envelope> own = [];
        private readonly ConcurrentQueue<Envelope> fromOutside = [];

        // Never less than the length of that queue, and quicker to read.
        private int outsiders;

        // The thread that runs the actor, once it has taken a message.
        private Thread? reader;

        public bool HasMessages => own.Count > 0 || Volatile.Read(ref outsiders) > 0;

        public int Count => own.Count + fromOutside.Count;

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            // What this thread sent before it was known for the reader has to go first.
            if (reader == Thread.CurrentThread && Volatile.Read(ref outsiders) == 0)
            {
                own.Enqueue(envelope);
                return;
            }

            Interlocked.Increment(ref outsiders);
            fromOutside.Enqueue(envelope);
        }

        public bool TryDequeue(out Envelope envelope)
        {
            reader ??= Thread.CurrentThread;
            if (own.TryDequeue(out envelope))
                return true;
            if (Volatile.Read(ref outsiders) == 0 || !fromOutside.TryDequeue(out envelope))
                return false;
            Interlocked.Decrement(ref outsiders);
            return true;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (reader == Thread.CurrentThread && own.TryDequeue(out var envelope))
                deadletters.Enqueue(owner, envelope);
            while (fromOutside.TryDequeue(out var envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}
