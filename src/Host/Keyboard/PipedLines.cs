using System.Text;

namespace BossActors.Host.Keyboard;

/// <summary>Reads piped lines as they come, in UTF-8 or in the UTF-16 that PowerShell writes.</summary>
internal static class PipedLines
{
    private const char ByteOrderMark = '\uFEFF',
        EndOfFileMark = '\u001A';

    public static IEnumerable<string> Read(Stream input)
    {
        // Two bytes tell the encodings apart. Waiting for more could hold up a first line of one character.
        var start = new byte[2];
        var count = input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var encoding = start switch
        {
            [0xFF, 0xFE] or [not 0, 0] when count == start.Length => Encoding.Unicode,
            [0xFE, 0xFF] or [0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };

        var line = new StringBuilder();
        var previous = '\0';
        foreach (var character in Characters(input, start, count, encoding.GetDecoder()))
        {
            if (character == '\r' || (character == '\n' && previous != '\r'))
            {
                yield return line.ToString();
                line.Clear();
            }
            else if (character is not ('\n' or ByteOrderMark or EndOfFileMark))
            {
                line.Append(char.IsWhiteSpace(character) ? ' ' : character);
            }

            previous = character;
        }

        if (line.Length > 0)
            yield return line.ToString();
    }

    private static IEnumerable<char> Characters(Stream input, byte[] start, int count, Decoder decoder)
    {
        var bytes = new byte[4096];
        var characters = new char[2 * bytes.Length];
        for (start.CopyTo(bytes, 0); count > 0; count = input.Read(bytes))
        {
            var decoded = decoder.GetChars(bytes, 0, count, characters, 0);
            foreach (var character in characters.Take(decoded))
                yield return character;
        }
    }
}
