using BossActors.Host.Scenarios;

namespace BossActors.Host.Recording;

/// <summary>Converts settings, with their substitutions filled in, to and from Protobuf.</summary>
internal static class SettingWire
{
    public static StoredSetting From(Setting setting, string name = "")
    {
        var stored = new StoredSetting
        {
            Name = name,
            Key = setting.Key,
            Place = From(setting.Origin.Place),
            Folder = setting.Origin.Folder,
            Generation = setting.Origin.Generation,
        };
        if (setting is ObjectSetting map)
            stored.Fields = new() { Items = { map.Fields.Select(field => From(field.Value, field.Key)) } };
        else if (setting is ListSetting list)
            stored.List = new() { Items = { list.Values.Select(item => From(item)) } };
        else
            stored.Text = setting.Text;
        return stored;
    }

    public static Setting ToSetting(StoredSetting stored)
    {
        var origin = new Origin(ToPlace(stored.Place), stored.Folder, stored.Generation);
        Setting setting = stored switch
        {
            { Fields.Items: { } fields } => new ObjectSetting(
                origin,
                fields.ToImmutableSortedDictionary(field => field.Name, ToSetting, StringComparer.Ordinal)
            ),
            { List.Items: { } items } => new ListSetting(origin, [.. items.Select(ToSetting)]),
            _ => new TextSetting(origin, stored.Text),
        };
        return setting with { Key = stored.Key };
    }

    public static StoredPlace From(Place place) => new() { File = place.File ?? "", Line = place.Line };

    public static Place ToPlace(StoredPlace? stored) => new(stored?.File ?? "", stored?.Line ?? 0);
}
