namespace BossActors.Tests;

/// <summary>Finds the checkout, and the outside samples beside it.</summary>
internal static class Repository
{
    public static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static IEnumerable<string> ExampleNames =>
        Directory
            .GetFiles(Path.Combine(Root, "examples"), "scenario.conf", SearchOption.AllDirectories)
            .Select(file =>
                Path.GetRelativePath(Path.Combine(Root, "examples"), Path.GetDirectoryName(file)).Replace('\\', '/')
            )
            .Order(StringComparer.Ordinal);

    public static string Example(string name, string file = "scenario.conf") =>
        Path.Combine(Root, "examples", name, file);

    /// <summary>The path of an outside sample. The test is skipped if it is not there.</summary>
    public static string Sample(string name)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "samples", name));
        Skip.IfNot(File.Exists(path), $"The outside sample {name} is not in ../shared/samples.");
        return path;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "BossActors.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
