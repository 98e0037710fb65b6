namespace BossActors.Host.Recording;

/// <summary>
/// Packs the chunks of a run, one after another. Compressing a reel of unordered data takes longer than simulating it,
/// and saves no more than splitting does. So while that is found, ever fewer chunks are tried.
/// </summary>
internal sealed class ChunkPacker
{
    private const int MostUntried = 63;

    /// <summary>A chunk of no more bytes than this is always compressed. Those of core are.</summary>
    private const int Small = Chunk.Full / 8;

    // A series of untried chunks is never longer than the poor stretch before it, so a wrong guess costs little room.
    private int untried;
    private int left;

    public StoredChunk Pack(Chunk chunk)
    {
        if (chunk.Length <= Small)
            return StoredChunk.Of(chunk);
        if (left > 0)
        {
            left--;
            return StoredChunk.Split(chunk);
        }

        var compressed = StoredChunk.Of(chunk);

        // The end of a listing or of the chronicle comes at each checkpoint, and says nothing of the reels.
        if (chunk.Length < Chunk.Full)
            return compressed;
        var isPoor = compressed.Size > StoredChunk.LowBytesIn(chunk.Length);
        untried = isPoor ? Math.Min((2 * untried) + 1, MostUntried) : 0;
        left = untried;
        return compressed;
    }
}
