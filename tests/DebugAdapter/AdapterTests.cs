using System.Text.Json.Nodes;

namespace BossActors.Tests;

public sealed class AdapterTests : IDisposable
{
    private readonly Editor editor = new();
    private readonly string scenario;

    public AdapterTests() => scenario = Nest.WriteIn(editor.Scratch);

    private object NestFile => new { path = editor.Scratch["nest/nest.utm"] };

    public void Dispose() => editor.Dispose();

    [Fact]
    public async Task It_stops_at_a_line_steps_both_ways_and_runs_to_the_end()
    {
        await editor.Launch(new { scenario });
        var set = await editor.SetLines(NestFile, new { line = Nest.Line("call outer"), condition = "X1 == 2" });

        var stop = await editor.Move("configurationDone");
        Assert.Equal(("breakpoint", Nest.Line("call outer")), (stop.Reason, stop.Line));
        Assert.Equal((int)set[0]["id"], (int)stop.Body["hitBreakpointIds"][0]);
        Assert.Equal(editor.Scratch["nest/nest.utm"], (string)stop.Frames[0]["source"]["path"]);
        (string Request, string Line)[] steps =
        [
            ("stepIn", "in outer"),
            ("next", "call inner"),
            ("next", "leave outer"),
            ("stepBack", "leave inner"),
            ("stepOut", "leave outer"),
            ("reverseContinue", "call outer"),
        ];
        foreach (var (request, line) in steps)
            Assert.Equal(Nest.Line(line), (await editor.Move(request, stop.Thread)).Line);
        Assert.Equal("goto", (await editor.Move("reverseContinue")).Reason);
        await editor.SetLines(NestFile);
        await editor.Ask("continue");

        Assert.Equal(0, (int)(await editor.Event("exited"))["exitCode"]);
        await editor.Event("terminated");
        await editor.Ask("disconnect");
        Assert.Equal(ExitCode.Done, await editor.Exit);
        Assert.Contains(editor.Heard, message => Typed(message).Contains("EOJ NEST", StringComparison.Ordinal));
        var step = editor.Heard.FindIndex(message => (string)message["command"] == "stepIn");
        Assert.Equal(1, editor.Heard.Take(step).Count(message => (string)message["event"] == "stopped"));
        await editor.AssertStoreIsSound();

        static string Typed(JsonNode message) =>
            (string)message["event"] == "output" && (string)message["body"]["category"] == "stdout"
                ? (string)message["body"]["output"]
                : "";
    }

    [Fact]
    public async Task Breakpoints_are_moved_to_code_or_refused_with_the_cause()
    {
        await editor.Launch(new { scenario });

        var set = await editor.SetLines(
            NestFile,
            new { line = 1 },
            new { line = 999 },
            new { line = 6, condition = "TOTL" }
        );
        var other = await editor.SetLines(new { path = editor.Scratch.Write("other.utm", "") }, new { line = 1 });
        var namesake = await editor.SetLines(new { path = editor.Scratch.Write("nest.utm", " END") }, new { line = 1 });

        Assert.Equal((true, Nest.Line("START   LX")), ((bool)set[0]["verified"], (int)set[0]["line"]));
        AssertRefused(set[1], "no instruction at or after line 999");
        AssertRefused(set[2], "did you mean 'TOTAL'");
        AssertRefused(other[0], "no program of this run");
        AssertRefused(namesake[0], "other text");

        static void AssertRefused(JsonNode breakpoint, string cause)
        {
            Assert.False((bool)breakpoint["verified"]);
            Assert.Contains(cause, (string)breakpoint["message"]);
        }
    }

    [Fact]
    public async Task Variables_and_formulas_show_the_registers_and_the_labelled_words()
    {
        await editor.Launch(new { scenario });
        await editor.SetLines(NestFile, new { line = Nest.Line("store total"), condition = "ITEM == 3" });
        var stop = await editor.Move("configurationDone");

        var scopes = await editor.Scopes(stop.Frames[0]);
        var registers = await editor.Variables(scopes[0]);
        var words = await editor.Variables(scopes[1]);
        var table = await editor.Variables((int)words["TABLE"]["variablesReference"]);

        Assert.Equal(
            [Nest.Line("store total"), Nest.Line("call inner"), Nest.Line("call outer")],
            stop.Frames.Select(frame => (int)frame["line"])
        );
        Assert.StartsWith("6  +00000006", (string)registers["AR8"]["value"]);
        Assert.Equal("3 (03)", (string)registers["X1"]["value"]);
        Assert.Equal("OUTER INNER ITEM TOTAL POINTER PRICE NAME TABLE SECOND SPARE", string.Join(' ', words.Keys));
        Assert.StartsWith(":250 ", (string)words["PRICE"]["value"]);
        Assert.EndsWith("'NEST'", (string)words["NAME"]["value"]);
        Assert.Equal(["+0", "+1", "+2"], table.Keys);
        Assert.StartsWith("3 ", await editor.Evaluate((string)words["TOTAL"]["evaluateName"], "watch"));
        Assert.Equal("true", await editor.Evaluate("ar8 == total + item", "hover", stop.Frames[0]));
        Assert.Contains(
            "not a register",
            await editor.Refusal("evaluate", new { expression = "step", context = "hover" })
        );
        await editor.Move("stepIn", stop.Thread);
        Assert.Contains("at this stop", await editor.Refusal("variables", new { variablesReference = scopes[0] }));
    }

    [Theory]
    [InlineData(1, "TOTAL", "write", "stored", "stored")]
    [InlineData(1, "TOTAL", "read", "read", "read")]
    [InlineData(1, "TOTAL", "readWrite", "read", "stored")]
    [InlineData(0, "X1", "write", "changed", "changed")]
    public async Task A_data_breakpoint_stops_after_each_access_of_its_kind(
        int scope,
        string name,
        string accessType,
        string first,
        string second
    )
    {
        await editor.Launch(new { scenario, stopOnEntry = true });
        var entry = await editor.Move("configurationDone");
        var variablesReference = (await editor.Scopes(entry.Frames[0]))[scope];
        var dataId = (string)(await editor.Ask("dataBreakpointInfo", new { variablesReference, name }))["dataId"];
        await editor.Ask("setDataBreakpoints", new { breakpoints = new[] { new { dataId, accessType } } });

        Editor.Stop[] stops =
        [
            await editor.Move("continue"),
            await editor.Move("continue"),
            await editor.Move("reverseContinue"),
        ];

        Assert.Equal(("entry", Nest.Line("START   LX")), (entry.Reason, entry.Line));
        Assert.All(stops, stop => Assert.Equal("data breakpoint", stop.Reason));
        Assert.Contains($"NEST {first} ", stops[0].Description);
        Assert.Contains($"NEST {second} ", stops[1].Description);
        Assert.Equal((stops[0].Description, stops[0].Line), (stops[2].Description, stops[2].Line));
        var none = (await editor.Ask("dataBreakpointInfo", new { name = "nowhere" })).AsObject();
        Assert.True(none.TryGetPropertyValue("dataId", out var id) && id is null);
    }

    [Fact]
    public async Task Programs_are_threads_and_the_debug_console_takes_console_lines()
    {
        await editor.Launch(new { scenario = "lost-update", stopOnEntry = true });
        await editor.Move("configurationDone");
        Assert.Contains("will be held", await editor.Evaluate("hold printer", "repl"));
        var set = await editor.Ask(
            "setFunctionBreakpoints",
            new { breakpoints = new[] { new { name = "teller:store" } } }
        );
        await editor.Move("continue");
        await editor.Evaluate("delete all\ndeliver printer\nbreak bonus.utm:18\ncontinue", "repl");
        await editor.Event("continued");
        var stop = await editor.Stopped();

        var threads = (await editor.Ask("threads"))["threads"].AsArray();
        Assert.Equal((int)set["breakpoints"][0]["id"], (int)(await editor.Event("breakpoint"))["breakpoint"]["id"]);
        Assert.Equal(
            ["BOSS", "TELLER (interrupted by BONUS)", "BONUS"],
            threads.Select(thread => (string)thread["name"])
        );
        Assert.Equal(
            [("bonus.utm", 18), ("teller.utm", 14)],
            stop.Frames.Select(frame => ((string)frame["source"]["name"], (int)frame["line"]))
        );
        Assert.StartsWith(":1005 ", await editor.Evaluate("AR8", "repl", stop.Frames[0]));
        Assert.StartsWith(":1100 ", await editor.Evaluate("AR8", "watch", stop.Frames[1]));
        Assert.Contains(
            "no breakpoint 9",
            await editor.Refusal("evaluate", new { expression = "delete 9", context = "repl" })
        );
        Assert.Equal(14, (await editor.Move("next", (int)threads[1]["id"])).Line);

        // The balance is now wrong, so the script fails. The run stays, to be looked into.
        Assert.Equal("exception", (await editor.Move("continue")).Reason);
        await editor.Ask("continue");
        Assert.Equal(ExitCode.RunFailed, (int)(await editor.Event("exited"))["exitCode"]);
    }

    [Theory]
    [InlineData("list-deck", "cardtape.utm", "CARD    SLJ  CDRQ")]
    [InlineData("tasks", "tasks.utm", "TLOCK")]
    public async Task A_source_that_is_in_no_file_comes_by_reference(string example, string name, string text)
    {
        await editor.Launch(new { scenario = example });
        var source = (await editor.Ask("loadedSources"))["sources"]
            .AsArray()
            .Single(each => (string)each["name"] == name);
        var content = (string)
            (await editor.Ask("source", new { sourceReference = (int)source["sourceReference"] }))["content"];
        var line =
            1
            + Array.FindIndex(content.Split('\n'), each =>
                each.Contains(text, StringComparison.Ordinal) && each.Contains("SLJ ", StringComparison.Ordinal)
            );
        await editor.SetLines(source, new { line });

        var stop = await editor.Move("configurationDone");

        Assert.Equal(line, stop.Line);
        Assert.Equal(source.ToJsonString(), stop.Frames[0]["source"].ToJsonString());
    }

    [Fact]
    public async Task It_counts_and_writes_paths_as_the_client_does()
    {
        var program = editor.Scratch.Write("50% #1 é/nest.utm", Nest.Source);
        var uri = $"{new Uri(editor.Scratch.Folder).AbsoluteUri}/50%25%20%231%20%C3%A9/nest.utm";
        await editor.Launch(
            new { program },
            new
            {
                linesStartAt1 = false,
                columnsStartAt1 = false,
                pathFormat = "uri",
            }
        );
        var line = Nest.Line("store total") - 1;

        var set = await editor.SetLines(new { path = uri }, new { line });
        var top = (await editor.Move("configurationDone")).Frames[0];

        Assert.Equal(line, (int)set[0]["line"]);
        Assert.Equal((line, 0, uri), ((int)top["line"], (int)top["column"], (string)top["source"]["path"]));
        Assert.Contains("INNER+3", (string)top["name"]);
    }

    [Fact]
    public async Task A_recorded_run_is_debugged_with_a_copy_of_its_source_and_is_not_changed()
    {
        await editor.Scratch.Run(scenario, "--store", editor.Store).Succeed();
        Directory.Move(editor.Scratch["nest"], editor.Scratch["moved"]);
        var path = editor.Scratch["moved/nest.utm"];
        await editor.Launch(new { run = "last" });

        Assert.Equal("end", (await editor.Move("configurationDone")).Reason);
        await editor.SetLines(new { path }, new { line = Nest.Line("store total") });
        var stop = await editor.Move("reverseContinue");

        Assert.Equal(path, (string)stop.Frames[0]["source"]["path"]);
        Assert.StartsWith("3 ", await editor.Evaluate("ITEM", "hover", stop.Frames[0]));
        await editor.Ask("disconnect");
        using var store = Store.Open(editor.Store, create: false);
        Assert.Single(store.RunIds());
    }

    [Fact]
    public async Task An_exported_run_opens_with_no_store()
    {
        var run = Path.Combine(Repository.Root, "tests", "Recording", "Fixtures", "format-1.bossrun");
        await editor.Launch(new { run, stopOnEntry = true });

        var stop = await editor.Move("configurationDone");

        Assert.Equal("entry", stop.Reason);
        Assert.Contains("HELLO:START", (string)stop.Frames[0]["name"]);
        Assert.False(File.Exists(editor.Store));
    }

    [Fact]
    public async Task A_run_can_be_paused_and_terminated_and_can_stay_at_its_end()
    {
        await editor.Launch(
            new
            {
                scenario,
                stopAtEnd = true,
                set = new[] { "typewriter.characters-per-second=100" },
            }
        );
        Assert.Equal("end", (await editor.Move("configurationDone")).Reason);
        await editor.Evaluate("takeover", "repl");
        await editor.Ask("continue");

        Assert.Equal("pause", (await editor.Move("pause")).Reason);
        await editor.Ask("terminate");
        await editor.Event("terminated");
        Assert.Equal("the run has ended", await editor.Refusal("stepBack"));
        await editor.AssertStoreIsSound();
    }

    [Fact]
    public async Task A_launch_without_debugging_stops_nowhere()
    {
        await editor.Launch(
            new
            {
                scenario,
                noDebug = true,
                stopOnEntry = true,
            }
        );
        var set = await editor.SetLines(NestFile, new { line = Nest.Line("store total") });

        await editor.Ask("configurationDone");

        await editor.Event("terminated");
        Assert.False((bool)set[0]["verified"]);
        Assert.DoesNotContain(editor.Heard, message => (string)message["event"] == "stopped");
    }

    [Fact]
    public async Task A_program_that_never_ends_stops_where_the_machine_comes_to_rest()
    {
        await editor.Launch(new { program = editor.Scratch.Write("stuck.utm", " USE 3\nSTART NOP\n J $\n END START") });

        var stop = await editor.Move("configurationDone");

        Assert.Equal(("exception", 3), (stop.Reason, stop.Line));
        Assert.Contains("come to rest during 'expect WHATS NEXT'", stop.Description);
    }

    [Theory]
    [InlineData("lessons/lost-update", "bonus.utm", true, "teller.utm")]
    [InlineData("lessons/lost-update", "mended/teller.utm", true, "bonus.utm")]
    [InlineData("lessons/lost-update", "bonus.utm", false, null)]
    [InlineData("hello", "hello.utm", false, null)]
    public async Task A_program_is_run_by_the_scenario_that_names_it_or_else_by_itself(
        string example,
        string file,
        bool hasScenario,
        string other
    )
    {
        foreach (
            var (path, content) in Examples
                .Files(example)
                .Where(each => hasScenario || !each.Path.EndsWith(".conf", StringComparison.Ordinal))
        )
            editor.Scratch.Write($"copy/{path}", System.Text.Encoding.UTF8.GetString(content));
        var program = editor.Scratch[$"copy/{file}"];
        await editor.Launch(new { program, stopOnEntry = true });

        var stop = await editor.Move("configurationDone");

        var own = (await editor.Ask("loadedSources"))["sources"].AsArray().Where(source => source["path"] is not null);
        Assert.Equal(("entry", program), (stop.Reason, (string)stop.Frames[0]["source"]["path"]));
        Assert.Equal(
            other,
            own.Select(source => (string)source["name"]).SingleOrDefault(name => name != Path.GetFileName(file))
        );
    }
}
