using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>
/// The chunks that go with a saved state, which itself holds only their names. A medium is named by the last of a chain
/// of index pages, so that one which has grown shares all its full pages with what it was.
/// </summary>
internal sealed class ChunkSet(Func<ByteString, Chunk?>? fetch = null)
{
    private const int NamesPerPage = 32;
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
        var name = ByteString.Empty;
        foreach (var chunks in medium.Chunks.Chunk(NamesPerPage))
        {
            foreach (var chunk in chunks)
                Add(chunk);
            var index = new IndexPage
            {
                Previous = name,
                Chunks = { chunks.Select(chunk => chunk.Name) },
                Lengths = { chunks.Select(chunk => chunk.Length) },
            };
            var page = new Chunk(index.ToByteArray());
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
