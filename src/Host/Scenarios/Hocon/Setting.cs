using System.Globalization;

namespace BossActors.Host.Scenarios;

/// <summary>Where a setting was written.</summary>
/// <param name="Folder">What paths in it are relative to.</param>
/// <param name="Generation">
/// 0 for a run's own scenario and flags, and one more for each rerun that adds to them.
/// </param>
internal sealed record Origin(Place Place, string Folder, int Generation);

/// <summary>A value in a scenario, which knows its key and its line, so that an error can name both.</summary>
internal abstract record Setting(Origin Origin)
{
    public string Key { get; init; } = "";

    /// <summary>
    /// The values from the command line that have gone into it, apart from those of the settings within it.
    /// </summary>
    public ImmutableHashSet<GivenValue> Given { get; init; } = [];

    public string Text => this is TextSetting text ? text.Value : throw Error("this takes a single value");

    /// <summary>
    /// The items of a list. A single value counts as a list of one, and an empty one as none. Keys that are all
    /// numbers make a list too, in their order.
    /// </summary>
    public ImmutableArray<Setting> Items =>
        this switch
        {
            ListSetting list => list.Values,
            TextSetting { Value: "" } => [],
            ObjectSetting { Fields: { Count: > 0 } fields }
                when fields.Keys.All(key => Octal.ParseDecimal(key) is not null) =>
            [
                .. fields.OrderBy(item => Octal.ParseDecimal(item.Key)).Select(item => item.Value),
            ],
            _ => [this],
        };

    public ObjectSetting Object => this as ObjectSetting ?? throw Error("this takes keys and values in braces");

    public bool Flag =>
        Text.ToLowerInvariant() switch
        {
            "on" or "true" or "yes" => true,
            "off" or "false" or "no" => false,
            _ => throw Error($"'{Text}' must be on or off"),
        };

    /// <summary>It, and every setting within it.</summary>
    public IEnumerable<Setting> AndWithin()
    {
        var inner = (this as ObjectSetting)?.Fields.Values ?? (this as ListSetting)?.Values ?? [];
        return inner.SelectMany(setting => setting.AndWithin()).Prepend(this);
    }

    public InputException Error(string cause)
    {
        // A slip is a better guess than the nearest name.
        if (this is TextSetting text && Slip(text.Value) is { Length: > 0 } slip)
            cause = cause.Split(Suggestion.Opening)[0] + slip;
        return new(Origin.Place, Key.Length == 0 ? cause : $"{Key}: {cause}");
    }

    /// <summary>A whole number, which as in JSON may be written <c>1e3</c> or <c>1000.0</c>.</summary>
    public long Integer(long least, long most)
    {
        // A point before three zeros may be meant to group thousands.
        var isNumber =
            decimal.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && !Text.EndsWith(".000", StringComparison.Ordinal)
            && (value != 0 || !Text.Any(digit => digit is >= '1' and <= '9'));
        return isNumber && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw Error($"'{Text}' must be a whole number from {least} to {most}{CommaAdvice}");
    }

    public int Number(int least, int most) => (int)Integer(least, most);

    public double Fraction(double most = 1) =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= 0
        && value <= most
            ? value
            : throw Error(FormattableString.Invariant($"'{Text}' must be a number from 0 to {most}{CommaAdvice}"));

    public Micros Time(Micros least = 0, Micros most = Duration.Longest)
    {
        var longest = Duration.Describe(Duration.Longest);
        var time = Duration.Parse(Text)
            ?? throw Error($"'{Text}' is not a time such as 250ms, 30s, 20m or 8h, of at most {longest}{CommaAdvice}");
        return time >= least && time <= most
            ? time
            : throw Error($"'{Text}' must be from {Duration.Describe(least)} to {Duration.Describe(most)}");
    }

    public T Choice<T>(IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(Text.ToLowerInvariant(), out var choice)
            ? choice
            : throw Error(
                $"'{Text}' is not one of {string.Join(", ", choices.Keys)}{Suggestion.For(Text, choices.Keys)}"
            );

    private string CommaAdvice => Text.Contains(',') ? "; a number has no comma: write 1000 or 0.5" : "";

    /// <summary>
    /// The end of a message about a value, if something in it was probably not meant to be part of it.
    /// </summary>
    private static string Slip(string value) =>
        value switch
        {
            [var first, ..] when Lookalikes.IsQuote(first) => $"; {Lookalikes.NotAQuote($"{first}")}",
            [.., ';'] => "; a line does not end with a semicolon",
            _ when value.Contains(" ;", StringComparison.Ordinal) => "; a comment starts with # or //",
            _ => Lookalikes.AdviceOn(value),
        };
}

internal sealed record TextSetting(Origin Origin, string Value) : Setting(Origin)
{
    /// <summary>Whether it is HOCON's <c>null</c>, rather than that word in quotes.</summary>
    public bool IsNull { get; init; }

    /// <summary>
    /// The text as a file's name or a script means it, if that differs: see <see cref="Escapes.Lenient"/>.
    /// </summary>
    public string? Lenient { get; init; }
}

internal sealed record ListSetting(Origin Origin, ImmutableArray<Setting> Values) : Setting(Origin);

internal sealed record ObjectSetting(Origin Origin, ImmutableSortedDictionary<string, Setting> Fields) : Setting(Origin)
{
    public ObjectSetting(Origin origin)
        : this(origin, ImmutableSortedDictionary.Create<string, Setting>(StringComparer.Ordinal)) { }

    public Setting this[string path] => Find(path) ?? throw Error($"'{path}' is missing");

    public Setting? Find(string path) =>
        path.Split('.').Aggregate((Setting?)this, (at, name) => (at as ObjectSetting)?.Fields.GetValueOrDefault(name));

    /// <summary>Lays other settings over these. Objects merge; anything else replaces.</summary>
    public ObjectSetting Merge(ObjectSetting over)
    {
        var merged = Fields.ToBuilder();
        foreach (var (name, value) in over.Fields)
            merged[name] =
                Fields.GetValueOrDefault(name) is ObjectSetting under && value is ObjectSetting map
                    ? under.Merge(map)
                    : value;
        return this with { Fields = merged.ToImmutable() };
    }

    /// <summary>Refuses any key but these.</summary>
    public ObjectSetting Only(params string[] known)
    {
        foreach (var (name, value) in Fields)
        {
            if (known.Contains(name))
                continue;
            var hint = Suggestion.For(name, known);
            throw value.Error(
                $"unknown key{(hint.Length > 0 ? hint : $"; the keys here are {string.Join(", ", known)}")}"
            );
        }

        return this;
    }
}
