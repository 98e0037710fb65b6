using System.Buffers.Binary;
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
        Turn(MemoryMarshal.Cast<Word, int>(words), MemoryMarshal.Cast<byte, int>(bytes.AsSpan()));
        return bytes;
    }

    public static Word[] ToWords(ReadOnlySpan<byte> bytes)
    {
        var words = new Word[bytes.Length / PerWord];
        var bits = MemoryMarshal.Cast<Word, int>(words.AsSpan());
        Turn(MemoryMarshal.Cast<byte, int>(bytes), bits);
        foreach (ref var several in MemoryMarshal.Cast<int, Vector128<int>>(bits))
            several &= Vector128.Create(Word.AllBits);
        foreach (ref var one in bits[^(bits.Length % Vector128<int>.Count)..])
            one &= Word.AllBits;
        return words;
    }

    private static void Turn(ReadOnlySpan<int> source, Span<int> target)
    {
        if (BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(source, target);
        else
            source.CopyTo(target);
    }
}
