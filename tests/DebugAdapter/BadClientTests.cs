namespace BossActors.Tests;

/// <summary>What the adapter does with mistakes, and with a client that breaks off.</summary>
public sealed class BadClientTests : IDisposable
{
    private readonly Editor editor = new();

    public void Dispose() => editor.Dispose();

    [Fact]
    public async Task A_bad_launch_is_refused_with_its_cause_and_a_good_one_can_follow()
    {
        var scenario = Nest.WriteIn(editor.Scratch);
        editor.Scratch.Write("broken/scenario.conf", "programs = [nest.utm]\nprinter.speeed = 1");
        (object Arguments, string Cause)[] bad =
        [
            (new { }, "launch needs one of"),
            (new { scenario = 7 }, "'scenario' must be text"),
            (new { scenario = "a\0b" }, "'scenario' must be text"),
            (new { scenario = editor.Scratch["none.conf"] }, "no such file"),
            (new { scenario, run = "last" }, "goes with no 'scenario'"),
            (new { scenario, set = "core=1" }, "'set' must be a list"),
            (new { scenario, set = new[] { "core" } }, "KEY=VALUE"),
            (new { scenario, stopOnEntry = "yes" }, "true or false"),
            (new { scenario, cwd = editor.Scratch["nowhere"] }, "names no folder"),
            (new { run = "nothing" }, "runs.db"),
            (new { program = scenario }, "a program is a .utm file"),
            (
                new { program = editor.Scratch.Write("slip.utm", " USE 3\n LQ 8,0\n END") },
                "slip.utm:2: 'LQ' is not an operation"
            ),
            (new { program = editor.Scratch.Write("broken/nest.utm", Nest.Source) }, "speeed"),
        ];
        Assert.Contains("initialize must come before", await editor.Refusal("launch", new { scenario }));
        await editor.Ask("initialize");
        Assert.Contains("send launch first", await editor.Refusal("next"));

        foreach (var (arguments, cause) in bad)
            Assert.Contains(cause, await editor.Refusal("launch", arguments));

        await editor.Ask("launch", new { scenario });
        Assert.Contains("only one run", await editor.Refusal("launch", new { scenario }));
        await editor.Ask("configurationDone");
        await editor.Event("terminated");
        await editor.AssertStoreIsSound();
    }

    [Fact]
    public async Task A_malformed_message_is_explained_and_the_session_goes_on()
    {
        var stop = await StopInHello();

        foreach (var body in new[] { "{ not json", "[]", "", """{"type":"request","command":"next"}""" })
            await editor.WriteMessage(body);
        await editor.WriteMessage("""{"seq":900,"type":"event","command":"next"}""");
        await editor.WriteMessage(
            """{"seq":901,"type":"request","command":"evaluate","arguments":{"expression":"\ud800"}}"""
        );

        Assert.Equal("'type' must be request", (string)(await editor.Response(900))["message"]);
        Assert.Equal("'expression' must be text", (string)(await editor.Response(901))["message"]);
        Assert.All(["it is not JSON", "it must be a JSON object", "'seq' is missing"], cause =>
            Assert.Contains(cause, editor.Complaints)
        );
        Assert.Contains("'frobnicate' is not supported", await editor.Refusal("frobnicate"));
        Assert.Contains("'arguments' must be a JSON object", await editor.Refusal("next", 3));
        Assert.Contains(
            "'threadId' must be a whole number",
            await editor.Refusal("stackTrace", new { threadId = "x" })
        );
        Assert.Contains("no thread 99", await editor.Refusal("stackTrace", new { threadId = 99 }));
        Assert.Contains("no stack frame 99", await editor.Refusal("scopes", new { frameId = 99 }));
        Assert.Contains("no source 99", await editor.Refusal("source", new { sourceReference = 99 }));
        Assert.Contains("needs a path", await editor.Refusal("setBreakpoints"));
        Assert.Equal(stop.Line + 1, (await editor.Move("next", stop.Thread)).Line);
        await editor.Ask("disconnect");
        Assert.Equal(ExitCode.Done, await editor.Exit);
        await editor.AssertStoreIsSound();
    }

    [Theory]
    [InlineData("", ExitCode.SystemFailed, "the client has gone away")]
    [InlineData("Content-Length: 50\r\n\r\n{", ExitCode.BadInput, "after 1 of its 50 bytes")]
    [InlineData("Content-Len", ExitCode.BadInput, "ends within a message's header")]
    [InlineData("Content-Length: -5\r\n\r\n", ExitCode.BadInput, "must be a number of bytes")]
    [InlineData("Content-Length: 999999999\r\n\r\n", ExitCode.BadInput, "must be a number of bytes")]
    [InlineData("Content-Type: text\r\n\r\n{}", ExitCode.BadInput, "has no Content-Length")]
    [InlineData("{\"seq\":1}\n", ExitCode.BadInput, "must start with a header")]
    public async Task A_broken_stream_ends_the_run_in_good_order(string last, int code, string cause)
    {
        await editor.Move("stepBack", (await StopInHello()).Thread);

        await editor.Write(last);
        editor.GoAway();

        Assert.Equal(code, await editor.Exit);
        Assert.Contains(cause, editor.Complaints);
        await editor.Event("terminated");
        await editor.AssertStoreIsSound();
    }

    private async Task<Editor.Stop> StopInHello()
    {
        await editor.Launch(new { scenario = "hello", stopOnEntry = true });
        return await editor.Move("configurationDone");
    }
}
