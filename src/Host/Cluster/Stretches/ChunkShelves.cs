using System.Security.Cryptography;
using BossActors.Host.Recording;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>The names of a recording's chunks, in groups as they lie in the store.</summary>
internal sealed class ChunkShelves
{
    /// <summary>The chunks of one reel or one program lie together, so a whole shelf saves most round trips.</summary>
    private const int PerShelf = 16;

    private const int NameLength = SHA256.HashSizeInBytes;

    private readonly Dictionary<ByteString, ByteString[]> shelves = new(ChunkNames.Comparer);

    public ChunkShelves(RecordedRun run)
    {
        foreach (var shelf in run.Holder.ChunkNames(run.Id).Chunk(PerShelf))
        {
            foreach (var name in shelf)
                shelves[name] = shelf;
        }
    }

    /// <summary>A chunk and its neighbours, or nothing if the run has no such chunk.</summary>
    public ByteString[] Around(ByteString name) => shelves.GetValueOrDefault(name, []);

    /// <summary>
    /// The chunks that a saved state names. Protobuf writes a name after its length however deep it lies, so this needs
    /// to know nothing of what each part of the machine saves.
    /// </summary>
    public IEnumerable<ByteString> NamedIn(byte[] state)
    {
        for (var at = 0; at + NameLength < state.Length; at++)
        {
            if (state[at] != NameLength)
                continue;
            var name = UnsafeByteOperations.UnsafeWrap(state.AsMemory(at + 1, NameLength));
            if (shelves.ContainsKey(name))
                yield return ByteString.CopyFrom(name.Span);
        }
    }
}
