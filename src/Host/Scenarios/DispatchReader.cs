namespace BossActors.Host.Scenarios;

/// <summary>Reads the rules by which the supervisor shares the machine.</summary>
internal static class DispatchReader
{
    private static readonly OrderedDictionary<string, LockRule> LockRules = new()
    {
        ["plain"] = LockRule.Plain,
        ["inherit"] = LockRule.Inherit,
        ["ceiling"] = LockRule.Ceiling,
    };

    public static BossSettings Read(ObjectSetting settings, InputFiles files, Workload? workload)
    {
        var policy = settings["dispatch.policy"];
        return new(
            PolicyLoader.NameOf(policy, StandardPolicies.ByName),
            PolicyLoader.Load(policy, StandardPolicies.ByName, settings["dispatch.assembly"], files),
            Classes("read-classes", "punch", "printer", "principal", "other"),
            Classes("write-classes", "reader", "principal", "punch", "other"),
            settings["dispatch.demands"].Flag,
            settings["dispatch.symbionts-nest"].Flag,
            CanonicalUnits(settings["tape.canonical-units"]),
            Scheduling(settings["dispatch"].Object, files, workload)
        );

        ImmutableArray<int> Classes(string side, params string[] users) =>
            [.. users.Select(user => settings[$"dispatch.{side}.{user}"].Number(1, TapeSide.Slots))];
    }

    private static ImmutableArray<int> CanonicalUnits(Setting canonical)
    {
        var units = canonical.Items.Select(unit => unit.Number(0, DeviceId.TapeUnits - 1)).ToImmutableArray();
        return units is [0, ..] && units.Length == DeviceId.TapeUnits && units.Distinct().Count() == units.Length
            ? units
            : throw canonical.Error("this must name each of the 16 units once, starting with the system tape's, 0");
    }

    private static SchedulingSettings Scheduling(ObjectSetting dispatch, InputFiles files, Workload? workload)
    {
        var priorities = ImmutableDictionary.CreateBuilder<string, int>();
        foreach (var (name, priority) in dispatch["priorities"].Object.Fields)
            priorities[name.ToUpperInvariant()] = priority.Number(1, SchedulingSettings.LeastUrgent);
        return new(
            PolicyLoader.NameOf(dispatch["processor"], ProcessorPolicies.ByName),
            PolicyLoader.Load(dispatch["processor"], ProcessorPolicies.ByName, dispatch["assembly"], files),
            dispatch["preempt"].Flag,
            dispatch["quantum"].Time(least: InstructionSet.Cycle),
            dispatch["locks"].Choice(LockRules),
            priorities.ToImmutable(),
            workload
        );
    }
}
