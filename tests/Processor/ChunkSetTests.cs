using Google.Protobuf;

namespace BossActors.Tests;

public sealed class ChunkSetTests
{
    [Fact]
    public void A_mediums_name_does_not_depend_on_which_others_have_had_its_chunks()
    {
        var random = new Random(1);
        var shared = Enumerable.Range(1, 3).Select(i => new Chunk(new byte[i])).ToArray();
        var chunks = new ChunkSet();
        List<Chunk> pieces = [];

        // Each medium is much like the last, as a reel is from one checkpoint to the next.
        for (var round = 0; round < 300; round++)
        {
            if (pieces.Count > 0 && random.Next(2) == 0)
                pieces[random.Next(pieces.Count)] = shared[random.Next(shared.Length)];
            else
                pieces.Add(shared[random.Next(shared.Length)]);
            var afresh = new Medium([.. pieces.Select(piece => new Chunk(piece.Bytes))]);

            var name = chunks.Put(new([.. pieces]));

            Assert.Equal(new ChunkSet().Put(afresh), name);
            Assert.Equal(pieces.Select(piece => piece.Length), chunks.Get(name).Chunks.Select(chunk => chunk.Length));
        }
    }

    [Fact]
    public void Of_a_medium_that_has_grown_only_the_last_page_is_gone_through_again()
    {
        var pieces = Enumerable.Range(1, 101).Select(i => new Chunk(new byte[i])).ToArray();
        ChunkSet before = new(),
            after = new();
        before.Put(new([.. pieces[..100]]));
        var name = after.Put(new([.. pieces]));
        HashSet<ByteString> seen = [];

        // A page lists 32 chunks, so there are three full pages and a fourth.
        Assert.Equal(100 + 4, before.Beyond(seen).Count);
        Assert.Equal([.. pieces[96..], after.Find(name)], after.Beyond(seen));
    }

    [Fact]
    public void A_chunk_that_looks_like_a_page_hides_none_of_that_page_s_chunks()
    {
        var medium = Medium.Of(new byte[] { 1, 2, 3 });
        ChunkSet lookalike = new(),
            real = new();
        var page = real.Find(real.Put(medium));
        lookalike.Put(Medium.Of(page.Bytes));
        lookalike.Add(page);
        HashSet<ByteString> seen = [];
        lookalike.Beyond(seen);

        Assert.Contains(medium.Chunks[0], real.Beyond(seen));
    }

    [Fact]
    public void The_pages_of_a_medium_that_repeats_itself_are_made_once()
    {
        var medium = Medium.Of(new byte[] { 1 }).Repeated(100);

        Assert.Equal(PagesOf(medium), PagesOf(medium));

        static List<Chunk> PagesOf(Medium medium) => [.. IndexPages.Of(medium).Select(listed => listed.Page)];
    }
}
