using System.Runtime.CompilerServices;
using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>
/// Makes the pages that list a medium's chunks. Nearly all are the same at each checkpoint, so a full page is kept for as
/// long as the last chunk that it lists.
/// </summary>
internal static class IndexPages
{
    public const int Full = 32;

    private static readonly ConditionalWeakTable<Chunk, Made> Kept = [];

    public static Chunk Of(ByteString previous, ReadOnlySpan<Chunk> chunks)
    {
        if (Kept.TryGetValue(chunks[^1], out var known) && Lists(known.Index, previous, chunks))
            return known.Page;
        var index = new IndexPage { Previous = previous };
        foreach (var chunk in chunks)
        {
            index.Chunks.Add(chunk.Name);
            index.Lengths.Add(chunk.Length);
        }

        var page = new Chunk(index.ToByteArray());
        if (chunks.Length == Full)
            Kept.AddOrUpdate(chunks[^1], new(index, page));
        return page;
    }

    private static bool Lists(IndexPage index, ByteString previous, ReadOnlySpan<Chunk> chunks)
    {
        var isSame = index.Chunks.Count == chunks.Length && ChunkNames.Comparer.Equals(index.Previous, previous);
        for (var i = 0; isSame && i < chunks.Length; i++)
            isSame = ChunkNames.Comparer.Equals(index.Chunks[i], chunks[i].Name);
        return isSame;
    }

    private sealed record Made(IndexPage Index, Chunk Page);
}
