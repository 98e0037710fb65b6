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
}
