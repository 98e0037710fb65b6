using System.Text;
using System.Text.Unicode;

namespace BossActors.Processor;

/// <summary>Tells from a file's bytes how its text is encoded, and whether it is text at all.</summary>
internal static class TextEncodings
{
    /// <summary>How much of a file is looked at to judge what it is.</summary>
    public const int Sample = 64 * 1024;

    private const byte EndOfFileMark = 0x1A;
    private const int Windows1252 = 1252;

    public static string Decode(ReadOnlySpan<byte> content)
    {
        var encoding = EncodingOf(content);

        // DOS closes a file with a single byte, whatever the width of its characters.
        if (encoding is UnicodeEncoding && content.Length % 2 == 1 && content[^1] == EndOfFileMark)
            content = content[..^1];
        return encoding.GetString(content);
    }

    /// <summary>
    /// Whether the start of a file is what people write: mostly ASCII, with next to no control characters.
    /// </summary>
    public static bool LooksWritten(ReadOnlySpan<byte> content)
    {
        var text = Decode(content[..Math.Min(content.Length, Sample)]);
        var controls = text.Count(IsStrayControl);
        var ascii = text.Count(character => char.IsAscii(character) || char.IsWhiteSpace(character));
        return !text.Contains('\0') && controls * 20 <= text.Length && ascii * 2 >= text.Length;
    }

    /// <summary>
    /// Text can have a few control characters, such as a terminal's colours. Random bytes have many, of every kind.
    /// </summary>
    public static bool IsFullOfControls(ReadOnlySpan<char> text)
    {
        var sample = text[..Math.Min(text.Length, Sample)].ToString();
        var controls = sample.Where(IsStrayControl).ToList();
        var kinds = controls.Distinct().Count();
        return (kinds >= 5 && controls.Count * 20 > sample.Length)
            || (controls.Count >= 20 && controls.Count * 2 > sample.Length);
    }

    private static bool IsStrayControl(char character) =>
        char.IsControl(character) && !char.IsWhiteSpace(character) && character != EndOfFileMark;

    private static Encoding EncodingOf(ReadOnlySpan<byte> content) =>
        content switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when IsMostlyZero(content, first: 1) => Encoding.Unicode,
            _ when IsMostlyZero(content, first: 0) => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(content) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252) ?? Encoding.Latin1,
        };

    /// <summary>Whether most of every other byte is zero, as the high bytes of Latin letters are in UTF-16.</summary>
    private static bool IsMostlyZero(ReadOnlySpan<byte> content, int first)
    {
        var length = Math.Min(content.Length, Sample);
        var zeros = 0;
        for (var i = first; i < length; i += 2)
            zeros += content[i] == 0 ? 1 : 0;
        return content.Length % 2 == 0 && zeros * 4 > length;
    }
}
