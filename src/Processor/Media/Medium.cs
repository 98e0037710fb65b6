using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>A piece of a medium, named by its content.</summary>
internal sealed class Chunk
{
    /// <summary>The size at which a chunk is closed and the next begun.</summary>
    public const int Full = 64 * 1024;

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly Func<ReadOnlyMemory<byte>>? make;
    private WeakReference<byte[]>? made;
    private ByteString? name;

    public Chunk(ReadOnlyMemory<byte> bytes)
    {
        this.bytes = bytes;
        Length = bytes.Length;
    }

    /// <summary>
    /// A chunk that is made when it is read, and takes memory only while it is in use. A card takes 160 bytes even if
    /// its line of text took one.
    /// </summary>
    public Chunk(int length, Func<ReadOnlyMemory<byte>> make)
    {
        this.make = make;
        Length = length;
    }

    /// <summary>A chunk that is fetched when first read, so that a checkpoint does not cost all its reels.</summary>
    public Chunk(ByteString name, int length, Func<Chunk> fetch)
    {
        var stored = new Lazy<Chunk>(fetch);
        make = () => stored.Value.Bytes;
        this.name = name;
        Length = length;
    }

    public int Length { get; }

    public ReadOnlyMemory<byte> Bytes
    {
        get
        {
            if (make is null)
                return bytes;
            if (made is not null && made.TryGetTarget(out var known))
                return known;

            var fresh = ArrayOf(make());
            made = new(fresh);
            return fresh;
        }
    }

    public ByteString Name => name ??= ByteString.CopyFrom(SHA256.HashData(Bytes.Span));

    public bool IsNamed => name is not null;

    private static byte[] ArrayOf(ReadOnlyMemory<byte> memory) =>
        MemoryMarshal.TryGetArray(memory, out var part) && part.Array?.Length == memory.Length
            ? part.Array
            : memory.ToArray();
}

/// <summary>The unchanging content of a reel, a deck or a listing, in chunks that later versions of it share.</summary>
internal sealed record Medium(ImmutableArray<Chunk> Chunks)
{
    public static readonly Medium Empty = new([]);

    public long Length => Chunks.Sum(chunk => (long)chunk.Length);

    public static Medium Of(ReadOnlyMemory<byte> bytes, int chunkSize = Chunk.Full)
    {
        var chunks = ImmutableArray.CreateBuilder<Chunk>();
        for (var at = 0; at < bytes.Length; at += chunkSize)
            chunks.Add(new(bytes.Slice(at, Math.Min(chunkSize, bytes.Length - at))));
        return new(chunks.ToImmutable());
    }

    public Medium Then(Medium next) => new(Chunks.AddRange(next.Chunks));

    public Medium Repeated(int times) => new([.. Enumerable.Repeat(Chunks, times).SelectMany(chunks => chunks)]);

    public void CopyTo(Stream stream)
    {
        foreach (var chunk in Chunks)
            stream.Write(chunk.Bytes.Span);
    }

    public byte[] ToArray()
    {
        var bytes = new byte[Length];
        CopyTo(new MemoryStream(bytes));
        return bytes;
    }
}

/// <summary>A reel of tape: what is on it, in SIMH's format, and whether it may be and has been written on.</summary>
internal sealed record Reel(Medium Content, bool HasRing, bool Written = false)
{
    public static readonly Reel Blank = new(Medium.Empty, true);
}
