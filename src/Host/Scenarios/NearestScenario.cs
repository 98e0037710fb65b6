using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>Finds the scenario that a program belongs to: the nearest that lists it among its programs.</summary>
internal static class NearestScenario
{
    private const int FoldersSearched = 2;

    /// <returns>The scenario's file, or null.</returns>
    public static string? Of(string program)
    {
        var folder = new FileInfo(program).Directory;
        for (var i = 0; i < FoldersSearched && folder is not null; i++, folder = folder.Parent)
        {
            var scenarios = ScenariosIn(folder).Select(file => InTheMannerOf(program, file));
            if (scenarios.FirstOrDefault(scenario => Lists(scenario, program)) is { } found)
                return found;
        }

        return null;
    }

    /// <summary>The usual one comes first. What has no length may be a pipe, which reading would wait for.</summary>
    private static IEnumerable<FileInfo> ScenariosIn(DirectoryInfo folder) =>
        folder
            .EnumerateFiles("*.conf", new EnumerationOptions())
            .Where(file => file.Length > 0)
            .OrderBy(file => file.Name != Examples.ScenarioFile)
            .ThenBy(file => file.Name, StringComparer.Ordinal);

    private static string InTheMannerOf(string program, FileInfo file) =>
        Path.IsPathRooted(program) ? file.FullName : Path.GetRelativePath(".", file.FullName);

    private static bool Lists(string scenario, string program)
    {
        var source = ScenarioSource.FromDisk(scenario, []);
        try
        {
            var listed = source.Settings()["programs"].Items.Select(InputFiles.PathOf);
            return listed.Any(path => RealPath.AreSameFile(InputFiles.Locate(path), program));
        }
        catch (InputException)
        {
            // A mistake in the program's own scenario must be reported, and not run around.
            var isBeside = new FileInfo(scenario).DirectoryName == new FileInfo(program).DirectoryName;
            var name = System.Text.Encoding.UTF8.GetBytes(Path.GetFileName(program));
            var text = source.Files.All.GetValueOrDefault(InputFiles.KeyOf(0, scenario.Replace('\\', '/')));
            return isBeside && text.AsSpan().IndexOf(name) >= 0;
        }
    }
}
