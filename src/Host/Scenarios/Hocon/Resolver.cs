namespace BossActors.Host;

/// <summary>Fills in the substitutions of a merged scenario, and gives every setting its full key.</summary>
internal sealed class Resolver(ObjectSetting root)
{
    /// <summary>Substitutions that refer to one another can multiply without end; real scenarios come nowhere near these.</summary>
    private const int MostSettings = 100_000, LongestText = 1 << 20;
    private int settings;

    public ObjectSetting Resolve() => (ObjectSetting)Resolve(root, "", 0);

    private Setting Resolve(Setting setting, string key, int depth)
    {
        setting = setting with { Key = key };
        if (depth > 2 * HoconParser.DeepestNesting) throw (setting with { Key = key.Split('.')[0] }).Error("its substitutions go round in a circle");
        if (++settings > MostSettings) throw setting.Error($"a scenario may have at most {MostSettings} settings");
        return setting switch
        {
            ObjectSetting map => map with
            {
                Fields = map.Fields.ToImmutableSortedDictionary(
                    field => field.Key, field => Resolve(field.Value, key.Length == 0 ? field.Key : $"{key}.{field.Key}", depth + 1), StringComparer.Ordinal),
            },
            ListSetting list => list with { Values = [.. list.Values.Select(item => Resolve(item, key, depth + 1))] },
            SubstitutedSetting text => Substitute(text, depth + 1),
            _ => setting,
        };
    }

    private Setting Substitute(SubstitutedSetting setting, int depth)
    {
        if (setting.Parts.Where(part => part.Text.Length > 0).ToList() is [(var path, true)]) return LookUp(path);
        var text = string.Concat(setting.Parts.Select(part => part.IsPath ? LookUp(part.Text).Text : part.Text));
        return text.Length <= LongestText ? new TextSetting(setting.Origin, text) { Key = setting.Key } : throw setting.Error("its substitutions make too long a value");

        Setting LookUp(string name) => Resolve(
            root.Find(name.TrimStart('?')) ?? (name.StartsWith('?') ? new TextSetting(setting.Origin, "") : throw setting.Error($"${{{name}}} is not set")), setting.Key, depth);
    }
}
