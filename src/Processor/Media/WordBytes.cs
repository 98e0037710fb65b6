using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BossActors.Processor;

/// <summary>Words as they are stored on tape and in saved states: four bytes each, high byte first.</summary>
internal static class WordBytes
{
    public const int PerWord = 4;

    public static byte[] From(ReadOnlySpan<Word> words)
    {
        var bytes = new byte[words.Length * PerWord];
        Write(words, bytes);
        return bytes;
    }

    public static void Write(ReadOnlySpan<Word> words, Span<byte> bytes) =>
        Turn(MemoryMarshal.Cast<Word, int>(words), MemoryMarshal.Cast<byte, int>(bytes), keep: ~0);

    public static Word[] ToWords(ReadOnlySpan<byte> bytes)
    {
        var words = new Word[bytes.Length / PerWord];
        Read(bytes, words);
        return words;
    }

    public static void Read(ReadOnlySpan<byte> bytes, Span<Word> words) =>
        Turn(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<Word, int>(words), keep: Word.AllBits);

    /// <summary>Copies numbers between the host's order of bytes and the tape's, four at a time where it can.</summary>
    /// <param name="keep">The bits to keep of each result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn(ReadOnlySpan<int> source, Span<int> target, int keep)
    {
        var done = 0;
        if (BitConverter.IsLittleEndian && Vector128.IsHardwareAccelerated)
        {
            var from = MemoryMarshal.Cast<int, Vector128<byte>>(source);
            var to = MemoryMarshal.Cast<int, Vector128<int>>(target)[..from.Length];
            var mask = Vector128.Create(keep);
            var order = Vector128.Create((byte)3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
            for (var i = 0; i < from.Length; i++)
                to[i] = Vector128.ShuffleNative(from[i], order).AsInt32() & mask;
            done = from.Length * Vector128<int>.Count;
        }

        for (var i = done; i < source.Length; i++)
            target[i] =
                (BitConverter.IsLittleEndian ? BinaryPrimitives.ReverseEndianness(source[i]) : source[i]) & keep;
    }
}
