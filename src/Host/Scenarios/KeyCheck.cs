namespace BossActors.Host.Scenarios;

/// <summary>Refuses the keys that a scenario does not have, and says which was probably meant.</summary>
internal static class KeyCheck
{
    /// <summary>Keys below these are the user's to name.</summary>
    private static readonly string[] Open =
    [
        "vars",
        "symbols",
        "tapes",
        "reels",
        "faults",
        "placement",
        "tasks",
        "dispatch.priorities",
        "channels",
        "operator",
    ];

    /// <param name="known">The defaults for the same object.</param>
    public static void RefuseUnknown(ObjectSetting given, ObjectSetting known)
    {
        foreach (var (name, value) in given.Fields)
        {
            if (!known.Fields.TryGetValue(name, out var model))
            {
                var leaf = Leaves(value).First();
                throw new InputException(leaf.Origin.Place, $"{leaf.Key}: unknown key{Hint(name, leaf.Key, known)}");
            }

            if (
                model is ObjectSetting section
                && !Open.Contains(value.Key)
                && value is not TextSetting { IsNull: true }
            )
                RefuseUnknown(value.Object, section);
        }
    }

    /// <summary>HOCON would not change that item, but put a new list of one item in the old one's place.</summary>
    public static void RefuseItemOfList(ImmutableArray<string> path, Origin origin)
    {
        for (var i = 1; i < path.Length; i++)
        {
            var list = string.Join('.', path[..i]);
            var isList = path[..i] is ["reels", _] || ScenarioSettings.Defaults.Find(list) is ListSetting;
            if (isList && Octal.ParseDecimal(path[i]) is not null)
            {
                throw new InputException(
                    origin.Place,
                    $"{string.Join('.', path)}: one item of a list cannot be set; "
                        + $"give the whole list with {list}=[…], or add to it with {list}+=…"
                );
            }
        }
    }

    private static string Hint(string name, string leaf, ObjectSetting known)
    {
        if (name is [var first, ..] && Lookalikes.IsQuote(first))
            return $"; {Lookalikes.NotAQuote($"{first}")}";
        if (name is [';', ..])
            return "; a comment starts with # or //";
        if (name.Contains('.'))
            return "; within quotes a period is part of the name, so leave the quotes out";
        if (Lookalikes.AdviceOn(name) is { Length: > 0 } advice)
            return advice;

        var prefix = known.Key.Length == 0 ? "" : $"{known.Key}.";
        var keys = Leaves(ScenarioSettings.Defaults).Select(setting => setting.Key).ToList();
        if (leaf != prefix + name && Suggestion.For(leaf, keys) is { Length: > 0 } whole)
            return whole;
        if (Suggestion.Nearest(name, known.Fields.Keys) is { } near)
            return $"; did you mean '{prefix}{near}'?";
        if (keys.Find(key => key.EndsWith($".{name}", StringComparison.Ordinal)) is { } elsewhere)
            return $"; did you mean '{elsewhere}'?";
        return Suggestion.For(leaf, keys) is { Length: > 0 } any ? any : "; values of your own go under vars";
    }

    private static IEnumerable<Setting> Leaves(Setting setting) =>
        setting is ObjectSetting { Fields.Count: > 0 } map ? map.Fields.Values.SelectMany(Leaves) : [setting];
}
