using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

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
        Turn(MemoryMarshal.Cast<Word, int>(words), MemoryMarshal.Cast<byte, int>(bytes));

    public static Word[] ToWords(ReadOnlySpan<byte> bytes)
    {
        var words = new Word[bytes.Length / PerWord];
        Read(bytes, ref words);
        return words;
    }

    /// <param name="room">Takes the words, and is enlarged if need be.</param>
    public static ReadOnlySpan<Word> Read(ReadOnlySpan<byte> bytes, ref Word[] room)
    {
        var source = MemoryMarshal.Cast<byte, int>(bytes);
        if (room.Length < source.Length)
            room = new Word[source.Length];
        var words = room.AsSpan(0, source.Length);
        Turn(source, MemoryMarshal.Cast<Word, int>(words));
        KeepWordBits(MemoryMarshal.Cast<Word, int>(words));
        return words;
    }

    private static void Turn(ReadOnlySpan<int> source, Span<int> target)
    {
        if (BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(source, target);
        else
            source.CopyTo(target);
    }

    private static void KeepWordBits(Span<int> numbers)
    {
        var vectors = MemoryMarshal.Cast<int, Vector<int>>(numbers);
        var mask = new Vector<int>(Word.AllBits);
        foreach (ref var vector in vectors)
            vector &= mask;
        foreach (ref var number in numbers[(vectors.Length * Vector<int>.Count)..])
            number &= Word.AllBits;
    }
}
