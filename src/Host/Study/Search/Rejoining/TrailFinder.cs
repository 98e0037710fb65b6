namespace BossActors.Host.Study;

/// <summary>Once a try's moves are behind it, pauses it at each footprint to see whether it is back on the trail.</summary>
internal sealed class TrailFinder
{
    private readonly Trail trail;
    private readonly TracedRun run;
    private readonly Micros latestEnd;
    private readonly HashSet<LandingId> toCome;
    private Footprint? reached;

    // After a close look in vain it passes over ever more footprints, since what differs is likely to stay so.
    private int toPass;
    private int patience = 1;

    /// <param name="latestEnd">A try that would not have ended by then has to show that for itself.</param>
    public TrailFinder(Trail trail, TracedRun run, IEnumerable<Move> moves, Micros latestEnd)
    {
        this.trail = trail;
        this.run = run;
        this.latestEnd = latestEnd;
        toCome = [.. moves.Select(move => move.Line.Of)];
        run.Simulation.Events.Due += Notice;
    }

    /// <summary>Call it after each pause.</summary>
    /// <returns>How much later than the baseline the try is, if it has rejoined it.</returns>
    public async Task<Micros?> Look()
    {
        if (reached is not { } there)
            return null;
        reached = null;
        var shift = run.Simulation.Now - there.Time;
        if (run.Simulation.IsOver || trail.Baseline.End + shift >= latestEnd || Footprint.GlanceAt(run) != there.Glance)
            return null;
        if (Footprint.CoreOf(run) == there.Core && await trail.Mark(run) is var here && here.State == there.State)
        {
            trail.Finish(run, here, there);
            return shift;
        }

        toPass = patience / 4;
        patience += (patience + 1) / 2;
        return null;
    }

    private void Notice(Landing landing)
    {
        if (toCome.Remove(landing.Id) || toCome.Count > 0 || trail.After(landing.Id) is not { } footprint)
            return;
        if (toPass-- > 0)
            return;
        reached = footprint;
        run.Simulation.Machine.Pause();
    }
}
