using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace BossActors.Processor;

/// <summary>Some work that has been put off.</summary>
internal interface IBatch
{
    bool IsFull { get; }

    /// <summary>Does the work, after which the batch is empty and can be filled again.</summary>
    void WorkOff();
}

/// <summary>
/// Work that the simulation leaves to another core. The batches are worked off one at a time and in order, so the result
/// does not depend on who does them, or when.
/// </summary>
internal sealed class Backlog<TBatch>(Func<TBatch> newBatch)
    where TBatch : class, IBatch
{
    /// <summary>If more batches than this are waiting, the other cores are busy and the caller does the work itself.</summary>
    private const int MostWaiting = 4;

    private readonly ConcurrentQueue<TBatch> waiting = [];
    private readonly ConcurrentQueue<TBatch> idle = [];
    private readonly Lock working = new();
    private TBatch open = newBatch();
    private ExceptionDispatchInfo? failure;

    /// <summary>The batch to add to, which has room.</summary>
    public TBatch Open => open.IsFull ? HandOver() : open;

    /// <summary>Returns when all the work so far is done. If any of it has failed, this throws what it threw.</summary>
    public void Finish()
    {
        Close();
        WorkOffWaiting();
        failure?.Throw();
    }

    private TBatch HandOver()
    {
        Close();
        if (waiting.Count > MostWaiting)
            WorkOffWaiting();
        else
            ThreadPool.UnsafeQueueUserWorkItem(backlog => backlog.WorkOffWaiting(), this, preferLocal: false);
        return open;
    }

    private void Close()
    {
        waiting.Enqueue(open);
        open = idle.TryDequeue(out var used) ? used : newBatch();
    }

    private void WorkOffWaiting()
    {
        lock (working)
        {
            try
            {
                while (waiting.TryDequeue(out var batch))
                {
                    batch.WorkOff();
                    idle.Enqueue(batch);
                }
            }
            catch (Exception error)
            {
                // On a thread of the pool, it would end the process without a word.
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
