namespace BossActors.Supervisor;

/// <summary>What the first card of a binary deck says of its program.</summary>
internal sealed record DeckHeader(string Name, int Size, Dispatchers Needs, bool Relocatable);

/// <summary>
/// A program as a deck for the card loader: a header, its words, a transfer card and four dummy cards (manual IV.E).
/// </summary>
internal static class BinaryDeck
{
    private const int DummyCards = 4;
    private const int HeaderWords = 5;

    public static IEnumerable<Word[]> Punch(ProgramFile program)
    {
        var code = program.Code;
        if (program.Preamble.IsSymbiont || code.Segments is not [var segment])
            throw new InputException(program.Place, "the card loader takes only a principal program of one segment");

        Word[] header =
        [
            .. CharacterSet.Encode(program.Name, 2),
            new(code.Size),
            new((int)program.Preamble.Needs),
            new(code.HasOrigin ? 0 : 1),
        ];
        List<BinaryCard> cards =
        [
            new(BinaryCardKind.Header, code.First, [.. header.Select(word => new CardWord(word))]),
        ];
        var runs = segment
            .Words.Index()
            .GroupBy(word => word.Item.Address - word.Index, word => word.Item)
            .SelectMany(run => run.Chunk(BinaryCard.MostWords));
        cards.AddRange(
            runs.Select(run => new BinaryCard(
                BinaryCardKind.Words,
                run[0].Address,
                [.. run.Select(word => new CardWord(word.Value, word.Relocated))]
            ))
        );
        var covers = segment.Covers.Select(cover => new CardWord(new(cover), cover == 0 ? null : AddressField.Full));
        cards.Add(new(BinaryCardKind.Transfer, segment.Transfer, [.. covers]));
        return
        [
            .. cards.Select(card => card.ToWords()),
            .. Enumerable.Repeat(new Word[FunctionSpecification.UntranslatedCard], DummyCards),
        ];
    }

    public static DeckHeader HeaderOf(BinaryCard card)
    {
        var words = Enumerable.Range(0, HeaderWords).Select(i => card.Words.ElementAtOrDefault(i).Word).ToArray();
        return new(
            Name: CharacterSet.Decode(words[0], words[1]).TrimEnd(),
            Size: words[2].Field(16, 1),
            Needs: (Dispatchers)words[3].Bits & Dispatchers.All,
            Relocatable: words[4].Bits != 0
        );
    }
}
