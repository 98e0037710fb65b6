namespace BossActors.Host.Live;

/// <summary>Goes back by so many stops, searching ever longer stretches of the past.</summary>
/// <param name="Goal">The instructions that are stops too, if any.</param>
internal sealed record BackwardSearch(IReadOnlyList<Breakpoint> Breakpoints, Goal? Goal, int Count)
{
    private const Micros FirstStretch = 10 * Duration.Millisecond,
        LongestStretch = 5 * Duration.Minute,
        Stride = Duration.Second;

    /// <summary>Whether a watchpoint counts whose access has only just been made.</summary>
    public bool TakesLatestAccess { get; init; }

    /// <returns>The stop that it has gone to. With too few of them it stays, and returns null.</returns>
    /// <exception cref="OperationCanceledException">It was given up, and has gone back to where it began.</exception>
    public async Task<Hit?> Run(TimeTravel travel, CancellationToken interrupted)
    {
        var now = travel.Now;
        var wanted = Count;
        var width = FirstStretch;
        for (var end = now; end > travel.Earliest && !interrupted.IsCancellationRequested; )
        {
            var start = Math.Max(travel.Earliest, end - width);
            await travel.GoTo(start);
            var last = await LastStops(travel.View, end, now, wanted, interrupted);
            if (interrupted.IsCancellationRequested)
                break;
            wanted -= last.Count;
            if (wanted == 0)
            {
                await travel.GoTo(last.Peek().Time);
                return last.Peek();
            }

            end = start;
            width = Math.Min(width * 8, LongestStretch);
        }

        await travel.GoTo(now);
        interrupted.ThrowIfCancellationRequested();
        return null;
    }

    private async Task<Queue<Hit>> LastStops(
        SimulationView view,
        Micros end,
        Micros now,
        int most,
        CancellationToken interrupted
    )
    {
        var simulation = view.Simulation;
        var last = new Queue<Hit>();
        view.BreakpointWatcher.Arm(Breakpoints, after: -1, Goal, Collect);
        while (simulation.Now < end && !simulation.IsOver && !interrupted.IsCancellationRequested)
        {
            if (
                await view.BreakpointWatcher.Run(Math.Min(end, simulation.Now + Stride), simulation.RunUntil) is
                { } stop
            )
                Collect(stop);
        }

        return last;

        void Collect(Hit stop)
        {
            if (stop.Time < now || (stop.Time == now && stop.Kind == StopKind.Watchpoint && TakesLatestAccess))
                last.Enqueue(stop);
            if (last.Count > most)
                last.Dequeue();
        }
    }
}
