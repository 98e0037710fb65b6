using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>Finds the scenario that a program belongs to: the nearest that lists it among its programs.</summary>
internal static class NearestScenario
{
    private const int FoldersSearched = 3;

    /// <param name="warn">Is told of a scenario that mentions the program, but cannot be read.</param>
    /// <returns>The scenario's file, or null.</returns>
    public static string? Of(string program, Action<string> warn)
    {
        var folder = new FileInfo(program).Directory;
        for (var i = 0; i < FoldersSearched && folder is not null; i++, folder = folder.Parent)
        {
            var scenarios = ScenariosIn(folder).Select(file => InTheMannerOf(program, file));
            if (scenarios.FirstOrDefault(scenario => Lists(scenario, program, warn)) is { } found)
                return found;
        }

        return null;
    }

    /// <summary>The usual one comes first. What has no length may be a pipe, which reading would wait for.</summary>
    private static IEnumerable<FileInfo> ScenariosIn(DirectoryInfo folder) =>
        folder
            .EnumerateFiles("*.conf", new EnumerationOptions())
            .Where(file => file.Length > 0)
            .OrderBy(file => file.Name != ScenarioSource.UsualFile)
            .ThenBy(file => file.Name, StringComparer.Ordinal);

    private static string InTheMannerOf(string program, FileInfo file) =>
        Path.IsPathRooted(program) ? file.FullName : Path.GetRelativePath(".", file.FullName);

    private static bool Lists(string scenario, string program, Action<string> warn)
    {
        var source = ScenarioSource.FromDisk(scenario, []);
        try
        {
            var listed = source.Settings()["programs"].Items.Select(InputFiles.PathOf);
            return listed.Any(path => RealPath.AreSameFile(InputFiles.Locate(path), program));
        }
        catch (InputException error)
        {
            var name = System.Text.Encoding.UTF8.GetBytes(Path.GetFileName(program));
            if (source.Files.All.Values.Any(text => text.AsSpan().IndexOf(name) >= 0))
                warn($"{scenario} is left aside, because it cannot be read: {error.Message.Split('\n')[0]}");
            return false;
        }
    }
}
