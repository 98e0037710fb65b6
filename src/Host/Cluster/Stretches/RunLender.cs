using BossActors.Host.Recording;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>At home, gives a node the snapshots and the chunks of one recording that it asks for.</summary>
internal sealed class RunLender
{
    /// <summary>
    /// Chunks go so many at a time, as they lie in the store. Those of one checkpoint or one reel lie together, so this
    /// saves most round trips.
    /// </summary>
    private const int Shelf = 16;

    private readonly RecordedRun run;
    private readonly Dictionary<ByteString, ByteString[]> shelves = [];

    public RunLender(RecordedRun run)
    {
        this.run = run;
        foreach (var shelf in run.Holder.ChunkNames(run.Id).Chunk(Shelf))
        {
            foreach (var name in shelf)
                shelves[name] = shelf;
        }
    }

    public Loan Lend(Loan wanted)
    {
        var loan = new Loan { Number = wanted.Number };
        if (wanted.HasSnapshot && Read(() => run.Holder.Snapshot(run.Id, wanted.Snapshot)) is { } state)
            loan.State = UnsafeByteOperations.UnsafeWrap(state);
        foreach (var name in shelves.GetValueOrDefault(wanted.Chunk, []))
        {
            if (Read(() => run.Holder.Chunk(run.Id, name)) is { } chunk)
                loan.Chunks.Add(chunk);
        }

        return loan;
    }

    /// <summary>What cannot be read is left out. If a stretch needs it, home meets the same error in its turn.</summary>
    private static T? Read<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (StoreException)
        {
            return null;
        }
    }
}
