using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BossActors.Host.DebugAdapter;

/// <summary>Sends responses and events to the client, from any thread.</summary>
internal sealed class MessageWriter(Stream output)
{
    /// <summary>The protocol wants a number for each kind of error. The text says all that there is to know.</summary>
    private const int ErrorId = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly Lock gate = new();
    private List<Dictionary<string, object?>>? held;
    private int sequence;

    /// <summary>
    /// Keeps events back until the next response, since a client must hear of a step before its stop.
    /// </summary>
    public void HoldEvents()
    {
        lock (gate)
            held ??= [];
    }

    public void Event(string name, object? body = null)
    {
        Dictionary<string, object?> message = new()
        {
            ["type"] = "event",
            ["event"] = name,
            ["body"] = body,
        };
        lock (gate)
        {
            if (held is null)
                Write(message);
            else
                held.Add(message);
        }
    }

    /// <summary>Writes a line in the client's debug console.</summary>
    public void Output(string category, string text) => Event("output", new { category, Output = $"{text}\n" });

    public void Respond(Request request, object? body) => Respond(request, null, body);

    /// <param name="showUser">Whether the client should put it in front of the user, wherever they are looking.</param>
    public void Refuse(Request request, string cause, bool showUser) =>
        Respond(
            request,
            cause,
            new
            {
                Error = new
                {
                    Id = ErrorId,
                    Format = cause,
                    showUser,
                },
            }
        );

    private void Respond(Request request, string? cause, object? body)
    {
        lock (gate)
        {
            Write(
                new()
                {
                    ["type"] = "response",
                    ["request_seq"] = request.Sequence,
                    ["command"] = request.Command,
                    ["success"] = cause is null,
                    ["message"] = cause,
                    ["body"] = body,
                }
            );
            held?.ForEach(Write);
            held = null;
        }
    }

    private void Write(Dictionary<string, object?> message)
    {
        message["seq"] = ++sequence;
        var body = JsonSerializer.SerializeToUtf8Bytes(
            message.Where(field => field.Value is not null).ToDictionary(),
            Json
        );
        try
        {
            output.Write([.. Encoding.ASCII.GetBytes($"{MessageReader.LengthField}: {body.Length}\r\n\r\n"), .. body]);
            output.Flush();
        }
        catch (IOException)
        {
            // The client has gone. The end of its input says so, and the run is then ended in good order.
        }
    }
}
