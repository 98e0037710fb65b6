using System.Buffers.Binary;

namespace BossActors.Tests.Storm;

internal enum ReelEnd
{
    /// <summary>The end block has minus zero.</summary>
    EndOfFile,

    /// <summary>The end block has minus one, which is how the storm's jobs say that another reel follows.</summary>
    MoreFollows,

    /// <summary>There is no end block, or a block before it is not a header and its items.</summary>
    Broken,
}

/// <summary>The first file of a data tape. It reads and writes <c>.tap</c> bytes without the product's code.</summary>
internal sealed record DataReel(string Name, byte[] Bytes)
{
    public const int ItemWords = 20;
    private const int WordBytes = 4;
    private const uint Minus = 1 << 24;
    private const uint BadRecord = 1u << 31;
    private const string Characters = " ]-0123456789\\;[&:.?ABCDEFGHI#<='*$!JKLMNOPQR(@^~%,+/STUVWXYZ{>)";

    private readonly FirstFile file = Read(Bytes);

    public ImmutableArray<string> Items => file.Items;

    public ReelEnd End => file.End;

    /// <param name="badBlock">A block that can never be read.</param>
    /// <param name="shortBlock">A block that has one item fewer than its header says.</param>
    public static DataReel Of(string name, string[][] blocks, ReelEnd end, int badBlock = -1, int shortBlock = -1)
    {
        using var bytes = new MemoryStream();
        foreach (var (number, items) in blocks.Index())
        {
            var header = (uint)((ItemWords << 12) + items.Length);
            var written = number == shortBlock ? items[..^1] : items;
            WriteRecord(bytes, [header, .. written.SelectMany(WordsOf)], isBad: number == badBlock);
        }

        WriteRecord(bytes, [end == ReelEnd.MoreFollows ? Minus + 1 : Minus], isBad: false);
        return new(name, bytes.ToArray());
    }

    public static uint WordOf(IEnumerable<char> four) =>
        four.Aggregate(0u, (word, character) => (word << 6) + (uint)Characters.IndexOf(character));

    private static IEnumerable<uint> WordsOf(string item) => item.PadRight(ItemWords * 4).Chunk(4).Select(WordOf);

    private static string TextOf(uint[] words)
    {
        int[] shifts = [18, 12, 6, 0];
        var characters = words.SelectMany(word => shifts.Select(shift => Characters[(int)(word >> shift) & 63]));
        return string.Concat(characters).TrimEnd();
    }

    private static void WriteRecord(MemoryStream tape, uint[] words, bool isBad)
    {
        var length = (uint)(words.Length * WordBytes) + (isBad ? BadRecord : 0);
        var record = new byte[(words.Length + 2) * WordBytes];
        BinaryPrimitives.WriteUInt32LittleEndian(record, length);
        for (var i = 0; i < words.Length; i++)
            BinaryPrimitives.WriteUInt32BigEndian(record.AsSpan((i + 1) * WordBytes), words[i]);
        BinaryPrimitives.WriteUInt32LittleEndian(record.AsSpan(^WordBytes), length);
        tape.Write(record);
    }

    private static IEnumerable<uint[]> Blocks(byte[] tape)
    {
        for (var at = 0; at < tape.Length; )
        {
            var length = (int)(BinaryPrimitives.ReadUInt32LittleEndian(tape.AsSpan(at)) & ~BadRecord);
            var words = new uint[length / WordBytes];
            for (var i = 0; i < words.Length; i++)
                words[i] = BinaryPrimitives.ReadUInt32BigEndian(tape.AsSpan(at + ((i + 1) * WordBytes)));
            yield return words;
            at += length + (2 * WordBytes);
        }
    }

    private static FirstFile Read(byte[] tape)
    {
        List<string> items = [];
        foreach (var block in Blocks(tape))
        {
            var header = block.FirstOrDefault();
            if (header >= Minus)
                return new([.. items], header == Minus + 1 ? ReelEnd.MoreFollows : ReelEnd.EndOfFile);

            var count = (int)(header & 0xFFF);
            if (header >> 12 != ItemWords || block.Length < 1 + (count * ItemWords))
                break;
            items.AddRange(block.Skip(1).Chunk(ItemWords).Take(count).Select(TextOf));
        }

        return new([.. items], ReelEnd.Broken);
    }

    private sealed record FirstFile(ImmutableArray<string> Items, ReelEnd End);
}
