using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

/// <summary>
/// Compares a replay with its recording, checkpoint by checkpoint, and stops it at the first that differs.
/// </summary>
internal sealed class ReplayCheck(RecordedRun run) : IRunKeeper
{
    public int Matched { get; private set; }

    /// <summary>Names the first checkpoint that differs, or is null.</summary>
    public string? Difference { get; private set; }

    public Micros NextStop => Expected is { Unplanned: true } stopped ? stopped.Time : Duration.Never;

    public bool HasSeenEnough => Difference is not null || IsComplete;

    public bool IsComplete => Expected is null;

    private CheckpointTaken? Expected => run.Checkpoints.ElementAtOrDefault(Matched);

    /// <summary>The checkpoints up to this one have been checked in another way.</summary>
    public void SkipTo(CheckpointTaken checkpoint) => Matched = run.Checkpoints.IndexOf(checkpoint) + 1;

    public Task Keep(Checkpoint checkpoint)
    {
        if (Difference is not null || Expected is not { } expected)
            return Task.CompletedTask;
        if (checkpoint.Time == expected.Time && checkpoint.Digest == expected.Digest)
        {
            Matched++;
        }
        else
        {
            Difference =
                $"the replay differs from run {run.Id} at checkpoint {expected.Number} ({string.Join(", ", expected.Names)}): "
                + $"the recording has digest {Digest.Format(expected.Digest)} at {Duration.Clock(expected.Time)}, "
                + $"and the replay has {Digest.Format(checkpoint.Digest)} at {Duration.Clock(checkpoint.Time)}";
        }

        return Task.CompletedTask;
    }

    public Task Finish(Summary summary, IReadOnlyList<(string Name, Medium Content)> outputs) => Task.CompletedTask;
}
