using System.Diagnostics;
using System.Threading.Channels;
using BossActors.Host.Engine;

namespace BossActors.Host.Cluster;

/// <summary>
/// The cores of a node, which all the studies that use it take turns on. Each has an actor system of its own, made when
/// it is first needed.
/// </summary>
internal sealed class WorkerPool : IAsyncDisposable
{
    private readonly Channel<Lazy<OwnedActors>> free = Channel.CreateUnbounded<Lazy<OwnedActors>>();

    public WorkerPool(int count)
    {
        for (; Count < count; Count++)
            free.Writer.TryWrite(new(() => new()));
    }

    public int Count { get; }

    /// <summary>Does a job when a core is free. Jobs get their cores in the order of the calls.</summary>
    public async Task<Parcel> Run(Func<Lazy<OwnedActors>, Task<Parcel>> job, CancellationToken stop)
    {
        var actors = await free.Reader.ReadAsync(stop).AsTask().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            var start = Stopwatch.GetTimestamp();
            var result = await job(actors);
            result.Took = (long)Stopwatch.GetElapsedTime(start).TotalMicroseconds;
            return result;
        }
        finally
        {
            free.Writer.TryWrite(actors);
        }
    }

    /// <summary>
    /// Ends the workers that are free. One that is busy has been told to stop, and its thread does not keep the process
    /// alive.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        while (free.Reader.TryRead(out var actors))
        {
            if (actors.IsValueCreated)
                await actors.Value.DisposeAsync();
        }
    }
}
