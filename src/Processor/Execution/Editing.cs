using System.Runtime.CompilerServices;

namespace BossActors.Processor;

/// <summary>
/// Shifts and conversions, which treat a row of words as one string of digits or characters. The details are [R].
/// </summary>
internal static class Editing
{
    private const int DigitBits = 4,
        CharacterBits = 6;

    /// <summary>Shifts right by a number of digits, or left if it is negative. Zeros come in, and signs stay.</summary>
    public static void ShiftDigits(Span<Word> words, int right) =>
        Shift(words, right, DigitBits, ExcessThree.ZeroDigit);

    /// <summary>The same for characters. Blanks come in.</summary>
    public static void ShiftCharacters(Span<Word> words, int right) => Shift(words, right, CharacterBits, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Word Rotate(Word word, int right)
    {
        right %= 25;
        return new(((word.Bits >> right) | (word.Bits << (25 - right))) & Word.AllBits);
    }

    /// <summary>Takes the low four bits of each character as a digit.</summary>
    public static void ToDigits(ReadOnlySpan<Word> characters, Span<Word> digits) =>
        Convert(characters, CharacterBits, digits, DigitBits);

    public static void ToCharacters(ReadOnlySpan<Word> digits, Span<Word> characters) =>
        Convert(digits, DigitBits, characters, CharacterBits);

    public static void BlankLeadingZeros(Span<Word> words)
    {
        for (
            var i = 0;
            i < words.Length * CharacterSet.PerWord && Get(words, i, CharacterBits) is 0 or ExcessThree.ZeroDigit;
            i++
        )
            Set(words, i, CharacterBits, 0);
    }

    private static void Shift(Span<Word> words, int right, int bits, int fill)
    {
        Span<Word> before = stackalloc Word[words.Length];
        words.CopyTo(before);
        var count = words.Length * 24 / bits;
        for (var i = 0; i < count; i++)
            Set(words, i, bits, (uint)(i - right) < count ? Get(before, i - right, bits) : fill);
    }

    private static void Convert(ReadOnlySpan<Word> source, int sourceBits, Span<Word> target, int targetBits)
    {
        target.Fill(Word.Of(source[0].IsMinus, 0));
        var from = source.Length * 24 / sourceBits;
        var to = target.Length * 24 / targetBits;
        while (from > 0 && to > 0)
            Set(target, --to, targetBits, Get(source, --from, sourceBits) & 15);
    }

    private static int Get(ReadOnlySpan<Word> words, int position, int bits)
    {
        var left = 24 - (position * bits % 24);
        return words[position * bits / 24].Field(left, left - bits + 1);
    }

    private static void Set(Span<Word> words, int position, int bits, int value)
    {
        var left = 24 - (position * bits % 24);
        ref var word = ref words[position * bits / 24];
        word = word.With(left, left - bits + 1, value);
    }
}
