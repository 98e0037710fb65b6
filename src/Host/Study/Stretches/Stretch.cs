using BossActors.Host.Engine;
using BossActors.Host.Recording;

namespace BossActors.Host.Study;

/// <summary>A part of a run that can be simulated without the others.</summary>
/// <param name="From">Null to switch the machine on.</param>
/// <param name="Covers">The time that it answers for.</param>
/// <param name="Checkpoints">Those that it must pass, as they were recorded.</param>
internal sealed record Stretch(Waypoint? From, Window Covers, ImmutableArray<CheckpointTaken> Checkpoints)
{
    /// <summary>With more, the workers end closer together, and more time goes on restoring snapshots.</summary>
    private const int StretchesPerWorker = 8;

    private const Micros Longest = 10 * Duration.Minute;

    /// <summary>A replay's stretches bring back next to nothing, so they can be longer until the end is near.</summary>
    private const Micros LongestToReplay = 30 * Duration.Minute;

    /// <summary>How long stretches should be, for so many workers to share a length of time.</summary>
    public static Micros LengthFor(Micros whole, int workers) =>
        Math.Min(Longest, whole / (workers * StretchesPerWorker));

    /// <summary>Cuts a window at waypoints, into stretches of at least a length.</summary>
    public static List<Stretch> Covering(Past past, Window window, Micros length)
    {
        List<Stretch> stretches = [];
        var end = Math.Min(window.To, past.End);
        var waypoints = past.Waypoints;
        var from = Math.Max(window.From, past.Start);
        for (var first = past.IndexBefore(from); from < end; )
        {
            var last = first;
            while (last < waypoints.Length && waypoints[last].Time < from + length)
                last++;
            while (last + 1 < waypoints.Length && waypoints[last + 1].Time == waypoints[last].Time)
                last++;

            // A snapshot can fall between two events of one microsecond, so the next stretch answers from the one after.
            var to = last < waypoints.Length ? Math.Min(end, waypoints[last].Time + 1) : end;
            var passed = waypoints.Skip(first + 1).TakeWhile(waypoint => waypoint.Time < to);
            var checkpoints = passed.Select(waypoint => waypoint.Checkpoint).OfType<CheckpointTaken>();
            stretches.Add(new(waypoints[first], new(from, to), [.. checkpoints]));
            from = to;
            first = last;
        }

        return stretches;
    }

    /// <summary>
    /// Cuts a recording from checkpoint to checkpoint, starting from its inputs and ending at the last but one.
    /// </summary>
    public static List<Stretch> ToReplay(RecordedRun run, int workers)
    {
        List<Stretch> stretches = [];
        var checkpoints = run.Checkpoints;
        var end = checkpoints.Length - 2;
        var shortest = LengthFor(run.Reached - checkpoints[0].Time, workers);
        for (var first = 0; first < end; )
        {
            var share = (run.Reached - checkpoints[first].Time) / (workers * StretchesPerWorker);
            var length = Math.Max(shortest, Math.Min(share, LongestToReplay));
            var last = first + 1;
            while (last < end && checkpoints[last].Time < checkpoints[first].Time + length)
                last++;
            var from = first == 0 && checkpoints[0].Time == 0 ? null : Past.WaypointAt(checkpoints[first], run);
            stretches.Add(new(from, Window.Whole, checkpoints[(first + 1)..(last + 1)]));
            first = last;
        }

        return stretches;
    }
}
