namespace BossActors.Synchronizers;

/// <summary>
/// The data tapes of the standard symbionts: blocks of a header and up to ten items, then a block whose header is
/// minus.
/// </summary>
internal static class DataTape
{
    public static Medium Of(IEnumerable<string> lines, int itemWords, int repeat = 1) =>
        Closed(Blocks(lines, itemWords), repeat);

    /// <summary>The same tape, whose blocks are made as they are read.</summary>
    public static Medium Of(PackedLines lines, int itemWords, int repeat)
    {
        // A chunk is closed by the block that fills it.
        var fullBlock = SizeOfBlocks(BlockHeader.MostItems, itemWords);
        var linesPerChunk = BlockHeader.MostItems * ((Chunk.Full + fullBlock - 1) / fullBlock);
        var chunks = lines.ToChunks(
            linesPerChunk,
            count => SizeOfBlocks(count, itemWords),
            some => Blocks(some, itemWords).Chunks[0].Bytes
        );
        return Closed(chunks, repeat);
    }

    /// <summary>The items of every file on a tape, as text.</summary>
    public static IEnumerable<string> Lines(string name, ReadOnlyMemory<byte> file)
    {
        foreach (var record in TapeFile.Records(name, file))
        {
            if (record.Bad)
                throw new InputException(new Place(name), $"at byte {record.Offset}, a record is flagged as bad");
            if (record.Data.IsEmpty)
                continue;

            var words = record.HoldsWords ? WordBytes.ToWords(record.Data.Span) : [];
            if (words is [{ IsMinus: true }, ..])
                continue;
            var header = new BlockHeader(words.FirstOrDefault());
            if (
                header.ItemWords == 0
                || header.Items > BlockHeader.MostItems
                || words.Length < 1 + (header.Items * header.ItemWords)
            )
                throw new InputException(
                    new Place(name),
                    $"at byte {record.Offset}, this is not a data tape: the block is not a header followed by its items"
                );
            for (var i = 0; i < header.Items; i++)
                yield return CharacterSet
                    .Decode(words.AsSpan(1 + (i * header.ItemWords), header.ItemWords))
                    .TrimEnd(' ');
        }
    }

    private static Medium Closed(Medium blocks, int repeat) =>
        blocks
            .Repeated(repeat)
            .Then(
                TapeFile.Of([
                    [Word.MinusZero],
                ])
            );

    private static Medium Blocks(IEnumerable<string> lines, int itemWords) =>
        TapeFile.Of(lines.Chunk(BlockHeader.MostItems).Select(items => Block(items, itemWords)));

    /// <summary>The bytes of the records that hold so many items.</summary>
    private static int SizeOfBlocks(int items, int itemWords)
    {
        var blocks = (items + BlockHeader.MostItems - 1) / BlockHeader.MostItems;
        var words = blocks + (items * itemWords);
        return (words * WordBytes.PerWord) + (blocks * 2 * TapeFile.LengthBytes);
    }

    private static Word[] Block(string[] items, int itemWords)
    {
        var block = new Word[1 + (items.Length * itemWords)];
        block[0] = new BlockHeader(itemWords, items.Length).Word;
        for (var i = 0; i < items.Length; i++)
            CharacterSet.Encode(items[i], block.AsSpan(1 + (i * itemWords), itemWords));
        return block;
    }
}
