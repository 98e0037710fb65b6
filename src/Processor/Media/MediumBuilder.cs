using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>
/// A medium that grows at its end. Where its chunks are cut depends on what was appended and on nothing else.
/// No byte that has been handed out is ever written over, so pieces are handed out without being copied.
/// </summary>
internal sealed class MediumBuilder
{
    /// <summary>A chunk is closed by the record that fills it, so it needs some room to spare.</summary>
    private const int UsualCapacity = Chunk.Full + 2048,
        LeastCapacity = 256;

    private const int MostSpare = 32;

    private readonly List<Chunk> closed;
    private byte[] open = [];
    private int written;

    // The pieces after these have never been handed out. Once they are cut off, their arrays can be used again.
    private int handedOut;
    private readonly Stack<byte[]> spare = [];

    // A chunk that is made on demand would be made again after every garbage collection.
    private Chunk? lastRead;
    private ReadOnlyMemory<byte> lastBytes;

    public MediumBuilder(Medium start)
    {
        closed = [.. start.Chunks];
        handedOut = closed.Count;
        if (closed is [.., { Length: < Chunk.Full } last])
            Truncate(closed.Count - 1, last.Length);
    }

    /// <summary>The number of pieces, of which the last is the one being written, and may be empty.</summary>
    public int Pieces => closed.Count + 1;

    public ReadOnlyMemory<byte> this[int piece]
    {
        get
        {
            handedOut = Math.Max(handedOut, piece + 1);
            return Peek(piece);
        }
    }

    public int LengthOf(int piece) => piece < closed.Count ? closed[piece].Length : written;

    /// <summary>Adds bytes, which will not be split between chunks.</summary>
    public void Append(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Extend(bytes.Length));

    /// <summary>Adds so many bytes, all of which the caller must fill in at once.</summary>
    public Span<byte> Extend(int count)
    {
        if (written + count > open.Length)
        {
            var larger = ArrayFor(written + count);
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
        var kept = Peek(piece)[..offset];
        var firstDropped = offset == 0 ? piece : piece + 1;
        for (var unseen = Math.Max(handedOut, firstDropped); unseen < Pieces; unseen++)
            KeepArrayOf(Peek(unseen));
        closed.RemoveRange(piece, closed.Count - piece);
        handedOut = Math.Min(handedOut, piece);
        open = [];
        written = 0;
        Append(kept.Span);
    }

    public Medium ToMedium()
    {
        var last = this[closed.Count];
        return new(last.IsEmpty ? [.. closed] : [.. closed, new(last)]);
    }

    private ReadOnlyMemory<byte> Peek(int piece) =>
        piece < closed.Count ? BytesOf(closed[piece]) : open.AsMemory(0, written);

    private byte[] ArrayFor(int length)
    {
        if (length <= UsualCapacity && spare.TryPop(out var old))
            return old;
        var capacity = closed.Count > 0 ? UsualCapacity : Math.Clamp(4 * open.Length, LeastCapacity, UsualCapacity);
        return GC.AllocateUninitializedArray<byte>(Math.Max(capacity, length));
    }

    private void KeepArrayOf(ReadOnlyMemory<byte> piece)
    {
        if (spare.Count < MostSpare && MemoryMarshal.TryGetArray(piece, out var part))
        {
            if (part.Array is { Length: UsualCapacity } array)
                spare.Push(array);
        }
    }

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
