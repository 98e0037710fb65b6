using System.Text.Json;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Writes a scenario that brings a finding about, and that runs from any folder.</summary>
internal static class FindingFile
{
    /// <summary>The most that one search writes.</summary>
    public const int Most = 20;

    private static readonly JsonSerializerOptions Quoting = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string NameOf(int number) => $"finding-{number}.conf";

    /// <param name="overrides">Those of its seed.</param>
    public static string TextOf(Race race, Scenario scenario, IEnumerable<string> overrides)
    {
        var source = scenario.Source;
        var changed = source.Overrides.Select(set => Override.SectionOf(set.Assignment).TrimEnd('+', ' ')).Distinct();
        string[] lines =
        [
            $"# {race.Cause}, {race.Symptom.Kind}.",
            $"include required({Quote(Path.GetFullPath(source.Path))})",
            .. changed
                .Where(key => scenario.Settings.Find(key) is not null)
                .SelectMany(key => new[] { $"{key} = null", $"{key} = {Write(scenario.Settings[key], source.Files)}" }),
            .. overrides.Select(set => set.Replace("=", " = ", StringComparison.Ordinal)),
            .. race.Moves.Select(move => $"schedule += {ScheduleText.Write(move.Line)}"),
        ];
        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    private static string Quote(string text) => JsonSerializer.Serialize(text, Quoting);

    /// <summary>A setting from the command line, with the full path of any file that it names.</summary>
    private static string Write(Setting setting, InputFiles files) =>
        setting switch
        {
            ObjectSetting map =>
                $"{{ {string.Join(", ", map.Fields.Select(field => $"{Quote(field.Key)} = {Write(field.Value, files)}"))} }}",
            ListSetting list => $"[{string.Join(", ", list.Values.Select(item => Write(item, files)))}]",
            _ when setting.Text.Length > 0 && !setting.Text.Contains('\n') && files.Kept(setting) is not null => Quote(
                Path.GetFullPath(Path.Combine(setting.Origin.Folder, setting.Text))
            ),
            _ => Quote(setting.Text),
        };
}
