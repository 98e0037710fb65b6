using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Study;

namespace BossActors.Host.Live;

/// <summary>
/// Snapshots to simulate from, to reach any earlier instant: those kept in memory, and the checkpoints of a recording.
/// </summary>
internal sealed class SnapshotCache(RecordedRun? recording)
{
    private const int Most = 128;
    private readonly SortedList<Micros, Snapshot> kept = [];
    private Micros recordingHoldsUntil = Duration.Never;

    public Micros Earliest => recording?.CheckpointBefore(0).Time ?? kept.Keys[0];

    /// <summary>All that it has, in order.</summary>
    public IEnumerable<Waypoint> Waypoints =>
        Recorded.Concat(kept.Select(one => new Waypoint(one.Key, () => one.Value))).OrderBy(waypoint => waypoint.Time);

    private IEnumerable<Waypoint> Recorded =>
        recording
            ?.Checkpoints.Where((checkpoint, i) => i == 0 || checkpoint.Time < recordingHoldsUntil)
            .Select(checkpoint => new Waypoint(checkpoint.Time, () => recording.Restore(checkpoint)))
        ?? [];

    /// <summary>
    /// Keeps a snapshot. To make room it drops the one that is missed least, so they thin out with distance from this
    /// one.
    /// </summary>
    public void Add(Micros time, Snapshot snapshot)
    {
        kept.TryAdd(time, snapshot);
        var times = kept.Keys;
        if (kept.Count > Most)
            kept.RemoveAt(
                Enumerable
                    .Range(1, kept.Count - 2)
                    .MinBy(i => (double)(times[i + 1] - times[i - 1]) / Math.Abs(times[i] - time))
            );
    }

    /// <summary>The last one before an instant, or else the first.</summary>
    public Snapshot Before(Micros time)
    {
        var inMemory = kept.Keys.LastOrDefault(at => at < time, -1);
        return recording?.CheckpointBefore(Math.Min(time, recordingHoldsUntil)) is { } checkpoint
            && checkpoint.Time > inMemory
                ? recording.Restore(checkpoint)
            : inMemory < 0 ? kept.Values[0]
            : kept[inMemory];
    }

    /// <summary>Drops a future that will not now happen.</summary>
    public void ForgetAfter(Micros time)
    {
        recordingHoldsUntil = Math.Min(recordingHoldsUntil, time);
        while (kept.Count > 0 && kept.Keys[^1] > time)
            kept.RemoveAt(kept.Count - 1);
    }
}
