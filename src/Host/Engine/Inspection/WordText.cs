namespace BossActors.Host.Engine;

/// <summary>How a value is shown. A word does not say whether it is binary, decimal or text.</summary>
internal static class WordText
{
    /// <summary>
    /// As a data word is written: <c>:100</c> if it holds six decimal digits, and otherwise in binary.
    /// </summary>
    public static string Number(Word word) =>
        IsDecimal(word) ? $"{Sign(word)}:{ExcessThree.Decode(word)}" : $"{Sign(word)}{word.Magnitude}";

    /// <summary>
    /// What a word most likely means. Six valid digits are seldom chance, and neither are high bits in a binary number.
    /// </summary>
    public static string Likely(Word word) =>
        word.Magnitude <= Word.AddressMask || IsDecimal(word)
            ? Number(word)
            : $"{Sign(word)}'{CharacterSet.Decode(word)}'";

    public static string Brief(Word word) => $"{word} ({Number(word)})";

    public static string Full(Word word) => $"{Number(word)}  {word}  '{CharacterSet.Decode(word)}'";

    /// <summary>A number in decimal and, as the assembler takes it, in octal.</summary>
    public static string Plain(long number) =>
        $"{number} ({(number < 0 ? "-" : "")}0{Convert.ToString(Math.Abs(number), 8)})";

    private static bool IsDecimal(Word word) => ExcessThree.Encode(word.IsMinus, ExcessThree.Decode(word)) == word;

    private static string Sign(Word word) => word.IsMinus ? "-" : "";
}
