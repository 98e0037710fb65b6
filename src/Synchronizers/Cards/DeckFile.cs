namespace BossActors.Synchronizers;

/// <summary>Reads a deck from a file of text or of column binary.</summary>
internal static class DeckFile
{
    private const int CardsPerChunk = Chunk.Full / Card.Bytes;

    public static Medium Read(string name, byte[] file, CardText text)
    {
        if (!IsColumnBinary(name, file)) return Of(text.Lines(name, file, Card.Columns).Select(line => Card.FromText(line)));
        return file.Length % Card.Bytes == 0
            ? Medium.Of(file, CardsPerChunk * Card.Bytes)
            : throw new InputException(new Place(name),
                $"at byte {file.Length - (file.Length % Card.Bytes)}, the column-binary deck is cut short: a card has {Card.Bytes} bytes");
    }

    public static Medium Of(IEnumerable<byte[]> cards) => new([.. cards.Chunk(CardsPerChunk).Select(some =>
    {
        var bytes = new byte[some.Length * Card.Bytes];
        for (var i = 0; i < some.Length; i++) some[i].CopyTo(bytes, i * Card.Bytes);
        return new Chunk(bytes);
    })]);

    // No text has both the four zero bits in every column and a column that is all zero.
    private static bool IsColumnBinary(string name, byte[] file)
    {
        var blankColumn = false;
        for (var i = 0; i + 1 < file.Length; i += 2)
        {
            if ((file[i] & 15) != 0) return false;
            blankColumn |= file[i] == 0 && file[i + 1] == 0;
        }

        return blankColumn || Path.GetExtension(name).ToUpperInvariant() is ".CBN" or ".BIN";
    }
}
