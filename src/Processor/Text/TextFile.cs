using System.Text;

namespace BossActors.Processor;

/// <summary>The one reader of users' text: decks, programs, scenarios and scripts.</summary>
internal static class TextFile
{
    private const int TabStop = 8;
    private const char EndOfFileMark = '\u001A',
        ByteOrderMark = '\uFEFF',
        ZeroWidthSpace = '\u200B';

    /// <summary>A form feed and a vertical tab move the paper, and not along the line.</summary>
    private const string PageBreaks = "\f\v";

    /// <summary>
    /// The lines of a file in any usual encoding, with tabs expanded, plain blanks, and none at the end.
    /// </summary>
    public static ImmutableArray<SourceLine> Lines(string name, ReadOnlySpan<byte> content)
    {
        var lines = ImmutableArray.CreateBuilder<SourceLine>();
        foreach (var line in Split(Text(name, content)))
            lines.Add(new(new(name, lines.Count + 1), PlainBlanks(TrimBlanks(line.TrimStart(PageBreaks)))));
        return lines.DrainToImmutable();
    }

    /// <summary>
    /// The characters of a file, without the marks at its start and end. What is not text is refused.
    /// </summary>
    public static ReadOnlySpan<char> Text(string name, ReadOnlySpan<byte> content)
    {
        if (FileSignatures.KindOf(content) is { } kind)
            throw new InputException(new Place(name), $"this is not a text file: it seems to be {kind}");

        var text = TextEncodings.Decode(content).AsSpan().TrimStart(ByteOrderMark);
        if (text.IndexOf('\0') is >= 0 and var zero)
        {
            var line = text[..zero].Count('\n') + 1;
            throw new InputException(
                new Place(name),
                $"this is not a text file: it holds zero bytes, the first in line {line}"
            );
        }

        if (TextEncodings.IsFullOfControls(text))
            throw new InputException(new Place(name), "this is not a text file: it is full of control characters");

        var beforeLastNewlines = text.TrimEnd("\r\n");
        if (beforeLastNewlines.EndsWith(EndOfFileMark))
            text = beforeLastNewlines.TrimEnd(EndOfFileMark);
        return text.TrimEnd(PageBreaks);
    }

    /// <summary>Goes through lines that end in LF, CRLF or CR, without copying them.</summary>
    public static LineSplitter Split(ReadOnlySpan<char> text) => new(text);

    /// <summary>A line without whatever cannot be seen at its end.</summary>
    public static ReadOnlySpan<char> TrimBlanks(ReadOnlySpan<char> line)
    {
        while (line is [.., var last] && (char.IsWhiteSpace(last) || TakesNoColumn(last)))
            line = line[..^1];
        return line;
    }

    /// <summary>Expands tabs, and makes every kind of blank a plain one.</summary>
    public static string PlainBlanks(ReadOnlySpan<char> line)
    {
        if (!line.ContainsAnyExceptInRange(' ', '~'))
            return line.ToString();

        var plain = new StringBuilder();
        foreach (var character in line)
        {
            if (character == '\t')
                plain.Append(' ', TabStop - (plain.Length % TabStop));
            else if (!TakesNoColumn(character))
                plain.Append(char.IsWhiteSpace(character) ? ' ' : character);
        }

        return plain.ToString();
    }

    private static bool TakesNoColumn(char character) => character is ByteOrderMark or ZeroWidthSpace;

    internal ref struct LineSplitter(ReadOnlySpan<char> text)
    {
        private ReadOnlySpan<char> rest = text;

        public ReadOnlySpan<char> Current { get; private set; }

        public readonly LineSplitter GetEnumerator() => this;

        public bool MoveNext()
        {
            if (rest.IsEmpty)
                return false;
            var end = rest.IndexOfAny('\r', '\n');
            Current = end < 0 ? rest : rest[..end];
            rest = rest[Current.Length..];
            if (rest.StartsWith('\r'))
                rest = rest[1..];
            if (rest.StartsWith('\n'))
                rest = rest[1..];
            return true;
        }
    }
}
