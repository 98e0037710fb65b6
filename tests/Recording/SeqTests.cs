using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>A listener on loopback stands in for Seq: it takes the same posts of compact JSON.</summary>
[Collection(nameof(RunAlone))]
public sealed class SeqTests : IDisposable
{
    private const string Key = "an-Api-Key-0123";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Events_carry_the_run_time_channel_program_and_function_and_the_key_goes_only_in_the_header()
    {
        var url = $"http://127.0.0.1:{Tools.FreePort()}/";
        using var seq = new HttpListener { Prefixes = { url } };
        seq.Start();
        var posts = new ConcurrentQueue<(string Key, string Body)>();
        _ = Task.Run(async () =>
        {
            while (await seq.GetContextAsync() is var call)
            {
                posts.Enqueue(
                    (
                        call.Request.Headers["X-Seq-ApiKey"],
                        await new StreamReader(call.Request.InputStream).ReadToEndAsync()
                    )
                );
                call.Response.StatusCode = 201;
                call.Response.Close();
            }
        });

        var shown = await Task.Run(() =>
            Tools.Try(
                new ProcessStartInfo(
                    "dotnet",
                    [
                        typeof(Cli).Assembly.Location,
                        "run",
                        Repository.Example("list-deck"),
                        "--seq",
                        url,
                        "--verbose",
                        "--speed",
                        "10",
                    ]
                )
                {
                    WorkingDirectory = scratch.Folder,
                    Environment = { ["SEQ_API_KEY"] = Key },
                }
            )
        );

        var events = posts
            .SelectMany(post => post.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Select(line => JsonNode.Parse(line))
            .ToList();
        var lines = events.FindAll(entry => (string)entry["Function"] == "print line");
        Assert.Equal(File.ReadAllLines(Repository.Example("list-deck", "deck.txt")).Length, lines.Count);
        Assert.All(lines, line => Assert.True((int)line["Channel"] == 7 && (string)line["Program"] is { Length: > 0 }));
        Assert.All(events, entry =>
            Assert.True((string)entry["Run"] == scratch.Summary().Run && (double)entry["SimulatedSeconds"] > 0)
        );
        Assert.Contains(events, entry => (string)entry["Text"] == "WHATS NEXT");
        Assert.Contains("machine typed WHATS NEXT", shown.Error);
        Assert.All(posts, post => Assert.Equal(Key, post.Key));
        var written = Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All([shown.Out, shown.Error, .. posts.Select(post => post.Body), .. written], text =>
            Assert.DoesNotContain(Key, text)
        );
    }

    [Theory]
    [InlineData(Key, 201, "Information", "")]
    [InlineData(Key + "\r", 201, null, "")]
    [InlineData("clé", 201, null, "SEQ_API_KEY holds a character")]
    [InlineData(Key, 401, null, "401 Unauthorized; check SEQ_API_KEY")]
    public async Task A_warning_comes_only_if_events_are_lost_and_gives_the_cause(
        string key,
        int status,
        string level,
        string cause
    )
    {
        var url = $"http://127.0.0.1:{Tools.FreePort()}/";
        using var seq = new HttpListener { Prefixes = { url } };
        seq.Start();
        var posts = new ConcurrentQueue<string>();
        _ = Task.Run(async () =>
        {
            while (await seq.GetContextAsync() is var call)
            {
                posts.Enqueue(await new StreamReader(call.Request.InputStream).ReadToEndAsync());
                call.Response.StatusCode = status;
                var answer = new JsonObject { ["MinimumLevelAccepted"] = level };
                call.Response.Close(System.Text.Encoding.UTF8.GetBytes(answer.ToJsonString()), willBlock: true);
            }
        });
        var start = scratch.StartInfo(
            "run",
            Repository.Example("list-deck"),
            "--no-record",
            "--quiet",
            "--seq",
            url,
            "--speed",
            "20"
        );
        start.Environment["SEQ_API_KEY"] = key;

        var shown = await Task.Run(() => Tools.Try(start)).Succeed();

        Assert.Contains(cause, shown.Error);
        Assert.Equal(cause.Length > 0, shown.Error.Contains("warning"));
        if (cause.Length == 0)
            Assert.Contains(posts, post => post.Contains("run ended"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_Seq_that_is_down_or_never_answers_costs_a_warning(bool listening)
    {
        using var silent = new Socket(SocketType.Stream, ProtocolType.Tcp);
        silent.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        if (listening)
            silent.Listen();

        var result = await scratch
            .Run(
                Repository.Example("list-deck"),
                "--seq",
                $"http://user:hush@127.0.0.1:{((IPEndPoint)silent.LocalEndPoint).Port}"
            )
            .Succeed();

        Assert.Contains("did not reach Seq", result.Error);
        Assert.DoesNotContain("hush", result.Error);
        Assert.Equal((await Bench.Example("list-deck")).Digest, scratch.Summary().Digest);
    }
}
