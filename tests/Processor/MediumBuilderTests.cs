namespace BossActors.Tests;

public sealed class MediumBuilderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void What_has_been_handed_out_never_changes_however_the_medium_is_cut_and_written_again(int seed)
    {
        var random = new Random(seed);
        var builder = new MediumBuilder(Medium.Empty);
        var expected = new List<byte>();
        var handedOut = new List<(ReadOnlyMemory<byte> Bytes, byte[] Copy)>();

        for (var step = 0; step < 1500; step++)
        {
            var piece = random.Next(builder.Pieces);
            var start = Enumerable.Range(0, piece).Sum(builder.LengthOf);
            switch (random.Next(40))
            {
                case 0:
                    handedOut.Add((builder[piece], [.. expected.GetRange(start, builder.LengthOf(piece))]));
                    break;
                case 1:
                    var medium = builder.ToMedium();
                    Assert.True(medium.ToArray().SequenceEqual(expected.ToArray()));
                    handedOut.AddRange(medium.Chunks.Select(chunk => (chunk.Bytes, chunk.Bytes.ToArray())));
                    break;
                case < 6:
                    var offset = random.Next(2) * random.Next(builder.LengthOf(piece));
                    builder.Truncate(piece, offset);
                    expected.RemoveRange(start + offset, expected.Count - start - offset);
                    break;
                default:
                    var record = new byte[random.Next(2) == 0 ? 2000 : random.Next(1, 40_000)];
                    Array.Fill(record, (byte)step);
                    builder.Append(record);
                    expected.AddRange(record);
                    break;
            }
        }

        Assert.NotEmpty(handedOut);
        Assert.All(handedOut, piece => Assert.True(piece.Bytes.Span.SequenceEqual(piece.Copy)));
    }
}
