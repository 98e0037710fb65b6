using BossActors.Host.Recording;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// At home, gives one node the snapshots and the chunks of a recording that it asks for. It adds the chunks that the
/// node is likely to ask for next, unless it has sent them before. A wrong guess costs only time.
/// </summary>
internal sealed class RunLender(RecordedRun run, ChunkShelves shelves)
{
    /// <summary>A medium of up to this many bytes is sent whole. Core is one, and restoring reads all of that.</summary>
    private const int SmallMedium = 2 * Chunk.Full;

    private readonly HashSet<ByteString> sent = new(ChunkNames.Comparer);

    /// <summary>The index pages that have been sent with all the pages before them.</summary>
    private readonly HashSet<ByteString> followed = new(ChunkNames.Comparer);

    public Loan Lend(Loan wanted)
    {
        var loan = new Loan { Number = wanted.Number };
        if (wanted.HasSnapshot && Read(() => run.Holder.Snapshot(run.Id, wanted.Snapshot)) is { } state)
        {
            loan.State = UnsafeByteOperations.UnsafeWrap(state);
            foreach (var medium in shelves.NamedIn(state))
                AddMedium(loan, medium);
        }

        foreach (var name in shelves.Around(wanted.Chunk))
            Add(loan, name);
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
        catch (Exception error) when (error is StoreException or InvalidProtocolBufferException)
        {
            return null;
        }
    }

    /// <summary>Adds what restoring reads of a medium: its index, and the end at which it grows.</summary>
    private void AddMedium(Loan loan, ByteString name)
    {
        var page = Follow(loan, name);
        if (page is null)
            return;
        var isSmall = page.Previous.IsEmpty && page.Lengths.Sum(length => (long)length) <= SmallMedium;
        foreach (var chunk in isSmall ? page.Chunks : page.Chunks.TakeLast(1))
            Add(loan, chunk);
        while (page is { Previous.IsEmpty: false })
            page = Follow(loan, page.Previous);
    }

    /// <summary>Adds an index page, and returns it if it is new.</summary>
    private IndexPage? Follow(Loan loan, ByteString name)
    {
        if (!followed.Add(name) || Stored(name) is not { } stored)
            return null;
        if (sent.Add(name))
            loan.Chunks.Add(stored);
        return stored.Unpack() is { } page ? Read(() => IndexPage.Parser.ParseFrom(page.Bytes.Span)) : null;
    }

    private void Add(Loan loan, ByteString name)
    {
        if (sent.Contains(name) || Stored(name) is not { } stored)
            return;
        sent.Add(name);
        loan.Chunks.Add(stored);
    }

    private StoredChunk? Stored(ByteString name) => Read(() => run.Holder.Chunk(run.Id, name));
}
