using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        for (var i = SeparateInFours(bytes, high, low); i < words.Length; i++)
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

    /// <summary>Does the same to four words at a time, while there is room to spare. Returns how many it did.</summary>
    private static int SeparateInFours(ReadOnlySpan<byte> bytes, Span<byte> high, Span<byte> low)
    {
        const int Words = 4;
        const int LowBytes = 3;
        var fours = MemoryMarshal.Cast<byte, Vector128<byte>>(bytes);
        var highs = MemoryMarshal.Cast<byte, int>(high);
        var done = 0;
        for (; done < fours.Length - 1; done++)
        {
            var order = Vector128.Create((byte)1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 14, 15, 0, 4, 8, 12);
            var lowThenHigh = Vector128.Shuffle(fours[done], order);
            lowThenHigh.CopyTo(low[(done * Words * LowBytes)..]);
            highs[done] = lowThenHigh.AsInt32().GetElement(3);
        }

        return done * Words;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Three(byte First, ushort Others);

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Four(byte High, Three Low);
}
