using System.Buffers;

namespace BossActors.Processor;

/// <summary>A medium that grows at its end. Where its chunks are cut depends on what was appended and on nothing else.</summary>
internal sealed class MediumBuilder
{
    private readonly List<Chunk> closed;
    private readonly ArrayBufferWriter<byte> open = new();

    public MediumBuilder(Medium start)
    {
        closed = [.. start.Chunks];
        if (closed is [.., { Length: < Chunk.Full } last]) Truncate(closed.Count - 1, last.Length);
    }

    /// <summary>The number of pieces, of which the last is the one being written, and may be empty.</summary>
    public int Pieces => closed.Count + 1;

    public ReadOnlySpan<byte> this[int piece] => piece < closed.Count ? closed[piece].Bytes.Span : open.WrittenSpan;

    /// <summary>Adds bytes, which will not be split between chunks.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        open.Write(bytes);
        if (open.WrittenCount < Chunk.Full) return;
        closed.Add(new(open.WrittenSpan.ToArray()));
        open.ResetWrittenCount();
    }

    /// <summary>Drops everything from an offset in a piece on.</summary>
    public void Truncate(int piece, int offset)
    {
        var kept = piece < closed.Count ? closed[piece].Bytes : default;
        var wasOpen = piece == closed.Count;
        closed.RemoveRange(piece, closed.Count - piece);
        open.ResetWrittenCount();
        if (wasOpen) open.Advance(offset);
        else Append(kept.Span[..offset]);
    }

    public Medium ToMedium() => new(open.WrittenCount == 0 ? [.. closed] : [.. closed, new(open.WrittenSpan.ToArray())]);
}
