namespace BossActors.Host.Live;

/// <summary>How the debugger shows a value. A word does not say whether it is binary, decimal or text.</summary>
internal static class WordText
{
    /// <summary>
    /// As a data word is written: <c>:100</c> if it holds six decimal digits, and otherwise in binary.
    /// </summary>
    public static string Number(Word word)
    {
        var digits = ExcessThree.Decode(word);
        var isDecimal = ExcessThree.Encode(word.IsMinus, digits) == word;
        return $"{(word.IsMinus ? "-" : "")}{(isDecimal ? $":{digits}" : word.Magnitude)}";
    }

    public static string Brief(Word word) => $"{word} ({Number(word)})";

    public static string Full(Word word) => $"{Number(word)}  {word}  '{CharacterSet.Decode(word)}'";

    /// <summary>A number in decimal and, as the assembler takes it, in octal.</summary>
    public static string Plain(long number) =>
        $"{number} ({(number < 0 ? "-" : "")}0{Convert.ToString(Math.Abs(number), 8)})";
}
