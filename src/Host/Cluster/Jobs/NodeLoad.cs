namespace BossActors.Host.Cluster;

/// <summary>
/// What home knows of one node's work, and so how many jobs to give it. A core gets short jobs in batches, so that a
/// message carries many, and it never waits for the next.
/// </summary>
internal sealed class NodeLoad
{
    /// <summary>How much work each core is to have in hand, in microseconds.</summary>
    private const double Stock = 200_000;

    private const int MostSpare = 256;

    /// <summary>The weight of the latest job in the mean.</summary>
    private const double Weight = 0.1;

    private readonly HashSet<long> suspects = [];
    private double? meanTime;
    private int held;

    /// <summary>Zero until the node is ready.</summary>
    public int Cores { get; set; }

    /// <summary>How many jobs it should hold while there are plenty.</summary>
    public int Appetite => Cores * (1 + Spare);

    private int Spare => meanTime is { } mean ? (int)Math.Clamp(Stock / Math.Max(1, mean), 1, MostSpare) : 0;

    /// <summary>
    /// A job that was lost with a node may be what ended it. It goes in no batch, so that others are not blamed again.
    /// </summary>
    /// <param name="mostForEachCore">Keeps one node from sitting on the last jobs while the others are idle.</param>
    public bool HasRoomFor(Job job, int mostForEachCore) =>
        held < Cores || (job.Losses == 0 && suspects.Count == 0 && held < Math.Min(Appetite, Cores * mostForEachCore));

    public void Give(Job job)
    {
        held++;
        if (job.Losses > 0)
            suspects.Add(job.Parcel.Job);
    }

    public void Finish(Parcel result)
    {
        held--;
        suspects.Remove(result.Job);
        meanTime = meanTime is { } mean ? mean + (Weight * (result.Took - mean)) : result.Took;
    }
}
