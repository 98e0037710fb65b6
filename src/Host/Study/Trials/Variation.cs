using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>A key of the scenario, and the values to try for it.</summary>
internal sealed record Variation(string Key, ImmutableArray<string> Values)
{
    /// <summary>The same for all the ways to spell the key.</summary>
    public string PlainKey => string.Join('.', KeySpelling.Of(Override.PathOf(Key)));

    /// <summary>Reads <c>KEY=A,B,…</c>. A comma within brackets, braces or quotes belongs to its value.</summary>
    public static Variation Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } list])
            throw new InputException($"--vary: '{text}' must have the form KEY=A,B,…");

        List<string> values = [];
        var start = 0;
        var depth = 0;
        var quoted = false;
        for (var i = 0; i < list.Length; i++)
        {
            switch (list[i])
            {
                case '"':
                    quoted = !quoted;
                    break;
                case '\\' when quoted:
                    i++;
                    break;
                case '[' or '{' when !quoted:
                    depth++;
                    break;
                case ']' or '}' when !quoted:
                    depth--;
                    break;
                case ',' when !quoted && depth == 0:
                    values.Add(list[start..i]);
                    start = i + 1;
                    break;
            }
        }

        values.Add(list[start..]);
        return new(key, [.. values.Select(value => value.Trim()).Distinct()]);
    }
}
