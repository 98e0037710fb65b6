namespace BossActors.Host.Scenarios;

/// <summary>
/// The role of the node that each synchronizer and device is to run on. It has no bearing on the result of a run.
/// </summary>
/// <param name="Roles">By the names of the actors. Those that stay at home are left out.</param>
internal sealed record Placement(ImmutableDictionary<string, string> Roles)
{
    /// <summary>Stands for the process that runs the processor.</summary>
    public const string Home = "home";

    public const string NameRule = "a name has up to 40 letters, digits, - and _";
    private const string Tapes = "tapes";
    private const int LongestName = 40;

    /// <summary>Every actor that can be placed, with the key that it follows unless it has its own.</summary>
    private static readonly ImmutableArray<(string Name, string Group)> Parts =
    [
        .. DeviceTypes.All.SelectMany(type => type.SynchronizerNames.Select(name => (name, GroupOf(type)))),
        .. DeviceTypes.Devices.Select(device => (device.Name, GroupOf(device.Type))),
    ];

    public static IEnumerable<string> Actors => Parts.Select(part => part.Name);

    /// <summary>Those that a machine with these settings has.</summary>
    public static IEnumerable<string> ActorsOf(DeviceSettings settings) =>
        [
            .. settings.Synchronizers.Select(synchronizer => synchronizer.Name),
            .. DeviceTypes.Devices.Where(settings.Has).Select(device => device.Name),
        ];

    public static bool IsName(string name) =>
        name.Length is > 0 and <= LongestName
        && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_');

    /// <summary>Whether a <c>KEY=VALUE</c> places something.</summary>
    public static bool IsSetBy(string assignment) => Override.SectionOf(assignment) == "placement";

    public static Placement Read(ObjectSetting placement)
    {
        placement.Only([Tapes, .. Actors]);
        if (placement.Fields.Values.FirstOrDefault(role => !IsName(role.Text)) is { } wrong)
            throw wrong.Error($"'{wrong.Text}' cannot be a role: {NameRule}");
        return new(
            Parts
                .Select(part =>
                    KeyValuePair.Create(
                        part.Name,
                        (placement.Find(part.Name) ?? placement.Find(part.Group))?.Text ?? Home
                    )
                )
                .Where(part => part.Value != Home)
                .ToImmutableDictionary()
        );
    }

    /// <summary>Lists actors briefly, with all sixteen drives as one item.</summary>
    public static string Describe(IEnumerable<string> actors)
    {
        var all = actors.ToList();
        var drives = DeviceTypes.Devices.Where(device => device.IsTape).Select(device => device.Name).ToList();
        var synchronizers = all.Where(name => DeviceTypes.Find(name) is null).ToList();
        var devices = all.Except(synchronizers).ToList();
        if (drives.TrueForAll(devices.Contains))
            devices = [$"{drives.Count} tape drives", .. devices.Except(drives)];
        return string.Join(
            ", ",
            synchronizers.Count > 1
                ? [.. devices, $"{synchronizers.Count} synchronizers"]
                : devices.Concat(synchronizers)
        );
    }

    private static string GroupOf(DeviceType type) => type is TapeType ? Tapes : type.Name;
}
