namespace BossActors.Host.Recording;

/// <summary>
/// Packs the chunks of a run, one after another. Compressing a reel of unordered data takes longer than simulating it,
/// and saves no more than splitting does. So while that is found, ever fewer chunks are tried.
/// </summary>
internal sealed class ChunkPacker
{
    private const int MostUntried = 63;

    // A series of untried chunks is never longer than the poor stretch before it, so a wrong guess costs little room.
    private int untried;
    private int left;

    public StoredChunk Pack(Chunk chunk)
    {
        if (chunk.Length < Chunk.Full)
            return StoredChunk.Of(chunk);
        if (left > 0)
        {
            left--;
            return StoredChunk.Split(chunk);
        }

        var compressed = StoredChunk.Of(chunk);
        var isPoor = compressed.Size > StoredChunk.LowBytesIn(chunk.Length);
        untried = isPoor ? Math.Min((2 * untried) + 1, MostUntried) : 0;
        left = untried;
        return compressed;
    }
}
