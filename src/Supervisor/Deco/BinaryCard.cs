namespace BossActors.Supervisor;

internal enum BinaryCardKind
{
    Header = 1,
    Words,
    Transfer,
}

/// <summary>A word of a binary card, and the field of it that moves with the program.</summary>
internal readonly record struct CardWord(Word Word, AddressField? Relocated = null);

/// <summary>
/// A card for the binary relocatable loader, whose conventions the manual does not give [R]. Of its 40 untranslated
/// words the first has its kind, count and address; the second a check sum; the third the signs; the next two say which
/// fields move; the rest are data.
/// </summary>
internal sealed record BinaryCard(BinaryCardKind Kind, Address Address, ImmutableArray<CardWord> Words)
{
    public const int MostWords = 24;
    private const int CheckSumAt = 1,
        SignsAt = 2,
        FieldsAt = 3,
        DataAt = 5;

    // The bits of the first word.
    private const int KindLeft = 24,
        KindRight = 21,
        CountLeft = 20,
        CountRight = 16;

    // Which field of a word moves takes two bits, and 0 means none.
    private const int FieldBits = 2,
        FieldsPerWord = 12;

    public static BinaryCard? Read(Word[] card)
    {
        var count = card[0].Field(CountLeft, CountRight);
        if (card[CheckSumAt] != CheckSum(card) || count > MostWords)
            return null;
        var kind = (BinaryCardKind)card[0].Field(KindLeft, KindRight);
        return new(kind, card[0].Address, [.. Enumerable.Range(0, count).Select(i => WordAt(card, i))]);
    }

    public Word[] ToWords()
    {
        var card = new Word[FunctionSpecification.UntranslatedCard];
        card[0] = new Word(Address).With(KindLeft, KindRight, (int)Kind).With(CountLeft, CountRight, Words.Length);
        foreach (var (i, (word, relocated)) in Words.Index())
        {
            var (at, left, right) = PlaceOfField(i);
            card[DataAt + i] = word.Absolute;
            card[SignsAt] = card[SignsAt].With(i + 1, word.IsMinus);
            card[at] = card[at].With(left, right, (int)relocated.GetValueOrDefault());
        }

        card[CheckSumAt] = CheckSum(card);
        return card;
    }

    private static CardWord WordAt(Word[] card, int i)
    {
        var (at, left, right) = PlaceOfField(i);
        var field = card[at].Field(left, right);
        var word = Word.Of(card[SignsAt].Bit(i + 1), card[DataAt + i].Bits);
        return new(word, field == 0 ? null : (AddressField)field);
    }

    private static (int At, int Left, int Right) PlaceOfField(int i)
    {
        var below = FieldBits * (i % FieldsPerWord);
        return (FieldsAt + (i / FieldsPerWord), below + FieldBits, below + 1);
    }

    private static Word CheckSum(Word[] card) =>
        Word.Of(false, card.Where((_, i) => i != CheckSumAt).Sum(word => word.Magnitude));
}
