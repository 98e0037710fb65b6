using System.Runtime.InteropServices;

namespace BossActors.Host.Recording;

/// <summary>
/// Parts the first byte of each four from the other three. Bytes after the last whole four go with the low ones.
/// </summary>
internal static class HighBytes
{
    public static void Separate(ReadOnlySpan<byte> bytes, Span<byte> high, Span<byte> low)
    {
        var words = MemoryMarshal.Cast<byte, Four>(bytes);
        var rests = MemoryMarshal.Cast<byte, Three>(low);
        for (var i = 0; i < words.Length; i++)
        {
            high[i] = words[i].High;
            rests[i] = words[i].Low;
        }

        var over = bytes.Length % WordBytes.PerWord;
        bytes[^over..].CopyTo(low[^over..]);
    }

    public static void Join(ReadOnlySpan<byte> high, ReadOnlySpan<byte> low, Span<byte> bytes)
    {
        var words = MemoryMarshal.Cast<byte, Four>(bytes);
        var rests = MemoryMarshal.Cast<byte, Three>(low);
        for (var i = 0; i < words.Length; i++)
            words[i] = new(high[i], rests[i]);

        var over = bytes.Length % WordBytes.PerWord;
        low[^over..].CopyTo(bytes[^over..]);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Three(byte First, ushort Others);

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Four(byte High, Three Low);
}
