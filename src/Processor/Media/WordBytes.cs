using System.Buffers.Binary;

namespace BossActors.Processor;

/// <summary>Words as they are stored on tape and in saved states: four bytes each, high byte first.</summary>
internal static class WordBytes
{
    public const int PerWord = 4;

    public static byte[] From(ReadOnlySpan<Word> words)
    {
        var bytes = new byte[words.Length * PerWord];
        for (var i = 0; i < words.Length; i++) BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(i * PerWord), words[i].Bits);
        return bytes;
    }

    public static Word[] ToWords(ReadOnlySpan<byte> bytes)
    {
        var words = new Word[bytes.Length / PerWord];
        for (var i = 0; i < words.Length; i++) words[i] = new(BinaryPrimitives.ReadInt32BigEndian(bytes[(i * PerWord)..]) & Word.AllBits);
        return words;
    }
}
