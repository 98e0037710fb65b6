using System.Buffers.Binary;
using System.IO.Hashing;

namespace BossActors.Tests;

public sealed class EventDigestTests
{
    private const int Events = 20_000;

    [Theory]
    [InlineData(0)]
    [InlineData(Events / 3)]
    [InlineData(Events)]
    public void It_is_a_chain_of_hashes_whenever_another_core_takes_over(int takesOver)
    {
        var random = new Random(takesOver);
        var digest = new EventDigest(start: 7);
        var expected = 7UL;
        var usedAgain = new byte[200];

        for (var i = 0; i < Events; i++)
        {
            if (i == takesOver)
                digest.UseAnotherCore();
            var hashed = random.Next(2) == 0 ? AddBytes(digest, random, usedAgain) : AddBlock(digest, random);
            if (hashed.Length > 0)
                expected = XxHash64.HashToUInt64(hashed, (long)expected);
            if (i == Events / 2)
                Assert.Equal(expected, digest.Value);
        }

        Assert.Equal(expected, digest.Value);
    }

    private static byte[] AddBytes(EventDigest digest, Random random, byte[] room)
    {
        var bytes = room.AsSpan(0, random.Next(room.Length));
        random.NextBytes(bytes);
        digest.Add(bytes);
        return bytes.ToArray();
    }

    /// <summary>A reel has each word high byte first, and the digest has it low byte first.</summary>
    private static byte[] AddBlock(EventDigest digest, Random random)
    {
        var words = new Word[random.Next(60)];
        var onTape = new byte[4 * words.Length];
        var hashed = new byte[4 * words.Length];
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = new(random.Next(1 << 25));
            BinaryPrimitives.WriteInt32BigEndian(onTape.AsSpan(4 * i), words[i].Bits);
            BinaryPrimitives.WriteInt32LittleEndian(hashed.AsSpan(4 * i), words[i].Bits);
        }

        digest.Add(new WordsRead(default, onTape));
        return hashed;
    }
}
