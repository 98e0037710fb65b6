using BossActors.Host.Common;
using BossActors.Host.Engine;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>
/// An exported run, read whole and checked. It is then kept in memory, still compressed, so what is used is what was
/// checked, whatever becomes of the file.
/// </summary>
internal sealed class RunFile : IRunHolder
{
    private const int LongestId = 32;

    private readonly List<ArchiveEntry> journal = [];
    private readonly OrderedDictionary<ByteString, StoredChunk> chunks = [];
    private readonly long length;

    private RunFile(string path)
    {
        Name = path;
        var isSound = true;
        foreach (var entry in RunArchive.Read(path))
            isSound &= Take(entry);
        length = RealPath.Length(path);

        if (!isSound || journal is not [{ Event.Started: { } started }, ..] || !IsId(started.Id))
            throw Damaged("an entry is not as it was written");
        Run = RecordedRun.Read(this, started.Id);
    }

    /// <summary>The path, as the user gave it.</summary>
    public string Name { get; }

    public RecordedRun Run { get; }

    /// <summary>Whether what the user gave as a run is a file. A file that is named like a run needs its folder.</summary>
    public static bool IsNamedBy(string name)
    {
        if (name.Equals("last", StringComparison.OrdinalIgnoreCase) || name.All(char.IsAsciiHexDigit))
            return false;
        return name.EndsWith(RunArchive.Extension, StringComparison.OrdinalIgnoreCase)
            || name.AsSpan().ContainsAny('/', '\\')
            || File.Exists(name);
    }

    /// <param name="trustsCode">Whether a run that brings a .NET assembly is accepted.</param>
    public static RunFile Open(string path, bool trustsCode)
    {
        var file = new RunFile(path);
        if (file.Run.BringsAssembly && !trustsCode)
            throw new InputException(
                new Place(path),
                "the run brings a .NET assembly, which a replay would execute; if you trust its source, add --trust-code"
            );
        return file;
    }

    /// <summary>
    /// Makes sure that a store has the run, at least as far as this file has it. If that fails, nothing of the file is
    /// left there.
    /// </summary>
    public async Task AddTo(Store store)
    {
        store.ConnectIfNeeded(create: true);
        if (!store.RunIds().Contains(Run.Id))
        {
            await CopyTo(store);
            return;
        }

        var there = RecordedRun.Read(store, Run.Id);
        if (there.Ended is null && there.Checkpoints.Length < Run.Checkpoints.Length)
            throw new InputException(
                new Place(store.Name),
                $"the store has an earlier stage of run {Run.Id}; delete it first with boss runs --delete {Run.Id}"
            );
    }

    public List<StoredEvent> Events(string run) =>
        [.. journal.Select((entry, index) => new StoredEvent(index, entry.Event, !entry.State.IsEmpty))];

    public byte[]? Snapshot(string run, long sequence) => journal[(int)sequence].State.ToByteArray();

    public List<ByteString> ChunkNames(string run) => [.. chunks.Keys];

    public StoredChunk? Chunk(string run, ByteString chunk) => chunks.GetValueOrDefault(chunk);

    public long Size(string run) => length;

    public bool IsClaimed(string run) => false;

    public Exception Damaged(string what) =>
        new InputException(new Place(Name), $"the exported run is damaged: {what}");

    private static bool IsId(string id) => id.Length is > 0 and <= LongestId && id.All(char.IsAsciiHexDigitLower);

    /// <returns>Whether the entry is sound.</returns>
    private bool Take(ArchiveEntry entry)
    {
        if (entry.Chunk is { } chunk)
            return chunk.Unpack() is not null && chunks.TryAdd(chunk.Name, chunk);
        if (entry.Event is not null)
            journal.Add(entry);
        return entry.Event?.Checkpoint is not { } checkpoint
            || Digest.Add(0, entry.State.Span) == checkpoint.StateCheck;
    }

    private async Task CopyTo(Store store)
    {
        // An import that was killed may have left its chunks.
        using (var claim = store.TryClaim(Run.Id))
        {
            if (claim is not null)
                store.Delete(Run.Id);
        }

        await using var writer = new Journal(store, Run.Id);
        try
        {
            await writer.Add(chunks.Values, null);
            foreach (var entry in journal)
                await writer.Add([], entry.Event, entry.State.IsEmpty ? null : RunState.Parser.ParseFrom(entry.State));
            await writer.Flush();
        }
        catch (StoreException)
        {
            store.Delete(Run.Id);
            throw;
        }
    }
}
