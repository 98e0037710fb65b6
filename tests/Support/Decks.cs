namespace BossActors.Tests;

/// <summary>Decks to test with, and their order worked out apart from the product.</summary>
internal static class Decks
{
    /// <summary>The machine's 64 characters in code order, from the table in the description of the machine.</summary>
    public const string Alphabet = " ]-0123456789\\;[" + "&:.?ABCDEFGHI#<=" + "'*$!JKLMNOPQR(@^" + "~%,+/STUVWXYZ{>)";

    /// <summary>
    /// Cards of any characters and lengths, with blank cards, twins and would-be end markers among them.
    /// </summary>
    public static string[] Random(int count, int seed)
    {
        var random = new Random(seed);
        string[] awkward =
        [
            "",
            "END",
            "$ EOF",
            "/*",
            new(')', 80),
            new string(' ', 79) + "A",
            new string('9', 79) + "1",
            new string('9', 79) + "0",
        ];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    random.Next(10) == 0
                        ? awkward[random.Next(awkward.Length)]
                        : new string(random.GetItems(Alphabet.AsSpan(), random.Next(1, 81))).TrimEnd(' ')
                ),
        ];
    }

    public static string[] Numbered(int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"CARD {number:00000}")];

    public static string[] Sorted(IEnumerable<string> cards) =>
        [
            .. cards.OrderBy(
                card => string.Concat(card.PadRight(80).Select(character => (char)Alphabet.IndexOf(character))),
                StringComparer.Ordinal
            ),
        ];
}
