namespace BossActors.Processor;

/// <summary>Things that have yet to be added to a digest, in order.</summary>
internal sealed class DigestBatch(DigestChain chain) : IBatch
{
    /// <summary>Those of about a thousand functions, so that waking another core costs little beside hashing them.</summary>
    private const int MostItems = 3000;

    /// <summary>In place of a length, stands for the next tape block.</summary>
    private const int TapeBlock = -1;

    private readonly int[] lengths = new int[MostItems];
    private readonly Queue<ReadOnlyMemory<byte>> tapeBlocks = [];
    private byte[] copies = [];
    private int items;
    private int copied;

    public bool IsFull => items == MostItems;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return;
        if (copied + bytes.Length > copies.Length)
            Array.Resize(ref copies, 2 * (copied + bytes.Length));
        bytes.CopyTo(copies.AsSpan(copied));
        copied += bytes.Length;
        lengths[items++] = bytes.Length;
    }

    /// <summary>A reel's bytes are never written over, so they can wait where they are.</summary>
    public void AddTapeBlock(ReadOnlyMemory<byte> block)
    {
        tapeBlocks.Enqueue(block);
        lengths[items++] = TapeBlock;
    }

    public void WorkOff()
    {
        ReadOnlySpan<byte> rest = copies;
        foreach (var length in lengths.AsSpan(0, items))
        {
            if (length == TapeBlock)
            {
                chain.AddTapeBlock(tapeBlocks.Dequeue().Span);
                continue;
            }

            chain.Add(rest[..length]);
            rest = rest[length..];
        }

        items = 0;
        copied = 0;
    }
}
