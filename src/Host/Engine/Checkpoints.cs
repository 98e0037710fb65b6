namespace BossActors.Host.Engine;

/// <summary>What a run has cost the host so far. It is carried over a resume, and is no part of the result.</summary>
internal readonly record struct HostCost(TimeSpan Wall, long Skipped);

/// <summary>The whole machine at one instant, with the reasons for keeping it.</summary>
internal sealed record Checkpoint(
    Micros Time,
    ulong Digest,
    Snapshot Snapshot,
    ImmutableArray<string> Names,
    HostCost HostCost
)
{
    public Checkpoint(Simulation simulation, Snapshot snapshot, ImmutableArray<string> names, HostCost cost)
        : this(simulation.Now, simulation.Machine.DigestNow, snapshot, names, cost) { }
}

/// <summary>Is given a run's checkpoints and its files: to record them, or to compare them with a recording.</summary>
internal interface IRunKeeper
{
    /// <summary>A time at which it wants a checkpoint that the run would not take.</summary>
    Micros NextStop => Duration.Never;

    bool HasSeenEnough => false;

    /// <summary>Nothing of the run is shown until this ends, so that a run that was seen to start can be resumed.</summary>
    Task Begun => Task.CompletedTask;

    Task Keep(Checkpoint checkpoint);

    Task Finish(Summary summary, IReadOnlyList<(string Name, Medium Content)> outputs);
}

/// <summary>
/// When a run takes its checkpoints. It depends on simulated time alone, so a replay takes the same ones.
/// </summary>
internal static class CheckpointPlan
{
    public const string Start = "start",
        End = "end",
        Stopped = "stopped";

    /// <summary>
    /// Runs to a time, or to the next checkpoint if that comes first. Returns the checkpoint's names, or none.
    /// </summary>
    public static async Task<ImmutableArray<string>> Advance(Simulation simulation, Micros until)
    {
        var interval = simulation.Scenario.CheckpointInterval;
        var due = ((simulation.Now / interval) + 1) * interval;
        var names = await simulation.RunUntil(Math.Min(until, due));
        if (simulation.Now >= due)
            names = names.Add($"at-{Duration.Clock(due)[..^".000".Length]}");

        // A run that is taken up at this checkpoint then skips the same instructions.
        if (!names.IsEmpty)
            simulation.Machine.Loops.StartAfresh();
        return simulation.IsOver ? names.Add(End) : names;
    }
}
