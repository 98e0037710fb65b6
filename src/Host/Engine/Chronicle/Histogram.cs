namespace BossActors.Host.Engine;

/// <summary>
/// Counts of times in buckets that widen with the time, so that a quantile is within 1% whatever the length of the run.
/// </summary>
internal static class Histogram
{
    /// <summary>Each doubling has 2 to the power of this many buckets.</summary>
    private const int Bits = 6;

    public static void Add(IList<long> buckets, Micros time)
    {
        var shift = (int)Math.Max(0, long.Log2(time) - Bits);
        var bucket = (shift << Bits) + (int)(time >> shift);
        while (buckets.Count <= bucket)
            buckets.Add(0);
        buckets[bucket]++;
    }

    /// <summary>The middle of the bucket of the least time that so great a share of all do not exceed.</summary>
    public static Micros Quantile(IList<long> buckets, double share)
    {
        var (wanted, bucket) = ((long)Math.Ceiling(share * buckets.Sum()), 0);
        while (bucket < buckets.Count - 1 && (wanted -= buckets[bucket]) > 0)
            bucket++;
        var shift = Math.Max(0, (bucket >> Bits) - 1);
        return ((long)(bucket - (shift << Bits)) << shift) + ((1L << shift) >> 1);
    }
}
