using Google.Protobuf;

namespace BossActors.Tests;

public sealed class ChunkPackerTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(65_536)]
    [InlineData(66_002)]
    public void A_split_chunk_gives_back_any_bytes(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);

        var stored = StoredChunk.Parser.ParseFrom(StoredChunk.Split(new(bytes)).ToByteArray());

        Assert.Equal(bytes, stored.Unpack().Bytes.ToArray());
    }

    [Fact]
    public void A_split_leaves_all_but_the_first_byte_of_each_word_as_they_are()
    {
        var stored = StoredChunk.Split(new(new byte[] { 1, 2, 3, 4, 0, 5, 6, 7, 8, 9 }));

        Assert.Equal([2, 3, 4, 5, 6, 7, 8, 9], stored.LowBytes.ToByteArray());
    }

    [Fact]
    public void A_damaged_split_chunk_is_refused()
    {
        var whole = StoredChunk.Split(RandomChunk(1));
        var changed = whole.LowBytes.ToByteArray();
        changed[100] ^= 1;

        Assert.Null(new StoredChunk(whole) { LowBytes = ByteString.CopyFrom(changed) }.Unpack());
        Assert.Null(new StoredChunk(whole) { LowBytes = ByteString.CopyFrom(whole.LowBytes.Span[1..]) }.Unpack());
        Assert.Null(new StoredChunk(whole) { LowBytes = ByteString.Empty }.Unpack());
        Assert.Null(new StoredChunk(whole) { Packed = ByteString.CopyFrom(whole.Packed.Span[..^2]) }.Unpack());
        Assert.Null(new StoredChunk(whole) { Length = whole.Length + 4 }.Unpack());
    }

    [Fact]
    public void Unordered_words_are_seldom_compressed_and_take_three_bytes_each()
    {
        var packer = new ChunkPacker();

        var stored = Enumerable.Range(0, 200).Select(seed => packer.Pack(RandomChunk(seed))).ToList();

        // The gaps between those that are tried double, until every 64th is.
        Assert.Equal([1, 3, 7, 15, 31, 63, 127, 191], NumbersOfCompressed(stored));
        Assert.InRange(stored.Sum(chunk => chunk.Size) / (200.0 * Chunk.Full), 0.75, 0.77);
    }

    [Fact]
    public void One_poor_chunk_keeps_only_the_next_from_being_compressed()
    {
        var packer = new ChunkPacker();
        Chunk[] chunks = [RandomChunk(1), .. Enumerable.Repeat(new Chunk(new byte[Chunk.Full]), 4)];

        Assert.Equal([1, 3, 4, 5], NumbersOfCompressed(chunks.Select(packer.Pack)));
    }

    [Fact]
    public void The_end_of_a_reel_is_split_in_the_place_of_a_full_chunk_unless_it_is_small()
    {
        var packer = new ChunkPacker();
        var end = new Chunk(RandomChunk(2).Bytes[..20_000]);
        var small = new Chunk(RandomChunk(3).Bytes[..8_192]);
        Chunk[] chunks = [end, RandomChunk(1), small, end, end];

        Assert.Equal([1, 2, 3, 5], NumbersOfCompressed(chunks.Select(packer.Pack)));
    }

    [Fact]
    public void Chunks_that_compress_only_a_little_better_than_they_split_are_all_compressed()
    {
        // Five random bits in a byte compress to about five eighths, and a split leaves over three quarters.
        var bytes = new Random(1).GetItems<byte>([.. Enumerable.Range(0, 32).Select(value => (byte)value)], Chunk.Full);
        var packer = new ChunkPacker();

        Assert.Equal([1, 2, 3], NumbersOfCompressed(Enumerable.Repeat(new Chunk(bytes), 3).Select(packer.Pack)));
    }

    [Fact]
    public async Task A_reel_of_unordered_words_comes_back_whole_from_the_store_and_from_an_export()
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        var blocks = Enumerable.Range(0, 200).Select(_ => RandomWords(random, 500));
        var reel = TapeFile.Of(blocks).ToArray();
        File.WriteAllBytes(scratch["random.tap"], reel);
        string[] store = ["--store", scratch["runs.db"]];
        string[] run = ["run", Repository.Example("hello"), "--set", $"tapes.5=\"{scratch["random.tap"]}\""];

        await Scratch.Boss([.. run, .. store, "--out", scratch["out"]]).Succeed();
        await Scratch.Boss(["export", "last", .. store, "--out", scratch["run.bossrun"]]).Succeed();
        await Scratch.Boss("replay", scratch["run.bossrun"], "--out", scratch["again"]).Succeed();

        using var opened = Store.Open(scratch["runs.db"], create: false);
        var recorded = RecordedRun.Read(opened, opened.RunIds().Single());
        var end = recorded.Restore(recorded.Checkpoint("last"));
        Assert.Equal(reel, TapeDrive.ReelOf(end.Device(new(5)), end.Chunks).Content.ToArray());
        Assert.Contains(opened.ChunkNames(recorded.Id), name => !opened.Chunk(recorded.Id, name).LowBytes.IsEmpty);
    }

    private static IEnumerable<int> NumbersOfCompressed(IEnumerable<StoredChunk> stored) =>
        [.. stored.Index().Where(each => each.Item.LowBytes.IsEmpty).Select(each => each.Index + 1)];

    private static Chunk RandomChunk(int seed) => new(WordBytes.From(RandomWords(new(seed), Chunk.Full / 4)));

    private static Word[] RandomWords(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Word(random.Next(1 << 24)))];
}
