using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>An event of a run, with its number in the journal and whether a snapshot was saved there.</summary>
internal sealed record StoredEvent(long Sequence, RunEvent Event, bool HasSnapshot);

/// <summary>What recorded runs are read from: a store, or an exported file. Any thread may read.</summary>
internal interface IRunHolder
{
    /// <summary>A run's events, in order.</summary>
    List<StoredEvent> Events(string run);

    byte[]? Snapshot(string run, long sequence);

    /// <summary>In the order in which they were stored.</summary>
    List<ByteString> ChunkNames(string run);

    StoredChunk? Chunk(string run, ByteString chunk);

    /// <summary>The bytes that a run takes.</summary>
    long Size(string run);

    /// <summary>Whether a run has a writer.</summary>
    bool IsClaimed(string run);

    /// <summary>The error for something that is not as it was written.</summary>
    Exception Damaged(string what);
}
