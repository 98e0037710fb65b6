using System.Text;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>Reads HOCON as the value of <c>vars</c>, where any key is allowed, and shows values as JSON.</summary>
internal static class HoconText
{
    /// <param name="files">By their names. The first is the scenario.</param>
    public static ScenarioSettings Read(IEnumerable<KeyValuePair<string, string>> files)
    {
        var inputs = new InputFiles(diskGeneration: null);
        foreach (var (name, text) in files)
            inputs.Add(0, name, Encoding.UTF8.GetBytes(text));
        return new(ScenarioSource.Of(files.First().Key, [], inputs));
    }

    /// <summary>A document, included under <c>vars</c> so that its substitutions can leave that out.</summary>
    public static ScenarioSettings Read(string document, params string[] namesAndTexts) =>
        Read([
            new("s.conf", "vars { include \"d.conf\" }"),
            new("d.conf", document),
            .. namesAndTexts.Chunk(2).Select(file => KeyValuePair.Create(file[0], file[1])),
        ]);

    /// <summary>With the keys in order, and numbers and truth values as the text that they are written with.</summary>
    public static string Json(Setting setting) => NodeOf(setting)?.ToJsonString() ?? "null";

    public static string Json(JsonNode json) => Plain(json)?.ToJsonString() ?? "null";

    private static JsonNode NodeOf(Setting setting) =>
        setting switch
        {
            ObjectSetting map => new JsonObject(
                map.Fields.Select(field => KeyValuePair.Create(field.Key, NodeOf(field.Value)))
            ),
            ListSetting list => new JsonArray([.. list.Values.Select(NodeOf)]),
            TextSetting { IsNull: true } => null,
            _ => setting.Text,
        };

    private static JsonNode Plain(JsonNode json) =>
        json switch
        {
            JsonObject map => new JsonObject(
                map.OrderBy(field => field.Key, StringComparer.Ordinal)
                    .Select(field => KeyValuePair.Create(field.Key, Plain(field.Value)))
            ),
            JsonArray list => new JsonArray([.. list.Select(Plain)]),
            _ => json?.ToString(),
        };
}
