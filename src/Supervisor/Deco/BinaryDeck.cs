namespace BossActors.Supervisor;

internal enum BinaryCardKind
{
    Header = 1,
    Words,
    Transfer,
}

/// <summary>
/// A card for the binary relocatable loader, whose conventions the manual does not give [R]. Of its 40 untranslated
/// words the first has its kind, count and address; the second a check sum; the third the signs; the next two say which
/// fields move; the rest are data.
/// </summary>
internal sealed record BinaryCard(
    BinaryCardKind Kind,
    Address Address,
    ImmutableArray<(Word Word, AddressField? Relocated)> Words
)
{
    public const int MostWords = 24;
    private const int CheckSumAt = 1,
        SignsAt = 2,
        FieldsAt = 3,
        DataAt = 5;

    public static BinaryCard? Read(Word[] card) =>
        card[CheckSumAt] != CheckSum(card) || card[0].Field(20, 16) > MostWords
            ? null
            : new(
                (BinaryCardKind)card[0].Field(24, 21),
                card[0].Address,
                [
                    .. Enumerable
                        .Range(0, card[0].Field(20, 16))
                        .Select(i =>
                            (
                                Word.Of(card[SignsAt].Bit(i + 1), card[DataAt + i].Bits),
                                card[FieldsAt + (i / 12)].Field((2 * (i % 12)) + 2, (2 * (i % 12)) + 1)
                                    is not 0
                                        and var field
                                    ? (AddressField?)field
                                    : null
                            )
                        ),
                ]
            );

    public Word[] ToWords()
    {
        var card = new Word[FunctionSpecification.UntranslatedCard];
        card[0] = new Word(Address).With(24, 21, (int)Kind).With(20, 16, Words.Length);
        foreach (var (i, (word, relocated)) in Words.Index())
        {
            (card[DataAt + i], card[SignsAt]) = (word.Absolute, card[SignsAt].With(i + 1, word.IsMinus));
            card[FieldsAt + (i / 12)] = card[FieldsAt + (i / 12)]
                .With((2 * (i % 12)) + 2, (2 * (i % 12)) + 1, (int)relocated.GetValueOrDefault());
        }

        card[CheckSumAt] = CheckSum(card);
        return card;
    }

    private static Word CheckSum(Word[] card) =>
        Word.Of(false, card.Where((_, i) => i != CheckSumAt).Sum(word => word.Magnitude));
}

/// <summary>
/// A program as a deck for the card loader: a header, its words, a transfer card and four dummy cards (manual IV.E).
/// </summary>
internal static class BinaryDeck
{
    private const int DummyCards = 4;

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
            new(BinaryCardKind.Header, code.First, [.. header.Select(word => (word, (AddressField?)null))]),
        ];
        var runs = segment
            .Words.Index()
            .GroupBy(word => word.Item.Address - word.Index, word => word.Item)
            .SelectMany(run => run.Chunk(BinaryCard.MostWords));
        cards.AddRange(
            runs.Select(run => new BinaryCard(
                BinaryCardKind.Words,
                run[0].Address,
                [.. run.Select(word => (word.Value, word.Relocated))]
            ))
        );
        cards.Add(
            new(
                BinaryCardKind.Transfer,
                segment.Transfer,
                [
                    .. segment.Covers.Select(cover =>
                        (new Word(cover), cover == 0 ? null : (AddressField?)AddressField.Full)
                    ),
                ]
            )
        );
        return
        [
            .. cards.Select(card => card.ToWords()),
            .. Enumerable.Repeat(new Word[FunctionSpecification.UntranslatedCard], DummyCards),
        ];
    }

    public static (string Name, int Size, Dispatchers Needs, bool Relocatable) HeaderOf(BinaryCard card)
    {
        var words = Enumerable.Range(0, 5).Select(i => card.Words.ElementAtOrDefault(i).Word).ToArray();
        return (
            CharacterSet.Decode(words[0], words[1]).TrimEnd(),
            words[2].Field(16, 1),
            (Dispatchers)words[3].Bits & Dispatchers.All,
            words[4].Bits != 0
        );
    }
}
