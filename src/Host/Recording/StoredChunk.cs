using System.IO.Compression;
using Google.Protobuf;

namespace BossActors.Host.Recording;

internal sealed partial class StoredChunk
{
    private const int Quality = 1,
        Window = 18,
        Longest = 16 << 20;

    public static StoredChunk Of(Chunk chunk)
    {
        using var buffer = System.Buffers.MemoryPool<byte>.Shared.Rent(
            BrotliEncoder.GetMaxCompressedLength(chunk.Length)
        );
        return BrotliEncoder.TryCompress(chunk.Bytes.Span, buffer.Memory.Span, out var size, Quality, Window)
            ? new()
            {
                Name = chunk.Name,
                Length = chunk.Length,
                Packed = ByteString.CopyFrom(buffer.Memory.Span[..size]),
            }
            : throw new InvalidOperationException("A chunk could not be compressed.");
    }

    /// <summary>The chunk, or null if its content does not match its name.</summary>
    public Chunk? Unpack()
    {
        if (Length is < 0 or > Longest)
            return null;

        // It stays packed while it is not in use, since a deck's cards can be 160 times the size of their text.
        var chunk = new Chunk(Length, Expand);
        return chunk.Bytes.Length == Length && chunk.Name == Name ? chunk : null;
    }

    private ReadOnlyMemory<byte> Expand()
    {
        var bytes = new byte[Length];
        return BrotliDecoder.TryDecompress(Packed.Span, bytes, out var size) ? bytes.AsMemory(0, size) : default;
    }
}
