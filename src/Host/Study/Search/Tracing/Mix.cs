namespace BossActors.Host.Study;

/// <summary>A quick hash of two numbers, for what is hashed at every store.</summary>
internal static class Mix
{
    public static ulong Of(ulong hash, ulong more)
    {
        var bits = (hash * 0x9E3779B97F4A7C15) + more + 0x632BE59BD9B4E019;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        return bits ^ (bits >> 29);
    }

    public static ulong Of(ulong hash, long more) => Of(hash, (ulong)more);
}
