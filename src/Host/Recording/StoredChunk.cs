using System.Buffers;
using System.IO.Compression;
using Google.Protobuf;

namespace BossActors.Host.Recording;

internal sealed partial class StoredChunk
{
    private const int Quality = 1,
        Window = 18,
        Longest = 16 << 20;

    /// <summary>The bytes that it takes.</summary>
    public int Size => Packed.Length + LowBytes.Length;

    /// <summary>Compresses all of a chunk.</summary>
    public static StoredChunk Of(Chunk chunk) =>
        new()
        {
            Name = chunk.Name,
            Length = chunk.Length,
            Packed = Compress(chunk.Bytes.Span),
        };

    /// <summary>Compresses only the high byte of each word, which has one bit of it. That is much quicker.</summary>
    public static StoredChunk Split(Chunk chunk)
    {
        using var room = MemoryPool<byte>.Shared.Rent(HighBytesIn(chunk.Length));
        var high = room.Memory.Span[..HighBytesIn(chunk.Length)];
        var low = GC.AllocateUninitializedArray<byte>(LowBytesIn(chunk.Length));
        HighBytes.Separate(chunk.Bytes.Span, high, low);
        return new()
        {
            Name = chunk.Name,
            Length = chunk.Length,
            Packed = Compress(high),
            LowBytes = UnsafeByteOperations.UnsafeWrap(low),
        };
    }

    /// <summary>How many of so many bytes a split leaves as they are.</summary>
    public static int LowBytesIn(int length) => length - HighBytesIn(length);

    /// <summary>The chunk, or null if its content does not match its name.</summary>
    public Chunk? Unpack()
    {
        if (Length is < 0 or > Longest)
            return null;

        // It stays packed while it is not in use, since a deck's cards can be 160 times the size of their text.
        var chunk = new Chunk(Length, Expand);
        return chunk.Bytes.Length == Length && chunk.Name == Name ? chunk : null;
    }

    private static int HighBytesIn(int length) => length / WordBytes.PerWord;

    private static ByteString Compress(ReadOnlySpan<byte> bytes)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(bytes.Length));
        return BrotliEncoder.TryCompress(bytes, buffer.Memory.Span, out var size, Quality, Window)
            ? ByteString.CopyFrom(buffer.Memory.Span[..size])
            : throw new InvalidOperationException("A chunk could not be compressed.");
    }

    /// <summary>Its length is wrong if the chunk is damaged.</summary>
    private ReadOnlyMemory<byte> Expand()
    {
        if (LowBytes.IsEmpty)
            return Decompress(Length);
        var high = Decompress(HighBytesIn(Length));
        if (high.Length != HighBytesIn(Length) || LowBytes.Length != LowBytesIn(Length))
            return default;
        var bytes = new byte[Length];
        HighBytes.Join(high.Span, LowBytes.Span, bytes);
        return bytes;
    }

    private ReadOnlyMemory<byte> Decompress(int most)
    {
        var bytes = new byte[most];
        return BrotliDecoder.TryDecompress(Packed.Span, bytes, out var size) ? bytes.AsMemory(0, size) : default;
    }
}
