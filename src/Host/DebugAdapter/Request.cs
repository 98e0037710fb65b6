using System.Text.Json;
using System.Text.Unicode;

namespace BossActors.Host.DebugAdapter;

/// <summary>What the client asks for.</summary>
/// <param name="Message">All of it, with its <c>type</c> and its <c>arguments</c> not yet checked.</param>
internal sealed record Request(int Sequence, string Command, Fields Message)
{
    /// <exception cref="InputException">There is not enough of a request to answer.</exception>
    public static Request Parse(byte[] body)
    {
        if (!Utf8.IsValid(body))
            throw new InputException("it is not UTF-8");
        try
        {
            var message = new Fields(JsonSerializer.Deserialize<JsonElement>(body), "it");
            var sequence = message.Number("seq") ?? throw Fields.Missing("seq");
            return new(sequence, message.Text("command") ?? "", message);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"it is not JSON: {error.Message}");
        }
    }
}
