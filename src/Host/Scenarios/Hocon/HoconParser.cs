using System.Globalization;
using System.Text;

namespace BossActors.Host;

/// <summary>
/// Reads HOCON. Akka.NET's own parser keeps no line numbers and takes unclosed brackets without a word, so it cannot give the
/// errors that a scenario needs.
/// </summary>
/// <param name="include">Reads the file that an <c>include</c> line names.</param>
internal sealed class HoconParser(string text, Origin origin, Func<TextSetting, ObjectSetting> include)
{
    public const int DeepestNesting = 32;
    private const string Quotes = "\"\"\"";
    private int position;
    private int line = origin.Place.Line;
    private int depth;

    private char Next => position < text.Length ? text[position] : '\0';

    // What is given on the command line has no lines to count.
    private Origin Here => origin.Place.Line == 0 ? origin : origin with { Place = origin.Place with { Line = line } };

    private bool AtComment => Next == '#' || (At("//") && (position == 0 || text[position - 1] != ':'));

    public ObjectSetting Document()
    {
        SkipGaps();
        return AtEnd(Next == '{' ? (ObjectSetting)Bracketed() : Fields(Here, '\0'));
    }

    public Setting SingleValue() => AtEnd(Value());

    private T AtEnd<T>(T result)
    {
        SkipGaps();
        return position == text.Length ? result : throw Error($"unexpected '{Next}'");
    }

    private bool At(string start) => text.AsSpan(position).StartsWith(start, StringComparison.Ordinal);

    private InputException Error(string cause) => new(Here.Place, cause);

    private ObjectSetting Fields(Origin opened, char closer)
    {
        var result = new ObjectSetting(opened);
        while (!Closes(opened, closer))
        {
            var (start, path) = (Here, Path());
            if (path is ["include"] && Next == '"')
            {
                result = result.Merge(include(new(start, Quoted())));
                continue;
            }

            var appends = At("+=");
            if (appends) position++;
            if (Next is '=' or ':') position++;
            else if (Next != '{') throw Error($"'{string.Join('.', path)}' must be followed by = and a value, or by {{");

            var value = Value();
            if (appends) value = new ListSetting(start, [.. result.Find(string.Join('.', path))?.Items ?? [], value]);
            result = result.With([.. path], value);
        }

        return result;
    }

    private bool Closes(Origin opened, char closer)
    {
        for (SkipGaps(); Next == ','; SkipGaps()) position++;
        if (Next == closer) return true;
        if (Next == '\0') throw new InputException(opened.Place, $"the bracket that opens here has no closing '{closer}'");
        return Next is '}' or ']' ? throw Error($"unexpected '{Next}'") : false;
    }

    private List<string> Path()
    {
        List<string> path = [];
        do
        {
            if (path.Count > 0) position++;
            var start = position;
            while (char.IsLetterOrDigit(Next) || Next is '-' or '_') position++;
            path.Add(position > start ? text[start..position] : Next == '"' ? Quoted() : throw Error($"a key is expected here, not '{Next}'"));
            if (path.Count > DeepestNesting) throw Error($"keys may be nested at most {DeepestNesting} deep");
        }
        while (Next == '.');

        while (Next == ' ') position++;
        return path;
    }

    private Setting Value()
    {
        // A bracket or a string may start on the line after its key.
        var (mark, markLine) = (position, line);
        SkipGaps();
        if (Next is '{' or '[') return Bracketed();
        if (line != markLine && Next != '"') (position, line) = (mark, markLine);

        var start = Here;
        List<(string Text, bool IsPath)> parts = [];
        while (Next is not ('\0' or '\n' or ',' or '}' or ']') && !AtComment)
            parts.Add(Next == '"' ? (Quoted(), false) : At("${") ? (Substitution(), true) : (Unquoted(), false));

        if (parts.Count == 0) throw Error("a value is missing");
        return parts.Exists(part => part.IsPath) ? new SubstitutedSetting(start, [.. parts]) : new TextSetting(start, string.Concat(parts.Select(part => part.Text)));
    }

    private Setting Bracketed()
    {
        if (++depth > DeepestNesting) throw Error($"brackets may be nested at most {DeepestNesting} deep");
        var opened = Here;
        Setting result;
        if (text[position++] == '{')
        {
            result = Fields(opened, '}');
        }
        else
        {
            List<Setting> items = [];
            while (!Closes(opened, ']')) items.Add(Value());
            result = new ListSetting(opened, [.. items]);
        }

        (position, depth) = (position + 1, depth - 1);
        return result;
    }

    private string Unquoted()
    {
        var start = position;
        while (Next is not ('\0' or '\n' or ',' or '}' or ']' or '"') && !AtComment && !At("${"))
        {
            if (Next is '=' or '{' or '[') throw Error($"unexpected '{Next}'; put each key on a line of its own, or the value in quotes");
            position++;
        }

        return Next == '"' || At("${") ? text[start..position] : text[start..position].TrimEnd();
    }

    private string Substitution()
    {
        var end = text.AsSpan(position).IndexOfAny('}', '\n');
        if (end < 0 || text[position + end] != '}') throw Error("${ has no closing }");
        var path = text.Substring(position + 2, end - 2).Trim();
        position += end + 1;
        return path;
    }

    private string Quoted()
    {
        if (At(Quotes))
        {
            var end = text.IndexOf(Quotes, position + Quotes.Length, StringComparison.Ordinal);
            if (end < 0) throw Error($"the {Quotes} that opens here is not closed");
            var block = text[(position + Quotes.Length)..end];
            (position, line) = (end + Quotes.Length, line + block.Count(character => character == '\n'));
            return block;
        }

        var start = ++position;
        for (; Next != '"'; position += At("\\\"") || At("\\\\") ? 2 : 1)
        {
            if (Next is '\0' or '\n') throw Error("a quote is not closed");
        }

        return Unescape(text[start..position++]);
    }

    // People write Windows paths with single backslashes, so a string that looks like a file's name is taken as it stands.
    private static string Unescape(string raw)
    {
        var isPath = System.IO.Path.GetExtension(raw) is { Length: > 1 and < 7 } extension && extension[1..].All(char.IsAsciiLetter);
        var result = new StringBuilder();
        for (var i = 0; i < raw.Length; i++)
        {
            var escaped = raw[i] == '\\' && i + 1 < raw.Length ? raw[i + 1] : '\0';
            if (escaped is '\\' or '"' or '/') result.Append(raw[++i]);
            else if (escaped is 'n' or 't' or 'r' && !isPath) result.Append(raw[++i] == 'n' ? '\n' : ' ');
            else if (escaped == 'u' && i + 6 <= raw.Length && ushort.TryParse(raw.AsSpan(i + 2, 4), NumberStyles.AllowHexSpecifier, null, out var code))
                (_, i) = (result.Append((char)code), i + 5);
            else result.Append(raw[i]);
        }

        return result.ToString();
    }

    private void SkipGaps()
    {
        for (; Next is ' ' or '\n' or '\t' or '\r' || AtComment; position++)
        {
            if (AtComment) position = text.IndexOf('\n', position) is >= 0 and var end ? end : text.Length - 1;
            if (Next == '\n') line++;
        }
    }
}
