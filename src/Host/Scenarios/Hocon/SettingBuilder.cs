namespace BossActors.Host.Scenarios;

/// <summary>Turns slots into settings, each with its full key. Those that are not set are left out.</summary>
internal sealed class SettingBuilder(Func<Slot, ValueNode?> valueOf)
{
    private const int MostSettings = 100_000,
        Deepest = 2 * HoconParser.DeepestNesting;
    private int settings;

    public ObjectSetting Make(Slot root) =>
        Make(root, "", 0) as ObjectSetting ?? throw new ArgumentException("No documents.");

    private Setting? Make(Slot slot, string key, int depth)
    {
        if (valueOf(slot) is not { } value)
            return null;
        if (depth > Deepest)
            throw Error(key.Split('.')[0], $"{Resolver.Circle}, or its values are nested more than {Deepest} deep");
        if (++settings > MostSettings)
            throw Error(key, $"a scenario may have at most {MostSettings} settings");

        Setting setting = value switch
        {
            MergedObject map => Object(map, key, depth),
            MergedList list => List(list, key, depth),
            _ => Text((TextNode)value),
        };
        return setting with { Key = key, Given = value.Given };

        InputException Error(string of, string cause) => new TextSetting(value.Origin, "") { Key = of }.Error(cause);
    }

    private static TextSetting Text(TextNode text) =>
        new(text.Origin, text.Value)
        {
            IsNull = text.IsNull,
            Lenient = text.Lenient == text.Value ? null : text.Lenient,
        };

    private ListSetting List(MergedList list, string key, int depth) =>
        new(list.Origin, [.. list.Items.Select(item => Make(item, key, depth + 1)).OfType<Setting>()]);

    private ObjectSetting Object(MergedObject map, string key, int depth)
    {
        var fields = ImmutableSortedDictionary.CreateBuilder<string, Setting>(StringComparer.Ordinal);
        foreach (var (name, slot) in map.Slots)
        {
            if (Make(slot, key.Length == 0 ? name : $"{key}.{name}", depth + 1) is { } value)
                fields[name] = value;
        }

        return new(map.Origin, fields.ToImmutable());
    }
}
