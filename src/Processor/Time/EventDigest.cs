using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>The hash of every event of a run so far. The hashing can be left to another core.</summary>
internal sealed class EventDigest(ulong start)
{
    private readonly DigestChain chain = new(start);
    private Backlog<DigestBatch>? backlog;

    public ulong Value
    {
        get
        {
            backlog?.Finish();
            return chain.Value;
        }
    }

    public void UseAnotherCore() => backlog ??= new(() => new(chain));

    public void Add(params ReadOnlySpan<long> facts) => Add(MemoryMarshal.AsBytes(facts));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (backlog is null)
            chain.Add(bytes);
        else
            backlog.Open.Add(bytes);
    }

    public void Add(WordsRead read)
    {
        if (read.TapeBlock.IsEmpty)
            Add(MemoryMarshal.AsBytes(read.Words.Span));
        else if (backlog is null)
            chain.AddTapeBlock(read.TapeBlock.Span);
        else
            backlog.Open.AddTapeBlock(read.TapeBlock);
    }
}

/// <summary>A hash that each thing is added to at once.</summary>
internal sealed class DigestChain(ulong start)
{
    private Word[] room = [];

    public ulong Value { get; private set; } = start;

    public void Add(ReadOnlySpan<byte> bytes) => Value = Digest.Add(Value, bytes);

    /// <summary>It is hashed as words.</summary>
    public void AddTapeBlock(ReadOnlySpan<byte> block)
    {
        var count = block.Length / WordBytes.PerWord;
        if (room.Length < count)
            room = new Word[count];
        var words = room.AsSpan(0, count);
        WordBytes.Read(block, words);
        Add(MemoryMarshal.AsBytes(words));
    }
}
