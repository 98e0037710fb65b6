namespace BossActors.Host.Scenarios;

/// <summary>Reads a scenario's file, with the files that it includes.</summary>
internal sealed class HoconFiles(InputFiles files, Action<string> warn)
{
    private const int DeepestInclude = 8,
        MostIncludes = 100,
        LargestScenario = 4 << 20;
    private const string OnlyHocon = "a scenario can include only HOCON and JSON";

    /// <summary>What is tried for a name that has no extension. A later one is laid over an earlier one.</summary>
    private static readonly string[] Extensions = [".json", ".conf"];

    private static readonly string[] OtherFormats = [".properties", ".yaml", ".yml", ".toml", ".ini", ".xml"];
    private int includes;
    private int depth;

    public ObjectNode Read(TextSetting name)
    {
        var (path, content) = files.Read(name);
        return Parse(path, content, name.Origin.Generation, []);
    }

    public ObjectNode Parse(string path, byte[] content, int generation, ImmutableArray<string> key)
    {
        if (content.Length > LargestScenario)
            throw new InputException(new Place(path), $"a scenario may have at most {LargestScenario >> 20} MB");

        var text = TextOf(path, content);
        var origin = new Origin(new(path, 1), path[..(path.LastIndexOf('/') + 1)], generation);
        try
        {
            return new HoconParser(new(text, origin), key, Include, warn).Document();
        }
        catch (InputException error) when (OtherFormats.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            throw new InputException($"{error.Message}; {OnlyHocon}");
        }
        catch (InputException) when (path.EndsWith(ProgramScenario.Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                new Place(path),
                "this is a program, not a scenario; a scenario lists it under programs, and boss new DIR writes one to start from"
            );
        }
    }

    /// <summary>The blanks at the ends of lines are kept, since they count within triple quotes.</summary>
    private static string TextOf(string path, byte[] content)
    {
        var lines = TextFile.Text(path, content).ToString().Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        return string.Join('\n', lines.Select(line => TextFile.PlainBlanks(line))).TrimEnd('\n');
    }

    private List<Field> Include(Inclusion inclusion)
    {
        var name = inclusion.Name;
        if (++depth > DeepestInclude || ++includes > MostIncludes)
            throw name.Error($"files may include one another at most {DeepestInclude} deep, and {MostIncludes} in all");

        var found = Find(name);
        if (found.Count == 0 && inclusion.SaysFile)
            found = Find(name with { Origin = name.Origin with { Folder = "" } });
        if (found.Count == 0 && inclusion.IsRequired)
            found = [name];
        if (found.Count == 0)
            warn($"{name.Origin.Place}: there is no file '{name.Value}', so nothing is included");

        List<Field> fields = [];
        foreach (var (path, content) in found.Select(files.Read))
            fields.AddRange(Parse(path, content, name.Origin.Generation, inclusion.Key).Fields);
        depth--;
        return fields;
    }

    private List<TextSetting> Find(TextSetting name)
    {
        if (files.Exists(name))
            return [name];
        if (Extensions.Contains(Path.GetExtension(name.Value)))
            return [];

        if (files.Exists(name with { Value = name.Value + OtherFormats[0] }))
            warn($"{name.Origin.Place}: {name.Value}{OtherFormats[0]} is left out, because {OnlyHocon}");
        return [.. Extensions.Select(extension => name with { Value = name.Value + extension }).Where(files.Exists)];
    }
}
