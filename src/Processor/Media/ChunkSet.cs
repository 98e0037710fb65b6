using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>
/// The chunks that go with a saved state, which itself holds only their names. A medium is named by the last of a chain
/// of index pages, so that one which has grown shares all its full pages with what it was.
/// </summary>
internal sealed class ChunkSet(Func<ByteString, Chunk?>? fetch = null)
{
    private const int WorthHelp = 24;

    /// <summary>A chunk that came alone is like a page that lists nothing.</summary>
    private readonly List<ListedChunks> pages = [];

    // A checkpoint has thousands of chunks, and is seldom looked into. So they are filed by name only when it is.
    private readonly Dictionary<ByteString, Chunk> byName = new(ChunkNames.Comparer);
    private volatile int pagesFiled;

    /// <summary>Each chunk that was put or added, once, with a page after the chunks that it lists.</summary>
    public List<Chunk> Chunks => [.. Beyond([]).DistinctBy(chunk => chunk.Name, ChunkNames.Comparer)];

    public void Add(Chunk chunk) => pages.Add(new(chunk, default));

    public void Add(ChunkSet other) => pages.AddRange(other.pages);

    public ByteString Put(Medium medium)
    {
        HelpToName(medium);
        pages.AddRange(IndexPages.Of(medium));
        return medium.Chunks.IsEmpty ? ByteString.Empty : pages[^1].Page.Name;
    }

    /// <summary>The chunks, but for those on pages that the caller has seen before. Some may come twice.</summary>
    /// <param name="pagesSeen">It is added to.</param>
    public List<Chunk> Beyond(HashSet<ByteString> pagesSeen)
    {
        List<Chunk> unseen = [];
        foreach (var (page, chunks) in pages)
        {
            if (!chunks.IsEmpty && !pagesSeen.Add(page.Name))
                continue;
            unseen.AddRange(chunks.Span);
            unseen.Add(page);
        }

        return unseen;
    }

    public Medium Get(ByteString name)
    {
        var index = new Stack<IndexPage>();
        for (; !name.IsEmpty; name = index.Peek().Previous)
            index.Push(IndexPage.Parser.ParseFrom(Find(name).Bytes.Span));
        return new([.. index.SelectMany(page => page.Chunks.Zip(page.Lengths, Promise))]);
    }

    public Chunk Find(ByteString name) => Keep(name, () => Fetch(name));

    /// <summary>If many chunks are new, another core names them from the last, until it meets whoever puts them in.</summary>
    public static void HelpToName(Medium medium)
    {
        var chunks = medium.Chunks;
        if (chunks.Length < WorthHelp || chunks[^WorthHelp].IsNamed || Environment.ProcessorCount == 1)
            return;
        Task.Run(() =>
        {
            for (var i = chunks.Length - 1; i >= 0 && !chunks[i].IsNamed; i--)
                _ = chunks[i].Name;
        });
    }

    private Chunk Promise(ByteString name, int length) =>
        Keep(name, () => fetch is null ? Fetch(name) : new(name, length, () => Fetch(name)));

    private Chunk Keep(ByteString name, Func<Chunk> make)
    {
        if (pagesFiled < pages.Count)
            FileByName();
        if (!byName.TryGetValue(name, out var chunk))
            byName[name] = chunk = make();
        return chunk;
    }

    /// <summary>Several threads can start from one snapshot.</summary>
    private void FileByName()
    {
        lock (byName)
        {
            for (; pagesFiled < pages.Count; pagesFiled++)
            {
                var (page, chunks) = pages[pagesFiled];
                foreach (var chunk in chunks.Span)
                    byName.TryAdd(chunk.Name, chunk);
                byName.TryAdd(page.Name, page);
            }
        }
    }

    private Chunk Fetch(ByteString name) =>
        fetch?.Invoke(name) ?? throw new InvalidDataException("a piece of a saved reel, deck or listing is missing");
}
