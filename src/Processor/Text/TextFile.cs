using System.Text;
using System.Text.Unicode;

namespace BossActors.Processor;

/// <summary>The one reader of users' text: decks, programs, scenarios and scripts.</summary>
internal static class TextFile
{
    private const int TabStop = 8;
    private const char EndOfFileMark = '\u001A';

    /// <summary>The lines of a file in any usual encoding, with tabs expanded, plain blanks, and none at the end.</summary>
    public static ImmutableArray<SourceLine> Lines(string name, ReadOnlySpan<byte> content)
    {
        var text = Decode(content).TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        if (text.TrimEnd('\n').EndsWith(EndOfFileMark)) text = text.TrimEnd('\n').TrimEnd(EndOfFileMark);
        if (text.Contains('\0')) throw new InputException(new Place(name), "this is not a text file: it holds zero bytes");

        var lines = text.Split('\n');
        var count = lines[^1].Length == 0 ? lines.Length - 1 : lines.Length;
        return [.. lines.Take(count).Select((line, i) => new SourceLine(new(name, i + 1), PlainBlanks(line)))];
    }

    private static string Decode(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(content),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(content),
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(content),
        _ when Utf8.IsValid(content) => Encoding.UTF8.GetString(content),
        _ => (CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1).GetString(content),
    };

    private static string PlainBlanks(string line)
    {
        if (!line.AsSpan().ContainsAnyExceptInRange(' ', '~')) return line.TrimEnd(' ');

        var plain = new StringBuilder();
        foreach (var character in line)
        {
            if (character == '\t') plain.Append(' ', TabStop - (plain.Length % TabStop));
            else if (character is not ('\uFEFF' or '\u200B')) plain.Append(char.IsWhiteSpace(character) ? ' ' : character);
        }

        return plain.ToString().TrimEnd(' ');
    }
}
