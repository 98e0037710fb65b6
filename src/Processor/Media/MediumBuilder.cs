namespace BossActors.Processor;

/// <summary>
/// A medium that grows at its end. Where its chunks are cut depends on what was appended and on nothing else.
/// No byte is ever written over, so pieces are handed out without being copied.
/// </summary>
internal sealed class MediumBuilder
{
    /// <summary>A chunk is closed by the record that fills it, so it needs some room to spare.</summary>
    private const int UsualCapacity = Chunk.Full + 2048,
        LeastCapacity = 256;

    private readonly List<Chunk> closed;
    private byte[] open = [];
    private int written;

    // A chunk that is made on demand would be made again after every garbage collection.
    private Chunk? lastRead;
    private ReadOnlyMemory<byte> lastBytes;

    public MediumBuilder(Medium start)
    {
        closed = [.. start.Chunks];
        if (closed is [.., { Length: < Chunk.Full } last])
            Truncate(closed.Count - 1, last.Length);
    }

    /// <summary>The number of pieces, of which the last is the one being written, and may be empty.</summary>
    public int Pieces => closed.Count + 1;

    public ReadOnlyMemory<byte> this[int piece] =>
        piece < closed.Count ? BytesOf(closed[piece]) : open.AsMemory(0, written);

    /// <summary>Adds bytes, which will not be split between chunks.</summary>
    public void Append(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Extend(bytes.Length));

    /// <summary>Adds so many bytes, all of which the caller must fill in at once.</summary>
    public Span<byte> Extend(int count)
    {
        if (written + count > open.Length)
        {
            var capacity = closed.Count > 0 ? UsualCapacity : Math.Clamp(4 * open.Length, LeastCapacity, UsualCapacity);
            var larger = GC.AllocateUninitializedArray<byte>(Math.Max(capacity, written + count));
            open.AsSpan(0, written).CopyTo(larger);
            open = larger;
        }

        var added = open.AsSpan(written, count);
        written += count;
        if (written < Chunk.Full)
            return added;
        closed.Add(new(open.AsMemory(0, written)));
        open = [];
        written = 0;
        return added;
    }

    /// <summary>Drops everything from an offset in a piece on.</summary>
    public void Truncate(int piece, int offset)
    {
        if (piece == closed.Count && offset == written)
            return;
        var kept = this[piece][..offset];
        closed.RemoveRange(piece, closed.Count - piece);
        open = [];
        written = 0;
        Append(kept.Span);
    }

    public Medium ToMedium() => new(written == 0 ? [.. closed] : [.. closed, new(this[closed.Count])]);

    private ReadOnlyMemory<byte> BytesOf(Chunk chunk)
    {
        if (chunk != lastRead)
        {
            lastBytes = chunk.Bytes;
            lastRead = chunk;
        }

        return lastBytes;
    }
}
