using System.Text.Json;

namespace BossActors.Host.DebugAdapter;

/// <summary>
/// An object in a client's message. A field that is left out is null, and one of the wrong type is refused.
/// </summary>
internal readonly struct Fields
{
    private readonly JsonElement json;

    /// <param name="name">What to call it if it is not an object.</param>
    public Fields(JsonElement json, string name) =>
        this.json =
            json.ValueKind == JsonValueKind.Object ? json : throw new InputException($"{name} must be a JSON object");

    public static InputException Missing(string name) => new($"'{name}' is missing");

    public string? Text(string name) => Find(name) is { } value ? TextOf(value, $"'{name}'") : null;

    /// <summary>The same, for a field that an editor's form may leave blank.</summary>
    public string? FilledIn(string name) => Text(name) is var text && string.IsNullOrWhiteSpace(text) ? null : text;

    public int? Number(string name) => Find(name) is { } value ? NumberOf(value, $"'{name}'") : null;

    public bool? Flag(string name) =>
        Find(name)?.ValueKind switch
        {
            null => null,
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw new InputException($"'{name}' must be true or false"),
        };

    /// <summary>One that is left out has no fields.</summary>
    public Fields Object(string name) => Find(name) is { } value ? new(value, $"'{name}'") : default;

    public List<Fields>? Objects(string name) => List(name, (item, called) => new Fields(item, called));

    public List<string>? Texts(string name) => List(name, TextOf);

    public List<int>? Numbers(string name) => List(name, NumberOf);

    private static int NumberOf(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var number)
            ? number
            : throw new InputException($"{name} must be a whole number");

    private static string TextOf(JsonElement value, string name)
    {
        try
        {
            if (value.GetString() is { } text && !text.Contains('\0'))
                return text;
        }
        catch (InvalidOperationException)
        {
            // It is of another type, or has half of a surrogate pair.
        }

        throw new InputException($"{name} must be text");
    }

    private List<T>? List<T>(string name, Func<JsonElement, string, T> read) =>
        Find(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Array } list =>
            [
                .. list.EnumerateArray().Select(item => read(item, $"each of '{name}'")),
            ],
            _ => throw new InputException($"'{name}' must be a list"),
        };

    private JsonElement? Find(string name) =>
        json.ValueKind == JsonValueKind.Object
        && json.TryGetProperty(name, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;
}
