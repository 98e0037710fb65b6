using System.Reflection;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the rules by which the supervisor shares the machine, and loads a user's own policy.</summary>
internal static class DispatchReader
{
    public static BossSettings Read(ObjectSetting settings, InputFiles files)
    {
        var canonical = settings["tape.canonical-units"];
        var units = canonical.Items.Select(unit => unit.Number(0, DeviceId.TapeUnits - 1)).ToImmutableArray();
        if (units is not [0, ..] || units.Length != DeviceId.TapeUnits || units.Distinct().Count() != units.Length)
            throw canonical.Error("this must name each of the 16 units once, starting with the system tape's, 0");

        return new(
            settings["dispatch.policy"].Text is var name && StandardPolicies.ByName.ContainsKey(name.ToLowerInvariant())
                ? name.ToLowerInvariant()
                : name,
            Policy(settings["dispatch.policy"], settings["dispatch.assembly"], files),
            Classes("read-classes", "punch", "printer", "principal", "other"),
            Classes("write-classes", "reader", "principal", "punch", "other"),
            settings["dispatch.demands"].Flag,
            settings["dispatch.symbionts-nest"].Flag,
            units
        );

        ImmutableArray<int> Classes(string side, params string[] users) =>
            [.. users.Select(user => settings[$"dispatch.{side}.{user}"].Number(1, TapeSide.Slots))];
    }

    private static Func<IDispatchPolicy> Policy(Setting name, Setting assembly, InputFiles files)
    {
        if (assembly.Text.Length == 0 || StandardPolicies.ByName.ContainsKey(name.Text))
        {
            return name.Text.Contains('.')
                ? throw name.Error("for a class of your own, name its file in dispatch.assembly")
                : name.Choice(StandardPolicies.ByName);
        }

        List<Type> policies;
        try
        {
            policies =
            [
                .. Assembly
                    .Load(files.Read(assembly).Content)
                    .GetTypes()
                    .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(IDispatchPolicy))),
            ];
        }
        catch (Exception error)
            when (error
                    is BadImageFormatException
                        or ReflectionTypeLoadException
                        or FileLoadException
                        or ArgumentException
            )
        {
            throw assembly.Error($"'{assembly.Text}' cannot be loaded as a .NET assembly: {error.Message}");
        }

        var chosen = policies.Find(type => type.FullName == name.Text || type.Name == name.Text)
            ?? throw name.Error(
                $"{assembly.Text} has no class '{name.Text}' that implements IDispatchPolicy{Suggestion.For(name.Text, policies.Select(type => type.FullName ?? ""))}"
            );
        return () =>
        {
            try
            {
                return Activator.CreateInstance(chosen) as IDispatchPolicy ?? throw new MissingMethodException();
            }
            catch (Exception error)
                when (error is MissingMethodException or TargetInvocationException or ArgumentException)
            {
                throw name.Error(
                    $"{chosen.FullName} cannot be made with no arguments: {(error.InnerException ?? error).Message}"
                );
            }
        };
    }
}
