namespace BossActors.Host;

/// <summary>A <c>--set KEY=VALUE</c>.</summary>
internal sealed record Override(string Assignment, int Generation = 0);

/// <summary>All that a scenario is made from: the defaults, its file, the flags laid over that, and the files that they name.</summary>
internal sealed record ScenarioSource(string Path, ImmutableArray<Override> Overrides, InputFiles Files)
{
    private const int DeepestInclude = 8, MostIncludes = 100, LargestScenario = 4 << 20;

    /// <summary>Keys below these are the user's to name.</summary>
    private static readonly string[] Open = ["vars", "tapes", "reels", "faults", "placement", "operator"];

    private static readonly string[] DefaultFiles = ["hocon/machine.conf", "hocon/scenario.conf"];

    private static readonly Lazy<ObjectSetting> CurrentDefaults = new(() => Defaults(file => Resources.Bytes(file)));

    /// <summary>Whether a person sits at the console, so that the run ends only when they end it.</summary>
    public bool ByHand { get; init; }

    /// <summary>What they did, in order.</summary>
    public ImmutableArray<OutsideEvent> Events { get; init; } = [];

    /// <summary>The highest generation of settings so far.</summary>
    public int Generation => Overrides.Select(set => set.Generation).DefaultIfEmpty().Max();

    /// <param name="path">A scenario file, or a folder that holds a <c>scenario.conf</c>.</param>
    public static ScenarioSource FromDisk(string path, IEnumerable<string> overrides) =>
        Of(Directory.Exists(path) ? System.IO.Path.Combine(path, "scenario.conf") : path, overrides, new(diskGeneration: 0));

    /// <summary>The default installation, with no scenario file.</summary>
    public static ScenarioSource Bare(IEnumerable<string> overrides)
    {
        const string Name = "bare-machine";
        var files = new InputFiles(diskGeneration: 0);
        files.Add(0, Name, []);
        return Of(Name, overrides, files);
    }

    public static ScenarioSource Of(string path, IEnumerable<string> overrides, InputFiles files)
    {
        // The defaults are inputs too: a recording must not change when a later release changes one.
        foreach (var file in DefaultFiles) files.Add(-1, file, Resources.Bytes(file));
        return new(path, [.. overrides.Select(set => new Override(set))], files);
    }

    /// <summary>The same scenario with more settings, whose files come from the disk as it is now.</summary>
    public ScenarioSource With(IEnumerable<string> more) =>
        this with { Overrides = [.. Overrides, .. more.Select(set => new Override(set, Generation + 1))], Files = new(Generation + 1, Files.All) };

    public ObjectSetting Settings()
    {
        var defaults = CurrentDefaults.Value.Merge(Defaults(file => Files.All.GetValueOrDefault(InputFiles.KeyOf(-1, file), [])));
        var includes = 0;
        var given = Overrides.Aggregate(Read(new(new(new(Path), "", 0), Path), 0), Apply);
        CheckKeys(given, defaults, "");
        return new Resolver(defaults.Merge(given)).Resolve();

        ObjectSetting Read(TextSetting name, int depth)
        {
            if (depth > DeepestInclude || ++includes > MostIncludes) throw name.Error($"files may include one another at most {DeepestInclude} deep, and {MostIncludes} in all");
            var (path, content) = Files.Read(name);
            if (content.Length > LargestScenario) throw new InputException(new Place(path), $"a scenario may have at most {LargestScenario >> 20} MB");
            return Parse(path, content, name.Origin.Generation, included => Read(included, depth + 1));
        }
    }

    private static ObjectSetting Defaults(Func<string, byte[]> read) =>
        DefaultFiles.Select(file => Parse(file, read(file), -1, NoInclude)).Aggregate((under, over) => under.Merge(over));

    private static ObjectSetting NoInclude(TextSetting name) => throw name.Error("include can only stand in a file");

    private static ObjectSetting Parse(string path, byte[] content, int generation, Func<TextSetting, ObjectSetting> include)
    {
        var text = string.Join('\n', TextFile.Lines(path, content).Select(line => line.Text));
        return new HoconParser(text, new(new(path, 1), path[..(path.LastIndexOf('/') + 1)], generation), include).Document();
    }

    private static ObjectSetting Apply(ObjectSetting settings, Override set)
    {
        var origin = new Origin(new("--set"), "", set.Generation);
        if (set.Assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value] || key.Count(character => character == '.') > HoconParser.DeepestNesting)
            throw new InputException(origin.Place, $"'{set.Assignment}' must have the form KEY=VALUE");

        // A plain value is taken as the shell passed it, so that a path needs no second pair of quotes.
        return settings.With(key.Split('.'), value is ['[' or '{' or '"', ..] ? new HoconParser(value, origin, NoInclude).SingleValue() : new TextSetting(origin, value));
    }

    private static void CheckKeys(ObjectSetting given, ObjectSetting known, string prefix)
    {
        foreach (var (name, value) in given.Fields)
        {
            var key = prefix + name;
            if (!known.Fields.TryGetValue(name, out var model))
            {
                var leaf = Leaves(value, key).First();
                var keys = Leaves(CurrentDefaults.Value, "").ToList();
                var hint = Suggestion.For(name, known.Fields.Keys) is { Length: > 0 } near ? near.Replace("mean '", $"mean '{prefix}", StringComparison.Ordinal)
                    : keys.Find(other => other.EndsWith($".{name}", StringComparison.Ordinal)) is { } elsewhere ? $"; did you mean '{elsewhere}'?"
                    : Suggestion.For(leaf, keys);
                if (key != leaf && Suggestion.For(leaf, keys) is { Length: > 0 } whole) hint = whole;
                throw (value with { Key = leaf }).Error($"unknown key{hint}");
            }

            if (model is ObjectSetting section && !Open.Contains(key) && value is not SubstitutedSetting) CheckKeys((value with { Key = key }).Object, section, $"{key}.");
        }
    }

    private static IEnumerable<string> Leaves(Setting setting, string key) => setting is ObjectSetting { Fields.Count: > 0 } map
        ? map.Fields.SelectMany(field => Leaves(field.Value, key.Length == 0 ? field.Key : $"{key}.{field.Key}"))
        : [key];
}
