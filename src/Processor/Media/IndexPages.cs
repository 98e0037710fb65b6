using System.Runtime.CompilerServices;
using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>A page of a medium's index, with the chunks that it lists.</summary>
internal readonly record struct ListedChunks(Chunk Page, ReadOnlyMemory<Chunk> Chunks);

/// <summary>
/// Makes the pages that list a medium's chunks. Nearly all are the same at each checkpoint, so each page remembers the
/// one that last followed it, and a full first page is kept for as long as the last chunk that it lists.
/// </summary>
internal static class IndexPages
{
    public const int Full = 32;

    private static readonly ConditionalWeakTable<Chunk, Made> FirstPages = [];

    public static IEnumerable<ListedChunks> Of(Medium medium)
    {
        var all = medium.Chunks.AsMemory();
        Made? made = null;
        for (var first = 0; first < all.Length; first += Full)
        {
            var chunks = all.Slice(first, Math.Min(Full, all.Length - first));
            made = made is null ? First(chunks.Span) : After(made, chunks.Span);
            yield return new(made.Page, chunks);
        }
    }

    private static Made First(ReadOnlySpan<Chunk> chunks)
    {
        if (FirstPages.TryGetValue(chunks[^1], out var known) && known.Lists(chunks))
            return known;
        var made = new Made(ByteString.Empty, chunks);
        if (chunks.Length == Full)
            FirstPages.AddOrUpdate(chunks[^1], made);
        return made;
    }

    private static Made After(Made previous, ReadOnlySpan<Chunk> chunks) =>
        previous.Next is { } known && known.Lists(chunks) ? known : previous.Next = new(previous.Page.Name, chunks);

    private sealed class Made
    {
        private readonly ByteString[] names;

        public Made(ByteString previous, ReadOnlySpan<Chunk> chunks)
        {
            var index = new IndexPage { Previous = previous };
            foreach (var chunk in chunks)
            {
                index.Chunks.Add(chunk.Name);
                index.Lengths.Add(chunk.Length);
            }

            names = [.. index.Chunks];
            Page = new(index.ToByteArray());
        }

        public Chunk Page { get; }

        /// <summary>Only a guess, since media that begin alike share it, on any thread.</summary>
        public Made? Next { get; set; }

        public bool Lists(ReadOnlySpan<Chunk> chunks)
        {
            var isSame = names.Length == chunks.Length;
            for (var i = 0; isSame && i < chunks.Length; i++)
                isSame = ChunkNames.Comparer.Equals(names[i], chunks[i].Name);
            return isSame;
        }
    }
}
