namespace BossActors.Host.Scenarios;

/// <summary>Finds the values on the command line that make no difference to a run, and says why.</summary>
internal sealed class UnusedSettings(ScenarioSource source, ScenarioSettings settings)
{
    private const string ChangesNothing = "nothing is changed by it; to empty a key, set it to null";

    /// <summary>The keys that decide where a program is assembled and what names it can use.</summary>
    private static readonly string[] OfInstallation =
    [
        "dispatchers",
        "reader.channel",
        "punch.channel",
        "printer.channel",
        ScenarioSymbols.Key,
    ];

    /// <summary>Whether a warning is one of those that this gives.</summary>
    public static bool Gave(string warning) => warning.Split(' ') is [Override.Set or Override.Vary, _, ..];

    /// <summary>A warning for each, in a command that assembles programs and runs nothing.</summary>
    public IEnumerable<string> InAssembling() =>
        Warnings(
            OfInstallation.Select(settings.AsWritten.Find).OfType<Setting>().SelectMany(setting => setting.AndWithin()),
            _ => $"assembling depends only on {string.Join(", ", OfInstallation)}"
        );

    /// <summary>A warning for each, in a run.</summary>
    /// <param name="variables">Those that the script uses.</param>
    public IEnumerable<string> In(Scenario scenario, IEnumerable<Setting> variables)
    {
        var idle = Idle(scenario);
        var read = settings.AsWritten.AndWithin().Where(setting => ReasonFor(setting.Key) is null);
        return Warnings(read.Concat(variables), ReasonFor);

        string? ReasonFor(string key) => idle.FirstOrDefault(entry => IsWithin(key, entry.Key)).Value;
    }

    private static bool IsWithin(string key, string outer) =>
        $"{key}.".StartsWith($"{outer}.", StringComparison.Ordinal);

    /// <summary>The keys that this run does not go by, each with the reason.</summary>
    private Dictionary<string, string> Idle(Scenario scenario)
    {
        var values = settings.Values;
        Dictionary<string, string> idle = new() { [ScenarioSettings.Variables] = "nothing uses it" };
        if (scenario.HandlingTime is null)
            idle["attendant.handling-time"] = "attendant.enabled is off";
        if (values["reader.deck"].Items.IsEmpty)
            idle["reader.repeat"] = "there is no reader.deck to repeat";
        if (
            values["dispatch.assembly"].Text.Length > 0
            && StandardPolicies.ByName.ContainsKey(values["dispatch.policy"].Text)
            && ProcessorPolicies.ByName.ContainsKey(values["dispatch.processor"].Text)
        )
            idle["dispatch.assembly"] = "dispatch.policy does not name a class of it, and nor does dispatch.processor";
        if (scenario.Workload is null)
            idle["workload"] = "there are no tasks";
        if (scenario.Workload is not { Locks.IsEmpty: false })
            idle["dispatch.locks"] = "no task takes a lock";

        // The programs of a system tape that is given are unknown, and a person may mount any reel.
        if (source.ByHand || !ScenarioReader.KnowsPrograms(scenario))
            return idle;

        var aliases = ScenarioReader
            .ProgramsOf(scenario)
            .SelectMany(program => program.Preamble.Assignments)
            .Select(card => card.Alias)
            .Concat(ScenarioReader.DeedsOf(scenario).OfType<Order.Fetch>().Select(ScriptCheck.AliasOf))
            .ToHashSet();
        foreach (var alias in values["reels"].Object.Fields.Keys.Where(alias => !aliases.Contains(alias)))
            idle[$"reels.{alias}"] = $"nothing uses it: no program has that alias{Suggestion.For(alias, aliases)}";
        return idle;
    }

    private IEnumerable<string> Warnings(IEnumerable<Setting> read, Func<string, string?> reasonFor)
    {
        var used = read.SelectMany(setting => setting.Given).ToHashSet();

        // It is no surprise that a rerun's flags replace those of the run before.
        var latest = source.Generation;
        foreach (var given in settings.Given.Where(given => source.Overrides[given.Number].Generation == latest))
        {
            var flag = source.Overrides[given.Number];
            var later = settings.Given.Find(other =>
                other.Number > given.Number && (IsWithin(other.Key, given.Key) || IsWithin(given.Key, other.Key))
            );
            var replacer = later is null ? null : source.Overrides[later.Number];
            if (used.Contains(given) || replacer?.Assignment == flag.Assignment)
                continue;

            var reason = replacer switch
            {
                null => (reasonFor(given.Key) ?? ChangesNothing) + OtherVariable(given.Key),
                { Assignment: "operator=" } when source.ByHand => "the script is followed only with --script",
                { Flag: Override.Set } => $"a later {Override.Set} {later?.Key} replaces it",
                _ => $"{replacer.Flag} replaces it",
            };
            yield return $"{flag.Flag} {given.Key} has no effect, because {reason}";
        }
    }

    private string OtherVariable(string key)
    {
        var prefix = $"{ScenarioSettings.Variables}.";
        if (!key.StartsWith(prefix, StringComparison.Ordinal))
            return "";

        var others = settings
            .Values[ScenarioSettings.Variables]
            .AndWithin()
            .Where(setting => setting.Key != key && setting.Key.Length > prefix.Length && setting is not ObjectSetting)
            .Select(setting => setting.Key[prefix.Length..]);
        return Suggestion.Nearest(key[prefix.Length..], others) is { } near ? $"; did you mean '{prefix}{near}'?" : "";
    }
}
