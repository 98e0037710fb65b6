namespace BossActors.Processor;

/// <summary>
/// A SplitMix64 stream. <see cref="Random"/> cannot serve, because its state can be neither saved nor relied on between
/// versions.
/// </summary>
internal static class RandomStream
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    /// <summary>The number, from 0 up to 1, at a position in one of a seed's streams.</summary>
    public static double At(long seed, int stream, long position) =>
        (Mix(Mix(Mix((ulong)seed + Gamma) + (ulong)stream) + (Gamma * (ulong)(position + 1))) >> 11)
        / (double)(1L << 53);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
