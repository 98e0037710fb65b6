using System.Runtime.CompilerServices;

namespace BossActors.Processor;

/// <summary>Six decimal digits to a word, each stored as its value plus three [P].</summary>
internal static class ExcessThree
{
    public const int PerWord = 6;
    public const int Modulus = 1_000_000;
    public const int ZeroDigit = 3;

    /// <summary>
    /// The magnitude of a decimal word. Codes below zero's count as 0, and those above nine's as 9 [R].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Decode(Word word)
    {
        // A digit to a byte, then neighbours are joined: pairs into hundreds, and those into the whole.
        var low = Digits(word.Bits & 0x0F0F0F);
        var high = Digits((word.Bits >> 4) & 0x0F0F0F);
        var pairs = (high * 10) + low;
        return ((pairs >> 16) * 10_000) + (((pairs >> 8) & 255) * 100) + (pairs & 255);
    }

    /// <summary>The last six digits of a number that is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Word Encode(bool minus, int magnitude)
    {
        // Each digit is worth 16 of the next instead of 10, so 6 is added for every ten, 6 * 16 for every hundred, and
        // so on.
        var n = (uint)magnitude % Modulus;
        var bits = n + (6 * ((n / 10) + (n / 100 << 4) + (n / 1000 << 8) + (n / 10_000 << 12) + (n / 100_000 << 16)));
        return Word.Of(minus, (int)bits + (ZeroDigit * 0x111111));
    }

    /// <summary>
    /// Turns the code in each of three bytes into its digit. A carry into a byte's fifth bit tells which codes are in
    /// range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(int codes)
    {
        const int Each = 0x010101;
        var shifted = codes + ((16 - ZeroDigit) * Each);
        var aboveNine = ((codes + (ZeroDigit * Each)) >> 4) & Each;
        return (shifted & ((((shifted >> 4) & Each) - aboveNine) * 15)) | (aboveNine * 9);
    }
}
