using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Somewhere to run the trials of a study.</summary>
internal interface ITrialPool : IAsyncDisposable
{
    /// <summary>
    /// Runs trials in any order until all are done or it is told to stop. It calls <paramref name="done"/> once for
    /// each, and never twice at a time.
    /// </summary>
    /// <param name="source">Holds every file that any of the trials reads.</param>
    Task Run(ScenarioSource source, IReadOnlyList<Trial> trials, Action<TrialResult> done, CancellationToken stop);

    /// <summary>Null if the tries of a search are to be made in this process. It is asked before any trial.</summary>
    ITryDealer? DealerFor(ScenarioSource source, double jitter) => null;
}

/// <summary>Runs trials in this process, each worker with an actor system and a thread of its own.</summary>
internal sealed class LocalPool(int workers) : ITrialPool
{
    private readonly List<OwnedActors> systems = [];

    public async Task Run(
        ScenarioSource source,
        IReadOnlyList<Trial> trials,
        Action<TrialResult> done,
        CancellationToken stop
    )
    {
        while (systems.Count < Math.Min(workers, trials.Count))
            systems.Add(new());
        var gate = new Lock();
        var taken = -1;
        await Task.WhenAll(
            systems.Select(actors =>
                Task.Run(
                    async () =>
                    {
                        for (
                            int next;
                            !stop.IsCancellationRequested && (next = Interlocked.Increment(ref taken)) < trials.Count;

                        )
                        {
                            if (await TrialRunner.Run(actors.System, source, trials[next], stop) is not { } result)
                                return;
                            lock (gate)
                                done(result);
                        }
                    },
                    CancellationToken.None
                )
            )
        );
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var actors in systems)
            await actors.DisposeAsync();
    }
}
