using System.Collections.Concurrent;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Somewhere to simulate the stretches of a run.</summary>
internal interface IStretchPool : IAsyncDisposable
{
    /// <summary>How many it can do at a time. It is never given more.</summary>
    int Workers { get; }

    /// <summary>Does what <see cref="StretchRunner.Run"/> does, and emits each piece once.</summary>
    Task Run(
        Scenario scenario,
        Stretch stretch,
        StretchQuestion question,
        Action<StretchPiece> emit,
        CancellationToken stop
    );
}

/// <summary>Simulates stretches in this process, each worker with an actor system and a thread of its own.</summary>
internal sealed class LocalStretchPool(int workers) : IStretchPool
{
    private readonly ConcurrentStack<Task<OwnedActors>> idle = [];

    public int Workers => workers;

    /// <summary>Starts the first system before there is a stretch for it.</summary>
    public void Begin() => idle.Push(StartActors());

    public async Task Run(
        Scenario scenario,
        Stretch stretch,
        StretchQuestion question,
        Action<StretchPiece> emit,
        CancellationToken stop
    )
    {
        var actors = idle.TryPop(out var used) ? used : StartActors();
        try
        {
            await StretchRunner.Run((await actors).System, scenario, stretch, question, emit, stop);
        }
        finally
        {
            idle.Push(actors);
        }
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(idle.Select(End));

    private static Task<OwnedActors> StartActors() => Task.Run(() => new OwnedActors());

    private static async Task End(Task<OwnedActors> actors) => await (await actors).DisposeAsync();
}
