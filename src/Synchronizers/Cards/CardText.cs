using System.Buffers;
using System.Globalization;
using System.Text;

namespace BossActors.Synchronizers;

/// <summary>
/// Brings a user's text into the machine's character set and the width of a card, and says what that changed.
/// </summary>
/// <param name="strict">Whether a change, other than of letter case or white space, is an error.</param>
internal sealed class CardText(bool strict, Action<string> warn)
{
    private const char Substitute = '?';

    /// <summary>What starts a new card within a line: a new page, or one of Unicode's own line breaks.</summary>
    private static readonly SearchValues<char> Breaks = SearchValues.Create("\f\v\u0085\u2028\u2029");

    private static readonly (string From, char To)[] Equivalents =
    [
        ("\"`´‘’‚‛“”„′″«»‹›", '\''),
        ("_‐‑‒–—―−", '-'),
        ("}", ')'),
        ("|¦¡", '!'),
        ("·•…", '.'),
        ("×", 'X'),
        ("÷⁄", '/'),
        ("¿", '?'),
        ("Δ∆", '^'),
        ("≠", '~'),
        ("◊⌑", '{'),
        ("ÀÁÂÃÄÅĀĂĄÆ", 'A'),
        ("ÇĆĈĊČ", 'C'),
        ("ĎĐÐ", 'D'),
        ("ÈÉÊËĒĔĖĘĚ", 'E'),
        ("ĜĞĠĢ", 'G'),
        ("ĤĦ", 'H'),
        ("ÌÍÎÏĨĪĬĮİı", 'I'),
        ("Ĵ", 'J'),
        ("Ķ", 'K'),
        ("ĹĻĽĿŁ", 'L'),
        ("ÑŃŅŇ", 'N'),
        ("ÒÓÔÕÖØŌŎŐŒ", 'O'),
        ("ŔŖŘ", 'R'),
        ("ŚŜŞŠȘß", 'S'),
        ("ŢŤŦȚ", 'T'),
        ("ÙÚÛÜŨŪŬŮŰŲ", 'U'),
        ("Ŵ", 'W'),
        ("ÝŶŸ", 'Y'),
        ("ŹŻŽ", 'Z'),
    ];

    private enum Change
    {
        Folded,
        Substituted,
        Cut,
    }

    /// <summary>The lines of a file, each fitted to so many columns.</summary>
    public PackedLines Lines(string name, ReadOnlySpan<byte> file, int columns)
    {
        if (DeckFormats.Unreadable(name, file) is { } refusal)
            throw new InputException(new Place(name), refusal);

        var fitting = new Fitting(name, columns, strict);
        foreach (var line in TextFile.Split(TextFile.Text(name, file)))
            fitting.AddLine(line);
        foreach (var warning in fitting.Warnings)
            warn(warning);
        if (fitting.Lines.Count == 0)
            warn($"{name}: the file is empty");
        return fitting.Lines;
    }

    private static bool IsAccent(Rune rune) => Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark;

    private static string Show(Rune rune) =>
        IsAccent(rune) ? "an accent"
        : Rune.IsControl(rune) ? $"U+{rune.Value:X4}"
        : $"'{rune}'";

    /// <summary>How often a kind of change was made, and where it first was.</summary>
    private sealed record Tally(int Line, int Column, string What)
    {
        public int Count { get; set; }
    }

    /// <summary>The work on one file.</summary>
    private sealed class Fitting(string name, int columns, bool strict)
    {
        /// <summary>So much of a line fills any card, and the rest is not looked at.</summary>
        private const int LongestLine = 4096;

        private readonly SortedDictionary<Change, Tally> changes = [];
        private readonly char[] card = new char[columns];
        private int lineNumber;

        public PackedLines Lines { get; } = new();

        public IEnumerable<string> Warnings => changes.Select(change => Describe(change.Key, change.Value));

        public void AddLine(ReadOnlySpan<char> line)
        {
            lineNumber++;
            if (CharacterSet.ContainsAll(line) && line.TrimEnd(' ').Length <= columns)
            {
                Lines.Add(line.TrimEnd(' '));
                return;
            }

            var before = Lines.Count;
            foreach (var range in line.SplitAny(Breaks))
            {
                var part = TextFile.TrimBlanks(line[range]);
                if (!part.IsEmpty)
                    Lines.Add(Fit(TextFile.PlainBlanks(part[..Math.Min(part.Length, LongestLine)])));
            }

            if (Lines.Count == before)
                Lines.Add("");
        }

        private ReadOnlySpan<char> Fit(string text)
        {
            var length = 0;
            foreach (var rune in text.EnumerateRunes())
            {
                // An accent written as a character of its own takes no column.
                if (IsAccent(rune))
                {
                    Note(Change.Folded, length, rune);
                    continue;
                }

                if (length == columns)
                {
                    Note(Change.Cut, columns + 1, rune);
                    break;
                }

                card[length] = Nearest(rune, length + 1);
                length++;
            }

            return card.AsSpan(0, length);
        }

        private char Nearest(Rune rune, int column)
        {
            var upper = rune.IsBmp ? char.ToUpperInvariant((char)rune.Value) : '\0';
            if (CharacterSet.Contains(upper))
                return upper;

            foreach (var (from, to) in Equivalents)
            {
                if (!from.Contains(upper))
                    continue;
                Note(Change.Folded, column, rune);
                return to;
            }

            Note(Change.Substituted, column, rune);
            return Substitute;
        }

        private void Note(Change change, int column, Rune rune)
        {
            if (!changes.TryGetValue(change, out var tally))
                changes[change] = tally = new(lineNumber, column, Show(rune));
            tally.Count++;
            if (!strict)
                return;

            var cause =
                change == Change.Cut ? $"there is text past column {columns}" : $"no card can hold {tally.What}";
            throw new InputException(new Place(name, lineNumber), $"column {column}: {cause}");
        }

        private string Describe(Change change, Tally tally)
        {
            var plural = tally.Count == 1 ? "" : "s";
            var what = change switch
            {
                Change.Folded => $"character{plural} that no card can hold became the nearest that one can",
                Change.Substituted => $"character{plural} that no card can hold became '{Substitute}'",
                _ => $"line{plural} lost the text past column {columns}",
            };
            var first = $"{tally.What} at line {tally.Line}, column {tally.Column}";
            return $"{name}: {tally.Count} {what}; the first is {first}";
        }
    }
}
