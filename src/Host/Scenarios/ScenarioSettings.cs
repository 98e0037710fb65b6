using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>
/// The settings of a scenario: its defaults, its file and its flags, merged and with known keys only.
/// </summary>
internal sealed class ScenarioSettings
{
    public const string Variables = "vars";

    public static readonly ImmutableArray<string> DefaultFiles = ["hocon/machine.conf", "hocon/scenario.conf"];

    /// <summary>The keys that name files, or hold a script that does.</summary>
    private static readonly string[] NamingFiles =
    [
        "programs",
        "reader.deck",
        "tapes",
        "reels",
        "operator",
        "dispatch.assembly",
    ];

    private static readonly Lazy<List<ObjectNode>> CurrentDocuments = new(() =>
        ParseDefaults(file => Resources.Bytes(file))
    );
    private static readonly Lazy<ObjectSetting> CurrentDefaults = new(() => Resolve(CurrentDocuments.Value, _ => { }));

    public ScenarioSettings(ScenarioSource source)
    {
        // A recording has the defaults of its day, and takes from today's only the keys that it lacks.
        List<ObjectNode> defaults =
        [
            .. CurrentDocuments.Value,
            .. ParseDefaults(file => source.Files.All.GetValueOrDefault(InputFiles.KeyOf(-1, file), [])),
        ];
        var file = new HoconFiles(source.Files, Warnings.Add).Read(new(new(new(source.Path), "", 0), source.Path));
        var flags = source.Overrides.Select((set, number) => set.Read(number, Given, Warnings.Add)).ToList();

        var known = Resolve(defaults, Warnings.Add);
        var all = Resolve([.. defaults, file, .. flags], Warnings.Add);
        KeyCheck.RefuseUnknown(all, known);
        AsWritten = all;
        Values = known.Merge(Tidy(all, namesFiles: false).Object);

        // In a file, a null for a number is as likely to be a value that an export has lost.
        var nulls = all.AndWithin().Where(setting => setting is TextSetting { IsNull: true, Given.IsEmpty: true });
        foreach (var lost in nulls)
        {
            if (known.Find(lost.Key) is TextSetting { Value: { Length: > 0 } usual })
                Warnings.Add($"{lost.Origin.Place}: {lost.Key} is null, so it has its default, {usual}");
        }
    }

    /// <summary>The defaults of this release.</summary>
    public static ObjectSetting Defaults => CurrentDefaults.Value;

    /// <summary>What the run goes by. A key that was set to null has its default here.</summary>
    public ObjectSetting Values { get; }

    /// <summary>What HOCON makes of the files and flags, with its nulls.</summary>
    public ObjectSetting AsWritten { get; }

    /// <summary>Every value that the command line gives.</summary>
    public List<GivenValue> Given { get; } = [];

    public List<string> Warnings { get; } = [];

    private static List<ObjectNode> ParseDefaults(Func<string, byte[]> read)
    {
        var reader = new HoconFiles(new(diskGeneration: null), _ => { });
        return [.. DefaultFiles.Select(file => reader.Parse(file, read(file), generation: -1, key: []))];
    }

    private static ObjectSetting Resolve(IEnumerable<ObjectNode> documents, Action<string> warn) =>
        new Resolver(KeySpelling.Of, warn).Resolve(documents);

    /// <summary>Takes out the keys that are null, and reads the backslashes in the names of files leniently.</summary>
    private static Setting Tidy(Setting setting, bool namesFiles)
    {
        namesFiles |= NamingFiles.Contains(setting.Key);
        return setting switch
        {
            ObjectSetting { Key: not Variables } map => map with
            {
                Fields = map
                    .Fields.Where(field => field.Value is not TextSetting { IsNull: true })
                    .ToImmutableSortedDictionary(
                        field => field.Key,
                        field => Tidy(field.Value, namesFiles),
                        StringComparer.Ordinal
                    ),
            },
            ListSetting list => list with { Values = [.. list.Values.Select(item => Tidy(item, namesFiles))] },
            TextSetting { Lenient: { } lenient } text when namesFiles => text with { Value = lenient },
            _ => setting,
        };
    }
}
