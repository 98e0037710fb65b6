using System.Text.RegularExpressions;

namespace BossActors.Host.Recording;

/// <summary>
/// Reads the two ways in which psql is told where to connect, a URL and <c>key=value</c> pairs, into keys and values.
/// No message quotes any of the text, since a misplaced character makes a piece of a password look like anything else.
/// </summary>
internal static partial class LibpqSyntax
{
    /// <summary>Returns null if the text is not pairs with blanks between them.</summary>
    public static OrderedDictionary<string, string>? ReadPairs(string text)
    {
        var match = Pairs().Match(text);
        if (!match.Success)
            return null;

        var values = new OrderedDictionary<string, string>();
        foreach (var (key, value) in match.Groups["key"].Captures.Zip(match.Groups["value"].Captures))
            values[key.Value.ToLowerInvariant()] = Escape().Replace(value.Value, "$1");
        return values;
    }

    /// <summary>Reads <c>postgresql://[user[:password]@][host[:port],…][/dbname][?key=value&amp;…]</c>.</summary>
    public static OrderedDictionary<string, string> ReadUrl(string text)
    {
        var parts = Url().Match(text).Groups;
        if (!parts[0].Success)
            throw new FormatException();

        var values = new OrderedDictionary<string, string>();
        var servers = parts["servers"].Value.Split(',').Select(server => Server().Match(server).Groups).ToList();
        if (servers.Exists(server => !server[0].Success))
            throw new FormatException();
        Put("user", parts["user"].Value);
        Put("password", parts["password"].Value);
        Put("host", string.Join(',', servers.Select(server => server["host"].Value)));
        Put("port", string.Join(',', servers.Select(server => server["port"].Value)));
        Put("dbname", parts["dbname"].Value);

        // A plus is itself here, and not a blank as in a web form.
        foreach (var pair in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var key, var value])
                throw new FormatException();
            values[Uri.UnescapeDataString(key).ToLowerInvariant()] = Uri.UnescapeDataString(value);
        }

        return values;

        void Put(string key, string value)
        {
            if (value.Length > 0)
                values[key] = Uri.UnescapeDataString(value);
        }
    }

    [GeneratedRegex(
        @"^\s*(?>(?<key>\w+)\s*=\s*(?:'(?<value>(?:[^'\\]|\\.)*)'|(?!')(?<value>(?:[^\s\\]|\\.)*))\s*)+$",
        RegexOptions.Singleline
    )]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Escape();

    // The password goes to the last @ before the host, unless that is in the query of a URL that has no path.
    [GeneratedRegex(
        @"^\w+://(?:(?<user>[^:/?]*)(?::(?<password>(?:(?!\?(?:user|password|dbname|application_name)=)[^/])*))?@)?"
            + @"(?<servers>[^/?]*)(?:/(?<dbname>[^?]*))?(?:\?(?<query>.*))?$",
        RegexOptions.Singleline
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(?:\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(?::(?<port>[0-9]*))?$")]
    private static partial Regex Server();
}
