namespace BossActors.Host.Scenarios;

/// <summary>One value that the command line gives. A flag whose value is in braces gives several.</summary>
/// <param name="Number">The place of its flag among a scenario's overrides.</param>
/// <param name="Key">In the spelling of <see cref="KeySpelling"/>.</param>
internal sealed record GivenValue(int Number, string Key);

/// <summary>A <c>--set KEY=VALUE</c>, or <c>KEY+=VALUE</c>.</summary>
internal sealed record Override(string Assignment, int Generation = 0)
{
    public const string Set = "--set",
        Vary = "--vary";

    /// <summary>The flag that it came from, for messages.</summary>
    public string Flag { get; init; } = Set;

    /// <summary>The names of a key. A period within quotes is part of a name.</summary>
    public static ImmutableArray<string> PathOf(string key)
    {
        List<string> names = [""];
        foreach (var (i, piece) in key.Split('"').Index())
        {
            var parts = i % 2 == 0 ? piece.Split('.') : [piece];
            names[^1] += parts[0];
            names.AddRange(parts[1..]);
        }

        return [.. names];
    }

    /// <summary>The first name of an assignment's key.</summary>
    public static string SectionOf(string assignment) => PathOf(assignment.Split('=')[0].Trim())[0];

    /// <summary>What it lays over a scenario.</summary>
    /// <param name="given">Receives the values that it gives, with which they are marked.</param>
    public ObjectNode Read(int number, List<GivenValue> given, Action<string> warn)
    {
        var origin = new Origin(new(Flag), "", Generation);
        if (Assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var text])
            throw Malformed(origin);

        var appends = key.EndsWith('+');
        var path = PathOf(appends ? key[..^1].TrimEnd() : key);
        if (path.Length > HoconParser.DeepestNesting + 1 || path.Contains(""))
            throw Malformed(origin);
        KeyCheck.RefuseItemOfList(path, origin);

        var value = appends ? new AppendNode(origin, Value(text, origin, warn)) : Value(text, origin, warn);
        return (ObjectNode)Mark(new ObjectNode(origin, [HoconParser.Nest(path, value)]), []);

        ValueNode Mark(ValueNode node, ImmutableArray<string> at)
        {
            if (node is ObjectNode { Fields.IsEmpty: false } map)
                return map with { Fields = [.. map.Fields.Select(field => MarkField(field, at))] };

            // Empty braces merge with what is there and change nothing, so they leave no mark.
            given.Add(new(number, string.Join('.', at)));
            return node is ObjectNode ? node : node with { Given = [given[^1]] };
        }

        Field MarkField(Field field, ImmutableArray<string> at) =>
            field with
            {
                Value = Mark(field.Value, at.Add(KeySpelling.Of(at, field.Name))),
            };
    }

    // A plain value is taken as the shell passed it, so that a path needs no second pair of quotes.
    private static ValueNode Value(string text, Origin origin, Action<string> warn) =>
        text is ['[' or '{' or '"', ..] or ['$', '{', ..]
            ? new HoconParser(new(text, origin), [], NoInclude, warn).SingleValue()
            : new TextNode(origin, text) { IsBare = text.Length > 0 };

    private static IEnumerable<Field> NoInclude(Inclusion inclusion) =>
        throw inclusion.Name.Error("include can only stand in a file");

    private InputException Malformed(Origin origin) =>
        new(origin.Place, $"'{Assignment}' must have the form KEY=VALUE");
}
