using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>
/// The hash of every event of a run so far. The hashing can be left to another core, which gets the events in batches
/// and in order, so the value is the same.
/// </summary>
internal sealed class EventDigest(ulong start)
{
    /// <summary>If more batches than this are waiting, the other cores are busy and the caller hashes them itself.</summary>
    private const int MostWaiting = 4;

    private readonly ConcurrentQueue<DigestBatch> waiting = [];
    private readonly ConcurrentQueue<DigestBatch> idle = [];
    private readonly Lock hashing = new();
    private DigestBatch? open;
    private ulong value = start;

    public ulong Value
    {
        get
        {
            if (open is not null)
            {
                Close(open);
                HashWaiting();
            }

            return value;
        }
    }

    public void UseAnotherCore() => open ??= new();

    public void Add(params ReadOnlySpan<long> facts) => Add(MemoryMarshal.AsBytes(facts));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (open is null)
            value = Digest.Add(value, bytes);
        else
            BatchWithRoom(open).Add(bytes);
    }

    /// <param name="tapeBlock">The same words as part of a reel, if they are. Then they need not be copied.</param>
    public void Add(ReadOnlySpan<Word> words, ReadOnlyMemory<byte> tapeBlock)
    {
        if (open is null || tapeBlock.IsEmpty)
            Add(MemoryMarshal.AsBytes(words));
        else
            BatchWithRoom(open).AddTapeBlock(tapeBlock);
    }

    private DigestBatch BatchWithRoom(DigestBatch batch) => batch.IsFull ? HandOver(batch) : batch;

    private DigestBatch HandOver(DigestBatch batch)
    {
        var next = Close(batch);
        if (waiting.Count > MostWaiting)
            HashWaiting();
        else
            ThreadPool.UnsafeQueueUserWorkItem(_ => HashWaiting(), null);
        return next;
    }

    /// <returns>The batch that is open now.</returns>
    private DigestBatch Close(DigestBatch batch)
    {
        waiting.Enqueue(batch);
        return open = idle.TryDequeue(out var used) ? used : new();
    }

    private void HashWaiting()
    {
        lock (hashing)
        {
            while (waiting.TryDequeue(out var batch))
            {
                value = batch.EmptyInto(value);
                idle.Enqueue(batch);
            }
        }
    }
}
