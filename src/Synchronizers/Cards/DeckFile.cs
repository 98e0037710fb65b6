namespace BossActors.Synchronizers;

/// <summary>Reads a deck from a file of text or of column binary.</summary>
internal static class DeckFile
{
    private const int CardsPerChunk = Chunk.Full / Card.Bytes;

    public static Medium Read(string name, byte[] file, CardText text)
    {
        if (!DeckFormats.IsColumnBinary(name, file))
            return text.Lines(name, file, Card.Columns).ToChunks(CardsPerChunk, cards => cards * Card.Bytes, Punch);

        var leftOver = file.Length % Card.Bytes;
        if (leftOver == 0)
            return Medium.Of(file, CardsPerChunk * Card.Bytes);
        throw new InputException(
            new Place(name),
            $"at byte {file.Length - leftOver}, the column-binary deck is cut short: a card has {Card.Bytes} bytes, "
                + $"and card {(file.Length / Card.Bytes) + 1} ends at column {(leftOver + 1) / 2}"
        );
    }

    public static Medium Of(IEnumerable<byte[]> cards) =>
        new([
            .. cards
                .Chunk(CardsPerChunk)
                .Select(some =>
                {
                    var bytes = new byte[some.Length * Card.Bytes];
                    for (var i = 0; i < some.Length; i++)
                        some[i].CopyTo(bytes, i * Card.Bytes);
                    return new Chunk(bytes);
                }),
        ]);

    private static ReadOnlyMemory<byte> Punch(List<string> lines)
    {
        var cards = new byte[lines.Count * Card.Bytes];
        for (var i = 0; i < lines.Count; i++)
            Card.Punch(cards.AsSpan(i * Card.Bytes), lines[i]);
        return cards;
    }
}
