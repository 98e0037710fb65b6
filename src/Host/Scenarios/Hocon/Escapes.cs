using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the backslashes of a quoted string. One that starts no escape stands for itself.</summary>
internal static partial class Escapes
{
    private const int HexDigits = 4;

    /// <summary>As JSON does.</summary>
    public static string Strict(string raw) => Read(raw, letters: "bfnrt");

    /// <summary>
    /// As is likely meant in a file's name or a script. People write Windows paths with single backslashes, so
    /// <c>"cards\new.txt"</c> has no new line in it.
    /// </summary>
    public static string Lenient(string raw) => Read(raw, letters: IsPath(raw) ? "" : "nrt");

    private static bool IsPath(string raw) =>
        Extension().IsMatch(raw)
        && !StartOfLine()
            .Matches(raw)
            .Any(line => ScriptReader.Verbs.Contains(line.Groups[1].Value.ToLowerInvariant()));

    private static string Read(string raw, string letters)
    {
        if (!raw.Contains('\\'))
            return raw;

        var result = new StringBuilder();
        for (var i = 0; i < raw.Length; i++)
        {
            var escaped = raw[i] == '\\' && i + 1 < raw.Length ? raw[i + 1] : '\0';
            if (escaped is '\\' or '"' or '/' || letters.Contains(escaped))
            {
                result.Append(Meaning(escaped));
                i++;
            }
            else if (escaped == 'u' && CodeAt(raw.AsSpan(i + 2)) is { } code)
            {
                result.Append(code);
                i += 1 + HexDigits;
            }
            else
            {
                result.Append(raw[i]);
            }
        }

        return result.ToString();
    }

    private static char Meaning(char escaped) =>
        escaped switch
        {
            'b' => '\b',
            'f' => '\f',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            _ => escaped,
        };

    private static char? CodeAt(ReadOnlySpan<char> text) =>
        text.Length >= HexDigits
        && ushort.TryParse(text[..HexDigits], NumberStyles.AllowHexSpecifier, null, out var code)
            ? (char)code
            : null;

    [GeneratedRegex(@"\.[A-Za-z]{1,5}$")]
    private static partial Regex Extension();

    // The first word after a \n, or a first word that a \t follows.
    [GeneratedRegex(@"(?:\\n(?: |\\t)*|^(?=[A-Za-z]+\\t))([A-Za-z]+)(?: |\\t)")]
    private static partial Regex StartOfLine();
}
