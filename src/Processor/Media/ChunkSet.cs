using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>
/// The chunks that go with a saved state, which itself holds only their names. A medium is named by the last of a chain
/// of index pages, so that one which has grown shares all its full pages with what it was.
/// </summary>
internal sealed class ChunkSet(Func<ByteString, Chunk?>? fetch = null)
{
    private const int WorthHelp = 24;
    private readonly Dictionary<ByteString, Chunk> byName = new(ChunkNames.Comparer);
    private readonly List<Chunk> inOrder = [];

    public IReadOnlyList<Chunk> Chunks => inOrder;

    public void Add(Chunk chunk)
    {
        if (byName.TryAdd(chunk.Name, chunk))
            inOrder.Add(chunk);
    }

    public ByteString Put(Medium medium)
    {
        HelpToName(medium);
        var name = ByteString.Empty;
        for (var first = 0; first < medium.Chunks.Length; first += IndexPages.Full)
        {
            var chunks = medium.Chunks.AsSpan(first, Math.Min(IndexPages.Full, medium.Chunks.Length - first));
            foreach (var chunk in chunks)
                Add(chunk);
            var page = IndexPages.Of(name, chunks);
            Add(page);
            name = page.Name;
        }

        return name;
    }

    public Medium Get(ByteString name)
    {
        var pages = new Stack<IndexPage>();
        for (; !name.IsEmpty; name = pages.Peek().Previous)
            pages.Push(IndexPage.Parser.ParseFrom(Find(name).Bytes.Span));
        return new([.. pages.SelectMany(page => page.Chunks.Zip(page.Lengths, Promise))]);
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
        if (!byName.TryGetValue(name, out var chunk))
            Add(chunk = make());
        return chunk;
    }

    private Chunk Fetch(ByteString name) =>
        fetch?.Invoke(name) ?? throw new InvalidDataException("a piece of a saved reel, deck or listing is missing");
}
