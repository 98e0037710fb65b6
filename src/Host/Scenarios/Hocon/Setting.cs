using System.Globalization;

namespace BossActors.Host;

/// <summary>Where a setting was written.</summary>
/// <param name="Folder">What paths in it are relative to.</param>
/// <param name="Generation">0 for a run's own scenario and flags, and one more for each rerun that adds to them.</param>
internal sealed record Origin(Place Place, string Folder, int Generation);

/// <summary>A value in a scenario, which knows its key and its line, so that an error can name both.</summary>
internal abstract record Setting(Origin Origin)
{
    public string Key { get; init; } = "";

    public InputException Error(string cause) => new(Origin.Place, Key.Length == 0 ? cause : $"{Key}: {cause}");

    public string Text => this is TextSetting text ? text.Value : throw Error("this takes a single value");

    /// <summary>The items of a list. A single value counts as a list of one, and an empty one as none.</summary>
    public ImmutableArray<Setting> Items => this switch { ListSetting list => list.Values, TextSetting { Value: "" } => [], _ => [this] };

    public ObjectSetting Object => this as ObjectSetting ?? throw Error("this takes keys and values in braces");

    public bool Flag => Text.ToLowerInvariant() switch
    {
        "on" or "true" or "yes" => true,
        "off" or "false" or "no" => false,
        _ => throw Error($"'{Text}' must be on or off"),
    };

    public long Integer(long least, long most) => long.TryParse(Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
        ? value
        : throw Error($"'{Text}' must be a whole number from {least} to {most}");

    public int Number(int least, int most) => (int)Integer(least, most);

    public double Fraction(double most = 1) => double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= 0 && value <= most
        ? value
        : throw Error(FormattableString.Invariant($"'{Text}' must be a number from 0 to {most}"));

    public Micros Time(Micros least = 0, Micros most = Duration.Longest) => Duration.Parse(Text) switch
    {
        null => throw Error($"'{Text}' is not a time such as 250ms, 30s, 20m or 8h, of at most {Duration.Describe(Duration.Longest)}"),
        var time when time < least || time > most => throw Error($"'{Text}' must be from {Duration.Describe(least)} to {Duration.Describe(most)}"),
        var time => time.Value,
    };

    public T Choice<T>(IReadOnlyDictionary<string, T> choices) => choices.TryGetValue(Text.ToLowerInvariant(), out var choice)
        ? choice
        : throw Error($"'{Text}' is not one of {string.Join(", ", choices.Keys)}{Suggestion.For(Text, choices.Keys)}");
}

internal sealed record TextSetting(Origin Origin, string Value) : Setting(Origin);

internal sealed record ListSetting(Origin Origin, ImmutableArray<Setting> Values) : Setting(Origin);

/// <summary>Text with <c>${path}</c> in it, until the whole scenario is known.</summary>
internal sealed record SubstitutedSetting(Origin Origin, ImmutableArray<(string Text, bool IsPath)> Parts) : Setting(Origin);

internal sealed record ObjectSetting(Origin Origin, ImmutableSortedDictionary<string, Setting> Fields) : Setting(Origin)
{
    public ObjectSetting(Origin origin) : this(origin, ImmutableSortedDictionary.Create<string, Setting>(StringComparer.Ordinal))
    {
    }

    public Setting this[string path] => Find(path) ?? throw Error($"'{path}' is missing");

    public Setting? Find(string path) => path.Split('.').Aggregate((Setting?)this, (at, name) => (at as ObjectSetting)?.Fields.GetValueOrDefault(name));

    /// <summary>Lays a value over whatever is at a path. Objects merge; anything else replaces.</summary>
    public ObjectSetting With(ReadOnlySpan<string> path, Setting value)
    {
        if (path.Length > 1) value = new ObjectSetting(value.Origin).With(path[1..], value);
        var merged = Fields.GetValueOrDefault(path[0]) is ObjectSetting under && value is ObjectSetting over ? under.Merge(over) : value;
        return this with { Fields = Fields.SetItem(path[0], merged) };
    }

    public ObjectSetting Merge(ObjectSetting over) => over.Fields.Aggregate(this, (merged, field) => merged.With([field.Key], field.Value));

    /// <summary>Refuses any key but these.</summary>
    public ObjectSetting Only(params string[] known)
    {
        foreach (var (name, value) in Fields)
        {
            if (!known.Contains(name)) throw value.Error($"unknown key{Suggestion.For(name, known)}");
        }

        return this;
    }
}
