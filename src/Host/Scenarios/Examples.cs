using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>The examples that are built into the program, by their folders under <c>examples/</c>.</summary>
internal static partial class Examples
{
    public const string Starter = "hello",
        ScenarioFile = "scenario.conf";
    private const string Folder = "examples/";

    public static ImmutableArray<string> Names { get; } =
    [
        .. Resources
            .Under(Folder)
            .Where(path => path.EndsWith($"/{ScenarioFile}", StringComparison.Ordinal))
            .Select(path => path[..^(ScenarioFile.Length + 1)]),
    ];

    /// <summary>The example that a user means: its whole name, or the last part of it.</summary>
    public static string Find(string name) =>
        Names.FirstOrDefault(known =>
            $"/{known}".EndsWith($"/{name.Replace('\\', '/').Trim('/')}", StringComparison.OrdinalIgnoreCase)
        )
        ?? throw new InputException(
            $"there is no example '{name}'{Suggestion.For(name, Names)}\nthe examples are {string.Join(", ", Names)}"
        );

    /// <summary>The first sentence of the comment that its scenario starts with.</summary>
    public static string Describe(string name)
    {
        var comment = Resources
            .Text($"{Folder}{name}/{ScenarioFile}")
            .Split('\n')
            .TakeWhile(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#', ' '));
        return string.Join(' ', comment).Split(". ")[0].TrimEnd('.') + '.';
    }

    /// <summary>
    /// Its files, changed so that they need nothing outside their folder: an example that it builds on goes into a
    /// folder within it.
    /// </summary>
    public static IEnumerable<(string Path, byte[] Content)> Files(string name)
    {
        var files = Resources
            .Under($"{Folder}{name}/")
            .Select(path => (Path: path, Content: Resources.Bytes($"{Folder}{name}/{path}")))
            .ToList();
        var others = files
            .Where(file => file.Path.EndsWith(".conf", StringComparison.Ordinal))
            .SelectMany(file => Neighbour().Matches(Encoding.UTF8.GetString(file.Content)))
            .Select(match => match.Groups[1].Value)
            .Distinct();
        return files
            .Select(file => (file.Path, StandAlone(file.Path, file.Content)))
            .Concat(others.SelectMany(other => Files(other).Select(file => ($"{other}/{file.Path}", file.Content))));
    }

    /// <summary>An example as a scenario, with nothing read from the disk.</summary>
    public static ScenarioSource Source(string name)
    {
        var files = new InputFiles(diskGeneration: null);
        foreach (var (path, content) in Files(name))
            files.Add(0, $"{name}/{path}", content);
        return ScenarioSource.Of($"{name}/{ScenarioFile}", [], files);
    }

    private static byte[] StandAlone(string path, byte[] content) =>
        Path.GetExtension(path) switch
        {
            ".conf" => Encoding.UTF8.GetBytes(Neighbour().Replace(Encoding.UTF8.GetString(content), "\"$1/")),
            ".csproj" => Encoding.UTF8.GetBytes(
                SupervisorProject()
                    .Replace(Encoding.UTF8.GetString(content), _ =>
                        $"<Reference Include=\"BossActors.Supervisor\" HintPath=\"{SecurityElement.Escape(typeof(IDispatchPolicy).Assembly.Location)}\""
                    )
            ),
            _ => content,
        };

    [GeneratedRegex("\"\\.\\./([a-z-]+)/")]
    private static partial Regex Neighbour();

    [GeneratedRegex("<ProjectReference Include=\"[^\"]*\"")]
    private static partial Regex SupervisorProject();
}
