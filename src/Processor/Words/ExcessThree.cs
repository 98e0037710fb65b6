namespace BossActors.Processor;

/// <summary>Six decimal digits to a word, each stored as its value plus three [P].</summary>
internal static class ExcessThree
{
    public const int PerWord = 6;
    public const int Modulus = 1_000_000;
    public const int ZeroDigit = 3;

    /// <summary>The magnitude of a decimal word. Codes below zero's count as 0, and those above nine's as 9 [R].</summary>
    public static int Decode(Word word)
    {
        var value = 0;
        for (var shift = 20; shift >= 0; shift -= 4)
            value = (value * 10) + Math.Clamp(((word.Bits >> shift) & 15) - ZeroDigit, 0, 9);
        return value;
    }

    public static Word Encode(bool minus, int magnitude)
    {
        var bits = 0;
        for (var shift = 0; shift < 24; shift += 4, magnitude /= 10) bits |= ((magnitude % 10) + ZeroDigit) << shift;
        return Word.Of(minus, bits);
    }
}
