using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>An instant from which a run can be simulated.</summary>
/// <param name="Checkpoint">What the recording says of it, or null if it is only a snapshot in memory.</param>
internal sealed record Waypoint(Micros Time, Func<Snapshot> Restore, CheckpointTaken? Checkpoint = null);

/// <summary>What has happened so far in a run, recorded or live, and the way to see it again.</summary>
/// <param name="Waypoints">At least one, in order.</param>
/// <param name="End">The first instant that it does not cover.</param>
internal sealed record Past(Scenario Scenario, ImmutableArray<Waypoint> Waypoints, Micros End)
{
    public Micros Start => Waypoints[0].Time;

    public static Past Of(RecordedRun run)
    {
        // This refuses a run with no checkpoint.
        run.CheckpointBefore(0);

        // A run that has ended has events in its last microsecond too.
        var end = run.Ended is null ? run.Reached : run.Reached + 1;
        return new(run.Scenario, [.. run.Checkpoints.Select(checkpoint => WaypointAt(checkpoint, run))], end);
    }

    public static Waypoint WaypointAt(CheckpointTaken checkpoint, RecordedRun run) =>
        new(checkpoint.Time, () => run.Restore(checkpoint), checkpoint);

    /// <summary>The position of the last waypoint before an instant, or else of the first.</summary>
    public int IndexBefore(Micros time)
    {
        var index = Waypoints.Length - 1;
        while (index > 0 && Waypoints[index].Time >= time)
            index--;
        return index;
    }

    /// <summary>The machine at a waypoint, only to be looked at.</summary>
    public Simulation StandAt(Waypoint waypoint) => new(system: null, Scenario, waypoint.Restore(), [], remote: null);
}
