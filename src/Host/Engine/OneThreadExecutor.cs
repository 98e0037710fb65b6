using Akka.Configuration;
using Akka.Dispatch;

namespace BossActors.Host.Engine;

/// <summary>
/// Runs a dispatcher's mailboxes on one thread. Nearly all its work comes from that thread itself, as one actor tells
/// the next, and such work goes through a queue that needs no lock and wakes nobody.
/// </summary>
internal sealed class OneThreadExecutor : ExecutorService
{
    private readonly Queue<IRunnable> own = [],
        fromOutside = [];
    private readonly Thread thread;
    private volatile bool anyFromOutside;
    private bool closed;

    private OneThreadExecutor(string id)
        : base(id)
    {
        thread = new(Work) { Name = id, IsBackground = true };
        thread.UnsafeStart();
    }

    public override void Execute(IRunnable run)
    {
        if (Thread.CurrentThread == thread)
        {
            own.Enqueue(run);
            return;
        }

        lock (fromOutside)
        {
            // The dispatcher answers this by making a new executor.
            if (closed)
                throw new RejectedExecutionException("The executor has been shut down.");
            fromOutside.Enqueue(run);
            anyFromOutside = true;
            Monitor.Pulse(fromOutside);
        }
    }

    public override void Shutdown()
    {
        lock (fromOutside)
        {
            closed = true;
            Monitor.Pulse(fromOutside);
        }
    }

    private void Work()
    {
        while ((own.Count > 0 && !anyFromOutside) || Collect())
            own.Dequeue().Run();
    }

    /// <summary>
    /// Takes over what other threads have sent, waiting if there is nothing to do. Returns false once there never will
    /// be.
    /// </summary>
    private bool Collect()
    {
        lock (fromOutside)
        {
            while (own.Count + fromOutside.Count == 0 && !closed)
                Monitor.Wait(fromOutside);
            while (fromOutside.TryDequeue(out var run))
                own.Enqueue(run);
            anyFromOutside = false;
            return own.Count > 0;
        }
    }

    /// <summary>What a dispatcher's <c>executor</c> setting names.</summary>
    internal sealed class Configurator(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        public override ExecutorService Produce(string id) => new OneThreadExecutor(id);
    }
}
