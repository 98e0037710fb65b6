using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BossActors.Host.DebugAdapter;

namespace BossActors.Tests;

/// <summary>A client of the Debug Adapter Protocol, joined by pipes to an adapter in this process.</summary>
internal sealed class Editor : IDisposable
{
    private readonly Pipe requests = new();
    private readonly Stream answers;
    private readonly StringWriter complaints = new();
    private readonly CancellationTokenSource patience = new(Tools.Patience);
    private readonly List<JsonNode> unread = [];
    private int sent;

    public Editor()
    {
        var back = new Pipe(new(pauseWriterThreshold: 0));
        answers = back.Reader.AsStream();
        var terminal = new Terminal(TextWriter.Null, complaints, interactive: false);
        var settings = DapCommand.Settings(Store) with { Out = Scratch["out"] };
        Exit = Task.Run(() =>
            new Adapter(requests.Reader.AsStream(), back.Writer.AsStream(), terminal, settings).Run(default)
        );
    }

    public Scratch Scratch { get; } = new();

    public string Store => Scratch["runs.db"];

    /// <summary>The adapter's exit code.</summary>
    public Task<int> Exit { get; }

    /// <summary>What it has written on its standard error.</summary>
    public string Complaints => complaints.ToString();

    /// <summary>Every message so far, in order.</summary>
    public List<JsonNode> Heard { get; } = [];

    public async Task Write(string text) => await requests.Writer.WriteAsync(Encoding.UTF8.GetBytes(text));

    public Task WriteMessage(string body) => Write($"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}");

    public void GoAway() => requests.Writer.Complete();

    /// <summary>Makes a request that must succeed, and returns the body of its response.</summary>
    public async Task<JsonNode> Ask(string command, object arguments = null)
    {
        var response = await Send(command, arguments);
        Assert.True((bool)response["success"], response.ToJsonString());
        return response["body"];
    }

    /// <summary>Makes a request that must fail, and returns the cause.</summary>
    public async Task<string> Refusal(string command, object arguments = null)
    {
        var response = await Send(command, arguments);
        Assert.False((bool)response["success"], response.ToJsonString());
        Assert.Equal((string)response["message"], (string)response["body"]["error"]["format"]);
        return (string)response["message"];
    }

    /// <summary>The body of the first event of a kind that has not been asked for yet.</summary>
    public async Task<JsonNode> Event(string name) => (await Next(message => (string)message["event"] == name))["body"];

    public Task<JsonNode> Response(int sequence) => Next(message => (int?)message["request_seq"] == sequence);

    /// <summary>Goes as far as the point at which a client sets its breakpoints.</summary>
    public async Task Launch(object arguments, object conventions = null)
    {
        await Ask("initialize", conventions ?? new { adapterID = "boss" });
        await Ask("launch", arguments);
        await Event("initialized");
    }

    /// <summary>Makes a request that lets the run go, and waits for it to stop.</summary>
    public async Task<Stop> Move(string command, int threadId = 1)
    {
        await Ask(command, new { threadId });
        return await Stopped();
    }

    public async Task<Stop> Stopped()
    {
        var news = await Next(message => (string)message["event"] is "stopped" or "terminated");
        Assert.Equal("stopped", (string)news["event"]);
        var body = news["body"];
        var thread = (int)body["threadId"];
        return new(body, thread, (await Ask("stackTrace", new { threadId = thread }))["stackFrames"].AsArray());
    }

    public async Task<JsonArray> SetLines(object source, params object[] breakpoints) =>
        (await Ask("setBreakpoints", new { source, breakpoints }))["breakpoints"].AsArray();

    /// <summary>The scopes of a stack frame, each as the reference to its variables.</summary>
    public async Task<List<int>> Scopes(JsonNode frame) =>
        [
            .. (await Ask("scopes", new { frameId = (int)frame["id"] }))["scopes"]
                .AsArray()
                .Select(scope => (int)scope["variablesReference"]),
        ];

    public async Task<Dictionary<string, JsonNode>> Variables(int variablesReference) =>
        (await Ask("variables", new { variablesReference }))["variables"]
            .AsArray()
            .ToDictionary(each => (string)each["name"]);

    public async Task<string> Evaluate(string expression, string context, JsonNode frame = null) =>
        (string)
            (
                await Ask(
                    "evaluate",
                    new
                    {
                        expression,
                        context,
                        frameId = (int?)frame?["id"],
                    }
                )
            )["result"];

    /// <summary>The store must have the run whole, so that it replays to the same checkpoints.</summary>
    public async Task AssertStoreIsSound()
    {
        var replay = await Scratch.Boss("replay", "last", "--store", Store, "--out", Scratch["again"]).Succeed();
        Assert.Contains("match.", replay.Out);
        Assert.Equal(Scratch.Summary().Digest, Scratch.Summary("again").Digest);
    }

    public void Dispose()
    {
        GoAway();
        Assert.True(Exit.Wait(Tools.Patience));
        patience.Dispose();
        complaints.Dispose();
        Scratch.Dispose();
    }

    private async Task<JsonNode> Send(string command, object arguments)
    {
        await WriteMessage(
            JsonSerializer.Serialize(
                new
                {
                    seq = ++sent,
                    type = "request",
                    command,
                    arguments,
                }
            )
        );
        var response = await Response(sent);
        Assert.Equal(command, (string)response["command"]);
        return response;
    }

    private async Task<JsonNode> Next(Predicate<JsonNode> wanted)
    {
        while (!unread.Exists(wanted))
        {
            Heard.Add(await ReadMessage());
            unread.Add(Heard[^1]);
            Assert.Equal(Heard.Count, (int)Heard[^1]["seq"]);
        }

        var found = unread.Find(wanted);
        unread.Remove(found);
        return found;
    }

    private async Task<JsonNode> ReadMessage()
    {
        var header = "";
        var one = new byte[1];
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            await answers.ReadExactlyAsync(one, patience.Token);
            header += (char)one[0];
        }

        Assert.Matches(@"^Content-Length: \d+\r\n\r\n$", header);
        var body = new byte[int.Parse(header["Content-Length: ".Length..], null)];
        await answers.ReadExactlyAsync(body, patience.Token);
        return JsonNode.Parse(body);
    }

    internal sealed record Stop(JsonNode Body, int Thread, JsonArray Frames)
    {
        public string Reason => (string)Body["reason"];

        public string Description => (string)Body["description"];

        public int Line => (int)Frames[0]["line"];
    }
}
