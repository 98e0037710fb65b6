using System.Collections.Concurrent;
using BossActors.Host.Recording;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// On a node, a recording that home holds. Whoever reads a part of it waits until that has come. Chunks are kept, still
/// compressed, for the other stretches.
/// </summary>
internal sealed class BorrowedRun(RecordingParcel recording, Action<Parcel> ask, CancellationToken ended) : IRunHolder
{
    private readonly ConcurrentDictionary<ByteString, StoredChunk> chunks = [];
    private readonly ConcurrentDictionary<long, TaskCompletionSource<Loan>> awaited = [];
    private long loans;

    public List<StoredEvent> Events(string run) => StretchWire.ToEvents(recording);

    public byte[]? Snapshot(string run, long sequence) =>
        Borrow(new() { Snapshot = sequence }) is { HasState: true } loan ? loan.State.ToByteArray() : null;

    public StoredChunk? Chunk(string run, ByteString chunk)
    {
        if (!chunks.ContainsKey(chunk))
            Borrow(new() { Chunk = chunk });
        return chunks.GetValueOrDefault(chunk);
    }

    public List<ByteString> ChunkNames(string run) => [.. chunks.Keys];

    public long Size(string run) => chunks.Values.Sum(chunk => (long)chunk.Size);

    public bool IsClaimed(string run) => false;

    public Exception Damaged(string what) => new InvalidDataException(what);

    /// <summary>Takes what home has sent.</summary>
    public void Receive(Loan loan)
    {
        foreach (var chunk in loan.Chunks)
            chunks[chunk.Name] = chunk;
        if (awaited.TryRemove(loan.Number, out var reader))
            reader.SetResult(loan);
    }

    private Loan Borrow(Loan wanted)
    {
        wanted.Number = Interlocked.Increment(ref loans);
        var answer = awaited[wanted.Number] = new();
        ask(new() { Wanted = wanted });
        answer.Task.Wait(ended);
        return answer.Task.Result;
    }
}
