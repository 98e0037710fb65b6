using System.Threading.Channels;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>
/// The cores of a node, which all the studies that use it take turns on. Each has an actor system of its own, made when
/// it is first needed.
/// </summary>
internal sealed class WorkerPool : IAsyncDisposable
{
    private readonly Channel<OwnedActors?> free = Channel.CreateUnbounded<OwnedActors?>();

    public WorkerPool(int count)
    {
        for (; Count < count; Count++)
            free.Writer.TryWrite(null);
    }

    public int Count { get; }

    /// <returns>Null if it was stopped.</returns>
    public async Task<TrialResult?> Run(ScenarioSource source, Trial trial, CancellationToken stop)
    {
        var actors = await free.Reader.ReadAsync(stop);
        try
        {
            StudyWire.RequireNoAssembly(source, trial);
            return await TrialRunner.Run((actors ??= new()).System, source, trial, stop);
        }
        catch (InputException error)
        {
            return TrialRunner.Refusal(trial, error);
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
            if (actors is not null)
                await actors.DisposeAsync();
        }
    }
}
