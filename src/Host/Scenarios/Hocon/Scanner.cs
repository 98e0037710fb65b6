namespace BossActors.Host.Scenarios;

/// <summary>
/// Steps through the text of a HOCON file: its gaps, comments and strings. It keeps count of the lines.
/// </summary>
internal sealed class Scanner(string text, Origin origin)
{
    public const char End = '\0';
    private const string ThreeQuotes = "\"\"\"";
    private int position;

    // Where a string last began with a mark that only looks like a quote, which explains the errors after it.
    private string? falseQuote;

    public char Next => position < text.Length ? text[position] : End;

    public bool IsAtEnd => position == text.Length;

    public Origin Here { get; private set; } = origin;

    /// <summary>The two strokes of <c>http://</c> start no comment.</summary>
    public bool AtComment => Next == '#' || (At("//") && (position == 0 || text[position - 1] != ':'));

    public static bool IsBlank(char character) =>
        character != '\n' && (char.IsWhiteSpace(character) || character is (>= '\u001C' and <= '\u001F') or '\uFEFF');

    public bool At(string start) => text.AsSpan(position).StartsWith(start, StringComparison.Ordinal);

    /// <summary>Passes over some characters of a line, if they come next.</summary>
    public bool Take(string expected)
    {
        if (!At(expected))
            return false;
        position += expected.Length;
        return true;
    }

    /// <summary>What comes after the blanks that are next, if any are.</summary>
    public ReadOnlySpan<char> AfterBlanks()
    {
        var end = position;
        while (end < text.Length && IsBlank(text[end]))
            end++;
        return text.AsSpan(end);
    }

    public string Blanks()
    {
        var start = position;
        while (IsBlank(Next))
            position++;
        return text[start..position];
    }

    /// <summary>Passes over blanks, comments and the ends of lines.</summary>
    public void SkipGaps()
    {
        while (IsBlank(Next) || Next == '\n' || AtComment)
        {
            if (AtComment)
            {
                while (Next is not ('\n' or End))
                    position++;
            }
            else if (text[position++] == '\n')
            {
                PassLines(1);
            }
        }
    }

    /// <summary>Reads unquoted text, up to a blank, a comment, a substitution or one of some characters.</summary>
    public string Word(string stops)
    {
        var start = position;
        if (At(Lookalikes.Fence))
            throw Error($"unexpected '`'{Lookalikes.FenceAdvice}");
        if (Lookalikes.IsQuote(Next))
            falseQuote ??= Here.Place.Line == 0 ? $"{Next}" : $"{Next} on line {Here.Place.Line}";
        while (Next is not (End or '\n') && !stops.Contains(Next) && !IsBlank(Next) && !AtComment && !At("${"))
            position++;
        return text[start..position];
    }

    public TextNode Quoted()
    {
        var opened = Here;
        if (Take(ThreeQuotes))
            return new(opened, Block());

        var start = ++position;
        while (Next != '"')
        {
            if (Next is End or '\n')
                throw NotClosed(text[start..position]);
            position += At("\\\"") || At("\\\\") ? 2 : 1;
        }

        var raw = text[start..position++];
        return new(opened, Escapes.Strict(raw), Escapes.Lenient(raw));
    }

    public InputException Error(string cause) => Error(Here, cause);

    public InputException Error(Origin at, string cause) =>
        new(at.Place, falseQuote is null ? cause : $"{cause}; {Lookalikes.NotAQuote(falseQuote)}");

    private InputException NotClosed(string raw)
    {
        const string Cause = "a quote is not closed";
        if (raw.Contains("\\\"", StringComparison.Ordinal))
            return Error($"{Cause}: \\\" is a quote within the text, so write \\\\ for a backslash at its end");

        // An apostrophe within the text is just that.
        var marks = raw.Where(mark => Lookalikes.IsQuote(mark) && (mark != '\'' || raw.TrimEnd().EndsWith(mark)));
        falseQuote ??= marks.Select(mark => $"{mark}").LastOrDefault();
        return Error(falseQuote is null ? $"{Cause}; text of several lines goes between {ThreeQuotes}" : Cause);
    }

    private string Block()
    {
        var end = text.IndexOf(ThreeQuotes, position, StringComparison.Ordinal);
        if (end < 0)
            throw Error($"the {ThreeQuotes} that opens here is not closed");

        // Of more than three quotes, the last three close it.
        while (end + ThreeQuotes.Length < text.Length && text[end + ThreeQuotes.Length] == '"')
            end++;
        var block = text[position..end];
        position = end + ThreeQuotes.Length;
        PassLines(block.AsSpan().Count('\n'));
        return block;
    }

    // What is given on the command line has no lines to count.
    private void PassLines(int count)
    {
        if (Here.Place.Line > 0)
            Here = Here with { Place = Here.Place with { Line = Here.Place.Line + count } };
    }
}
