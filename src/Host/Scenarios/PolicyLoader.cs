using System.Reflection;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Finds the policy that a key names: a standard one, or a class in the user's <c>dispatch.assembly</c>.
/// </summary>
internal static class PolicyLoader
{
    /// <summary>A standard policy's name in small letters, or a class's as it was written.</summary>
    public static string NameOf<T>(Setting name, IReadOnlyDictionary<string, Func<T>> standard) =>
        standard.ContainsKey(name.Text.ToLowerInvariant()) ? name.Text.ToLowerInvariant() : name.Text;

    public static Func<T> Load<T>(
        Setting name,
        IReadOnlyDictionary<string, Func<T>> standard,
        Setting assembly,
        InputFiles files
    )
        where T : class
    {
        if (assembly.Text.Length == 0 || standard.ContainsKey(name.Text))
        {
            return name.Text.Contains('.')
                ? throw name.Error("for a class of your own, name its file in dispatch.assembly")
                : name.Choice(standard);
        }

        var policies = ClassesIn(assembly, files).FindAll(type => type.IsAssignableTo(typeof(T)));
        var chosen = policies.Find(type => type.FullName == name.Text || type.Name == name.Text)
            ?? throw name.Error(
                $"{assembly.Text} has no class '{name.Text}' that implements {typeof(T).Name}"
                    + Suggestion.For(name.Text, policies.Select(type => type.FullName ?? ""))
            );
        return () => Create<T>(chosen, name);
    }

    private static List<Type> ClassesIn(Setting assembly, InputFiles files)
    {
        try
        {
            return [.. Assembly.Load(files.Read(assembly).Content).GetTypes().Where(type => !type.IsAbstract)];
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
    }

    private static T Create<T>(Type type, Setting name)
        where T : class
    {
        try
        {
            return Activator.CreateInstance(type) as T ?? throw new MissingMethodException();
        }
        catch (Exception error) when (error is MissingMethodException or TargetInvocationException or ArgumentException)
        {
            throw name.Error(
                $"{type.FullName} cannot be made with no arguments: {(error.InnerException ?? error).Message}"
            );
        }
    }
}
