using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

public sealed class SeqTests : IDisposable
{
    private const string Key = "an-Api-Key-0123";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Events_carry_the_run_time_channel_program_and_function_and_the_key_goes_only_in_the_header()
    {
        using var seq = new PretendSeq();
        using var run = Start(Key, ["--seq", seq.Url, "--verbose"]);
        Assert.Equal(0, await run.Exit());

        var events = seq
            .Posts.SelectMany(post => post.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Select(line => JsonNode.Parse(line))
            .ToList();
        var lines = events.FindAll(entry => (string)entry["Function"] == "print line");
        Assert.Equal(File.ReadAllLines(Repository.Example("list-deck", "deck.txt")).Length, lines.Count);
        Assert.All(lines, line => Assert.True((int)line["Channel"] == 7 && (string)line["Program"] is { Length: > 0 }));
        Assert.All(events, entry =>
            Assert.True((string)entry["Run"] == scratch.Summary().Run && (double)entry["SimulatedSeconds"] > 0)
        );
        Assert.Contains(events, entry => (string)entry["Text"] == "WHATS NEXT");
        Assert.Contains("machine typed WHATS NEXT", run.Said);
        Assert.All(seq.Posts, post => Assert.Equal(Key, post.Key));
        var written = Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All([run.Said, .. seq.Posts.Select(post => post.Body), .. written], text =>
            Assert.DoesNotContain(Key, text)
        );
    }

    [Theory]
    [InlineData(Key + "\r", 201, "")]
    [InlineData("clé", 201, "SEQ_API_KEY holds a character")]
    [InlineData(Key, 401, "401 Unauthorized; check SEQ_API_KEY")]
    public async Task A_warning_comes_only_if_events_are_lost_and_gives_the_cause(string key, int status, string cause)
    {
        using var seq = new PretendSeq(status);
        using var run = Start(key, ["--no-record", "--quiet", "--seq", seq.Url]);

        Assert.Equal(0, await run.Exit());

        Assert.Contains(cause, run.Said);
        Assert.Equal(cause.Length > 0, run.Said.Contains("warning"));
        Assert.True(cause.Length > 0 || seq.Has("run ended"));
    }

    [Fact]
    public async Task Events_below_the_level_that_Seq_asks_for_are_neither_sent_nor_missed()
    {
        using var seq = new PretendSeq(level: "Information");
        using var run = Start(Key, ["--no-record", "--seq", seq.Url], "CALL SETUP", "EOJ SETUP");

        // Posts go one at a time, so by the second the answer to the first has been read.
        await Tools.Until(() => seq.Has("WHATS NEXT"));
        run.OpenGate();
        await Tools.Until(() => seq.Has("IN USE"));
        run.OpenGate();

        Assert.Equal(0, await run.Exit());
        Assert.DoesNotContain("warning", run.Said);
        Assert.True(seq.Has("run ended"));
        Assert.False(seq.Has("print line"));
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

        var url = $"http://user:hush@127.0.0.1:{((IPEndPoint)silent.LocalEndPoint).Port}";
        string[] flags = ["--no-record", "--out", scratch["out"], "--seq", url];

        var result = await Runs.Boss(["run", Repository.Example("list-deck"), .. flags], []).Succeed();

        Assert.Contains("did not reach Seq", result.Error);
        Assert.DoesNotContain("hush", result.Error);
        Assert.Equal((await Bench.Example("list-deck")).Digest, scratch.Summary().Digest);
    }

    /// <summary>Starts a run that has a key, and that waits for Seq however long that takes.</summary>
    private BossProcess Start(string key, string[] flags, params string[] gates)
    {
        var boss = GatedBoss.Command(TestClock.Stopped, gates);
        var start = new ProcessStartInfo(boss[0], [.. boss[1..], "run", Repository.Example("list-deck"), .. flags])
        {
            WorkingDirectory = scratch.Folder,
            Environment = { ["SEQ_API_KEY"] = key },
        };
        return new(start);
    }
}
