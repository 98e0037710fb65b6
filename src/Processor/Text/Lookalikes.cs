using System.Globalization;

namespace BossActors.Processor;

/// <summary>The characters that word processors and web pages put in place of the ones that were typed.</summary>
internal static class Lookalikes
{
    /// <summary>What Markdown puts around code, and people copy with it.</summary>
    public const string Fence = "```",
        FenceAdvice = $"; take out the lines of {Fence}, which are Markdown's";

    private const string SingleQuotes = "‘’‚‛′´`‹›",
        DoubleQuotes = "“”„‟″«»",
        Dashes = "‐‑‒–—―−";

    /// <summary>The full-width forms of ASCII, which keyboards for Chinese and Japanese give.</summary>
    private const char FirstWide = '\uFF01',
        LastWide = '\uFF5E';

    /// <summary>Whether people use a character as a quote, other than the straight double one.</summary>
    public static bool IsQuote(char mark) => IsSingleQuote(mark) || DoubleQuotes.Contains(mark);

    public static bool IsSingleQuote(char mark) => mark == '\'' || SingleQuotes.Contains(mark);

    public static bool IsDoubleQuote(char mark) => mark == '"' || DoubleQuotes.Contains(mark);

    public static string NotAQuote(string mark) =>
        $"the {mark} is taken as text: write straight double quotes, \"like these\"";

    /// <summary>
    /// The end of a message, which names the first such character of a text and its plain form; or nothing.
    /// </summary>
    public static string AdviceOn(string text) =>
        text.StartsWith(Fence, StringComparison.Ordinal)
            ? FenceAdvice
            : text.Select(AdviceOn).FirstOrDefault(advice => advice.Length > 0, "");

    public static string AdviceOn(char character)
    {
        var code = $"U+{(int)character:X4}";
        return character switch
        {
            _ when SingleQuotes.Contains(character) => $"; for {character} ({code}) write the straight apostrophe '",
            _ when DoubleQuotes.Contains(character) => $"; for {character} ({code}) write a straight quote",
            _ when Dashes.Contains(character) => $"; for {character} ({code}) write the plain hyphen -",
            '×' or '∗' => $"; for {character} ({code}) write *",
            '…' => $"; for {character} ({code}) write three periods",
            >= FirstWide and <= LastWide =>
                $"; for {character} ({code}) write the plain {(char)(character - FirstWide + '!')}",
            '\u001B' => $"; take out the terminal's colour codes, which start with {code}",
            _ when IsInvisible(character) => $"; take out the invisible character {code}",
            _ => "",
        };
    }

    private static bool IsInvisible(char character) =>
        !char.IsWhiteSpace(character)
        && char.GetUnicodeCategory(character) is UnicodeCategory.Format or UnicodeCategory.Control;
}
