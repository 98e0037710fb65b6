using System.Globalization;
using System.Text;

namespace BossActors.Synchronizers;

/// <summary>Brings a user's text into the machine's character set and the width of a card, and says what that changed.</summary>
/// <param name="strict">Whether a change, other than of letter case or white space, is an error.</param>
internal sealed class CardText(bool strict, Action<string> warn)
{
    private const char Substitute = '?';

    private static readonly (string From, char To)[] Equivalents =
    [
        ("\"`´‘’‚‛“”„′″«»‹›", '\''), ("_‐‑‒–—―−", '-'), ("}", ')'), ("|¦¡", '!'), ("·•…", '.'), ("×", 'X'), ("÷⁄", '/'), ("¿", '?'),
        ("Δ∆", '^'), ("≠", '~'), ("◊⌑", '{'),
        ("ÀÁÂÃÄÅĀĂĄÆ", 'A'), ("ÇĆĈĊČ", 'C'), ("ĎĐÐ", 'D'), ("ÈÉÊËĒĔĖĘĚ", 'E'), ("ĜĞĠĢ", 'G'), ("ĤĦ", 'H'), ("ÌÍÎÏĨĪĬĮİı", 'I'), ("Ĵ", 'J'),
        ("Ķ", 'K'), ("ĹĻĽĿŁ", 'L'), ("ÑŃŅŇ", 'N'), ("ÒÓÔÕÖØŌŎŐŒ", 'O'), ("ŔŖŘ", 'R'), ("ŚŜŞŠȘß", 'S'), ("ŢŤŦȚ", 'T'),
        ("ÙÚÛÜŨŪŬŮŰŲ", 'U'), ("Ŵ", 'W'), ("ÝŶŸ", 'Y'), ("ŹŻŽ", 'Z'),
    ];

    private enum Change
    {
        Folded,
        Substituted,
        Cut,
    }

    public List<string> Lines(string name, ReadOnlySpan<byte> file, int columns)
    {
        var changes = new SortedDictionary<Change, (int Count, Place First, int Column, string What)>();
        var lines = TextFile.Lines(name, file).Select(line => Fit(line, columns, Note)).ToList();
        foreach (var (change, (count, first, column, what)) in changes)
        {
            var plural = count == 1 ? "" : "s";
            warn(change switch
            {
                Change.Folded => $"{name}: {count} character{plural} that no card can hold became the nearest that one can",
                Change.Substituted => $"{name}: {count} character{plural} that no card can hold became '{Substitute}'",
                _ => $"{name}: {count} line{plural} lost the text past column {columns}",
            } + $"; the first is {what} at line {first.Line}, column {column}");
        }

        return lines;

        void Note(Change change, Place place, int column, string what)
        {
            if (strict) throw new InputException(place, $"column {column}: " + (change == Change.Cut ? $"there is text past column {columns}" : $"no card can hold {what}"));
            changes[change] = changes.TryGetValue(change, out var known) ? known with { Count = known.Count + 1 } : (1, place, column, what);
        }
    }

    private static string Fit(SourceLine line, int columns, Action<Change, Place, int, string> note)
    {
        var card = new StringBuilder(columns);
        foreach (var rune in line.Text.EnumerateRunes())
        {
            // An accent written as a character of its own takes no column.
            if (Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark)
            {
                note(Change.Folded, line.Place, card.Length, "an accent");
                continue;
            }

            if (card.Length == columns)
            {
                note(Change.Cut, line.Place, columns + 1, Show(rune));
                break;
            }

            var upper = rune.IsBmp ? char.ToUpperInvariant((char)rune.Value) : '\0';
            if (CharacterSet.Contains(upper))
            {
                card.Append(upper);
                continue;
            }

            var folded = Array.Find(Equivalents, equivalent => equivalent.From.Contains(upper)).To;
            card.Append(folded == default ? Substitute : folded);
            note(folded == default ? Change.Substituted : Change.Folded, line.Place, card.Length, Show(rune));
        }

        return card.ToString();
    }

    private static string Show(Rune rune) => Rune.IsControl(rune) ? $"U+{rune.Value:X4}" : $"'{rune}'";
}
