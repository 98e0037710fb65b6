using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace BossActors.Host.Engine;

/// <summary>
/// Runs its actors on one thread. Nearly all their messages come from that thread itself, as one actor tells the next,
/// and those wait in the thread's own queue. All others go through the mailboxes, as with any dispatcher.
/// </summary>
internal sealed class OneThreadDispatcher : MessageDispatcher
{
    private readonly Lock starting = new();
    private volatile ActorThread? thread;

    private OneThreadDispatcher(MessageDispatcherConfigurator configurator)
        : base(configurator)
    {
        Id = configurator.Config.GetString("id");
        ShutdownTimeout = configurator.Config.GetTimeSpan("shutdown-timeout");
    }

    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        if (thread is { IsCurrent: true } own)
            own.Post(cell, envelope);
        else
            base.Dispatch(cell, envelope);
    }

    protected override void ExecuteTask(IRunnable run)
    {
        lock (starting)
            (thread ??= new(Id, toMailbox: base.Dispatch)).Post(run);
    }

    protected override void Shutdown()
    {
        lock (starting)
        {
            thread?.Close();
            thread = null;
        }
    }

    /// <summary>What a dispatcher's <c>type</c> setting names.</summary>
    internal sealed class Maker : MessageDispatcherConfigurator
    {
        private readonly OneThreadDispatcher dispatcher;

        public Maker(Config config, IDispatcherPrerequisites prerequisites)
            : base(config, prerequisites) => dispatcher = new(this);

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
