using System.Text;
using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>
/// All that a scenario is made from: the defaults, its file, the flags laid over that, and the files that they name.
/// </summary>
internal sealed record ScenarioSource(string Path, ImmutableArray<Override> Overrides, InputFiles Files)
{
    private const string UsualFile = "scenario.conf";

    /// <summary>Kept with the defaults when the path does not say what the scenario's folder is called.</summary>
    private const string FolderName = "folder-name";

    /// <summary>Whether a person sits at the console, so that the run ends only when they end it.</summary>
    public bool ByHand { get; init; }

    /// <summary>What they did, in order.</summary>
    public ImmutableArray<OutsideEvent> Events { get; init; } = [];

    /// <summary>The highest generation of settings so far.</summary>
    public int Generation => Overrides.Select(set => set.Generation).DefaultIfEmpty().Max();

    /// <summary>What to call the scenario: its folder's name if its file has the usual one.</summary>
    public string Name =>
        Files.All.TryGetValue(InputFiles.KeyOf(-1, FolderName), out var name)
            ? Encoding.UTF8.GetString(name)
            : FolderOf(Path) ?? System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <param name="path">A scenario file, or a folder that holds a <c>scenario.conf</c>.</param>
    public static ScenarioSource FromDisk(string path, IEnumerable<string> overrides)
    {
        if (Directory.Exists(path))
            path = System.IO.Path.Combine(path, UsualFile);

        // What "." is called depends on where the command is given, so a replay could not work it out again.
        var files = new InputFiles(diskGeneration: 0);
        if (FolderOf(path) is null && File.Exists(path) && FolderOf(System.IO.Path.GetFullPath(path)) is { } folder)
            files.Add(-1, FolderName, Encoding.UTF8.GetBytes(folder));
        return Of(path, overrides, files);
    }

    /// <summary>The default installation, with no scenario file.</summary>
    public static ScenarioSource Bare(IEnumerable<string> overrides)
    {
        const string BareName = "bare-machine";
        var files = new InputFiles(diskGeneration: 0);
        files.Add(0, BareName, []);
        return Of(BareName, overrides, files);
    }

    public static ScenarioSource Of(string path, IEnumerable<string> overrides, InputFiles files)
    {
        // The defaults are inputs too: a recording must not change when a later release changes one.
        foreach (var file in ScenarioSettings.DefaultFiles)
            files.Add(-1, file, Resources.Bytes(file));
        return new(path, [.. overrides.Select(set => new Override(set))], files);
    }

    /// <summary>The same scenario with more settings, whose files come from the disk as it is now.</summary>
    public ScenarioSource With(IEnumerable<string> more) =>
        this with
        {
            Overrides = [.. Overrides, .. more.Select(set => new Override(set, Generation + 1))],
            Files = new(Generation + 1, Files.All),
        };

    public ObjectSetting Settings() => new ScenarioSettings(this).Values;

    /// <summary>The name of the folder that a path spells out, if the file in it has the usual name.</summary>
    private static string? FolderOf(string path) =>
        path.Replace('\\', '/').Split('/') is [.., { Length: > 0 } folder and not ("." or ".."), UsualFile]
            ? folder
            : null;
}
