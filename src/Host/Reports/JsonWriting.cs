using System.Text.Json;

namespace BossActors.Host.Reports;

/// <summary>Short ways to write arrays and objects of JSON.</summary>
internal static class JsonWriting
{
    public static void Numbers(this Utf8JsonWriter json, string? name, IEnumerable<long> values) =>
        json.Array(name, values, json.WriteNumberValue);

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values) =>
        json.Array(name, values, json.WriteStringValue);

    /// <summary>An array with an object for each item, whose fields <paramref name="write"/> writes.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write) =>
        json.Array(name, items, item => json.Object(null, () => write(item)));

    /// <param name="name">Null within an array, or at the top.</param>
    public static void Object(this Utf8JsonWriter json, string? name, Action write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        write();
        json.WriteEndObject();
    }

    public static void Array<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
            json.FlushIfFull();
        }

        json.WriteEndArray();
    }

    public static void FlushIfFull(this Utf8JsonWriter json)
    {
        if (json.BytesPending > Chunk.Full)
            json.Flush();
    }
}
