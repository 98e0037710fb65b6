using System.Text;
using System.Text.RegularExpressions;

namespace BossActors.Host.Study;

/// <summary>Some columns of a line that was printed or typed, or of a card that was punched.</summary>
/// <param name="Number">From 1, as an editor counts the lines of the file.</param>
/// <param name="LastByte">Where the line ends in its file.</param>
internal sealed partial record PaperPlace(
    Paper Paper,
    long Number,
    string Text,
    long LastByte,
    int FirstColumn,
    int Columns
)
{
    public string Name =>
        $"{(Paper == Paper.Punch ? "Card" : "Line")} {Number} of the {Paper.ToString().ToLowerInvariant()}";

    public static bool IsMeantBy(string text) => Syntax().IsMatch(text);

    /// <summary>Reads <c>printer:12</c>, <c>printer:12:30-36</c> or <c>printer=TEXT</c>, and the same for the others.</summary>
    /// <param name="isColumnBinary">Whether the punch's file holds columns of holes, and not lines.</param>
    public static PaperPlace Parse(string text, Func<Paper, Medium> papers, bool isColumnBinary)
    {
        var match = Syntax().Match(text);
        var paper = Enum.Parse<Paper>(match.Groups["paper"].Value, ignoreCase: true);
        var lines = paper == Paper.Punch && isColumnBinary ? Cards(papers(paper)) : Lines(paper, papers(paper));
        var device = paper.ToString().ToLowerInvariant();
        if (match.Groups["text"].Success)
        {
            var wanted = match.Groups["text"].Value;
            var found = lines.FirstOrDefault(line => line.Text.Contains(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"nothing that the {device} put out has '{wanted}' in it");
            var column = found.Text.IndexOf(wanted, StringComparison.OrdinalIgnoreCase) + 1;
            return found.WithColumns(text, column, column + wanted.Length - 1);
        }

        var number = Octal.ParseDecimal(match.Groups["line"].Value);
        var count = 0L;
        foreach (var line in lines)
        {
            if (++count != number)
                continue;
            var first = NumberIn(match.Groups["first"]);
            var last = NumberIn(match.Groups["last"]) ?? first ?? Math.Max(1, line.Text.TrimEnd().Length);
            return line.WithColumns(text, first ?? 1, last);
        }

        throw new InputException($"'{text}' is not there: the {device} put out {count:N0} in all, counted from 1");
    }

    private static int? NumberIn(Group group) => group.Success ? Octal.ParseDecimal(group.Value) ?? int.MaxValue : null;

    private static IEnumerable<PaperPlace> Lines(Paper paper, Medium file)
    {
        var number = 0L;
        var offset = 0L;
        List<byte> line = [];
        foreach (var chunk in file.Chunks)
        {
            foreach (var character in chunk.Bytes.ToArray())
            {
                if (character == '\n')
                {
                    yield return new(paper, ++number, Encoding.UTF8.GetString([.. line]), offset, 1, 0);
                    line.Clear();
                }
                else if (character != '\f')
                {
                    line.Add(character);
                }

                offset++;
            }
        }
    }

    private static IEnumerable<PaperPlace> Cards(Medium file) =>
        file
            .Chunks.SelectMany(chunk => chunk.Bytes.ToArray().Chunk(Card.Bytes))
            .Select(
                (card, i) => new PaperPlace(Paper.Punch, i + 1, Card.ToText(card), ((i + 1L) * Card.Bytes) - 1, 1, 0)
            );

    [GeneratedRegex(
        @"^(?<paper>printer|punch|typewriter)(\.txt)?(=(?<text>.+)|:(?<line>[0-9]+)(:(?<first>[0-9]+)((-|\.\.)(?<last>[0-9]+))?)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Syntax();

    private PaperPlace WithColumns(string asked, int first, int last)
    {
        var widest = Paper == Paper.Punch ? Card.Columns : OriginQuestion.MostParts;
        return first >= 1 && first <= last && last <= widest
            ? this with
            {
                FirstColumn = first,
                Columns = last - first + 1,
            }
            : throw new InputException(
                $"the columns of '{asked}' must be from 1 to {widest}, the first before the last"
            );
    }
}
