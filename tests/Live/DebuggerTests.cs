using System.Text.RegularExpressions;

namespace BossActors.Tests;

public sealed class DebuggerTests : IDisposable
{
    private const string Hello = Seat.Boot + Seat.CallHello;
    private readonly Seat seat = new();

    private List<string> Stops => seat.Stops;

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task Stepping_back_passes_through_the_same_states_as_stepping_forward()
    {
        const int Steps = 40;
        await seat.Sit(
            $"{Hello}break hello:copy+4\ncontinue\ndelete 1\n{Repeat("registers\nstep\n")}{Repeat("step back\nregisters\n")}step {Steps}\nstep back {Steps}"
        );

        var states = seat.Said.FindAll(said => said.StartsWith("CC ", StringComparison.Ordinal));
        Assert.Equal(Steps, states.Distinct().Count());
        Assert.Equal(states[..Steps], Enumerable.Reverse(states[Steps..]));
        var line =
            1
            + Array.FindIndex(File.ReadAllLines(Repository.Example("hello", "hello.utm")), text =>
                text.Trim() == "JL   COPY"
            );
        Assert.Contains($"hello.utm:{line}: JL   COPY", Stops[0]);
        Assert.Equal(Seat.InstantOf(Stops[Steps]), Seat.InstantOf(Stops[^2]));
        Assert.Equal(Seat.InstantOf(Stops[0]), Seat.InstantOf(Stops[^1]));

        static string Repeat(string lines) => string.Concat(Enumerable.Repeat(lines, Steps));
    }

    [Theory]
    [InlineData("break send", "SEND    LA")]
    [InlineData("break PRRQ", "SLJ  PRRQ")]
    [InlineData("watch line", "the word changed from")]
    [InlineData("watch change line+1", "the word changed from")]
    [InlineData("watch read line..line+31", "printer channel read")]
    [InlineData("watch read prvf", "BOSS PRVF read PRVF for SLJ PRVF")]
    [InlineData("watch access card", "HELLO read CARD with LX 1,CARD")]
    [InlineData("watch card", "BOSS CDRQ stored CARD for SLJ CDRQ (hello.utm:16)")]
    [InlineData("watch x2 if x2 == &line", "HELLO changed X2 with LX 2,(LINE)")]
    [InlineData("break hello.utm:23 if x2 == &line + 8", "SA   15,3,2")]
    [InlineData("break on request printer", "HELLO asks the printer dispatcher")]
    [InlineData("break on interrupt printer", "the printer interrupt is taken")]
    [InlineData("break on message hello", "HELLO, WORLD")]
    public async Task Running_back_finds_the_stops_that_running_forward_made(string breakpoint, string second)
    {
        await seat.Sit($"{Hello}{breakpoint}\ncontinue\ncontinue\ncontinue\nrun back\nrun back\nrun back\ncontinue");

        var instants = Stops.ConvertAll(Seat.InstantOf);
        Assert.Contains(second, Stops[1]);
        Assert.Equal(3, instants.Distinct().Count());
        Assert.Equal([instants[1], instants[0], instants[1]], instants[3..]);
        Assert.Contains("error: no breakpoint was reached before this", seat.Said);
    }

    [Fact]
    public async Task Breakpoints_follow_a_symbiont_to_where_it_is_loaded_and_see_the_supervisor_s_events()
    {
        string[] stops = ["on job start-setup", "on release", "on reentry", "on error tape2", "tapeprnt:copy"];
        await seat.Sit(
            $"fault tape-write-error 2\n{string.Concat(stops.Select(stop => $"break {stop}\ncontinue\ndelete all\n"))}",
            maker => maker.Start(Examples.Source("list-deck"), followScript: true)
        );

        Assert.Collection(
            Stops,
            stop => Assert.Contains("start-SETUP", stop),
            stop => Assert.Contains("CARDTAPE releases", stop),
            stop => Assert.Contains("CARDTAPE is re-entered", stop),
            stop => Assert.Contains("tape2 reports DataError", stop),
            stop => Assert.Matches(@"7\d{4} TAPEPRNT:COPY ", stop)
        );
    }

    [Fact]
    public async Task Bad_lines_are_explained_and_the_session_goes_on()
    {
        (string Line, string Cause)[] bad =
        [
            ("type go", "the processor is halted"),
            ("contineu", "did you mean 'continue'"),
            ("press lod", "did you mean 'LOAD'"),
            ("break nowhere", "not an octal address"),
            ("break on lunch", "not one of the events"),
            ("step 0", "not a number from 1"),
            ("step back", "no earlier instruction"),
            ("speed fast", "not a speed"),
            ("delete 4", "no breakpoint 4"),
            ("goto noon", "not a time"),
            ("branch", "the present already"),
            ("watch", "write watch PLACE"),
            ("examine 200000", "outside core"),
            ("keys a", "halted"),
            ("mount 3 reel none-01", "no reel has the sticker"),
            ("load missing.txt", "no such file"),
            ("type é", "the typewriter has no"),
            ($"save {seat.Scratch.Write("mine.txt", "KEEP")}", "would overwrite"),
        ];
        await seat.Sit($"{string.Join('\n', bad.Select(each => each.Line))}\n{Seat.Boot}expect nothing\nstatus");

        Assert.All(bad, (each, i) => Assert.Matches($"^error: .*{each.Cause}", seat.Said[i]));
        Assert.Equal("WHATS NEXT", seat.Said[bad.Length]);
        Assert.StartsWith("error: the machine came to rest during 'expect nothing'", seat.Said[^1]);
        Assert.Equal(["KEEP"], seat.Scratch.Lines("mine.txt"));
    }

    [Theory]
    [InlineData("list-deck", "TAPEPRNT DONE")]
    [InlineData("night-shift", "EOJ AUDIT")]
    [InlineData("tasks", "TASKS DONE")]
    public async Task Doing_only_what_the_hints_say_runs_an_example_to_its_end(string example, string last)
    {
        using var store = Store.Open(seat.Store, create: true);
        var clock = TestClock.Stopped;
        var factory = new SessionFactory(store, seat.Scratch["out"], Speed: 1, Piped: false, default) { Clock = clock };
        await using var session = await factory.Start(Examples.Source(example), followScript: false);
        var running = session.Run();
        for (var seconds = 0; await session.Look(() => Task.FromResult(HintUntilTheEnd())) is { } hint; seconds++)
        {
            Assert.True(seconds < 3600, hint.Text);
            if (hint.Text.Split(' ')[0] is "Boot" or "Next")
                Assert.Null(await session.Submit(hint.Lines[0]));

            // Any line makes the run catch up with the clock.
            clock.Advance(TimeSpan.FromSeconds(1));
            await session.Submit("status");
        }

        await session.Submit("quit");
        Assert.NotEqual(0, (await running).Devices["printer"].Count);

        Hint HintUntilTheEnd() =>
            session.Travel.Logbook.Lines.Any(line => line.Text.Contains(last, StringComparison.Ordinal))
                ? null
                : Hints.For(session);
    }

    [Fact]
    public async Task Running_with_nothing_loaded_gets_a_hint_to_boot_again()
    {
        await seat.Sit($"run\nwait 10ms\nstatus\n{Seat.Boot}");

        Assert.EndsWith("Boot again.\n  press CLEAR REWIND LOAD RUN", seat.Said[0]);
        Assert.Equal("WHATS NEXT", seat.Said[^1]);
    }

    [Fact]
    public async Task With_no_attendant_the_hint_changes_the_reels_that_BOSS_asks_for()
    {
        await seat.Sit(
            $"{Seat.Boot}rs kill 0 call update 2\nexpect IN USE\nstatus\nmount 2 reel MASTER-01\nstatus",
            maker => maker.Start(Examples.Source("payroll").With(["attendant.enabled=off"]), followScript: false)
        );

        var statuses = seat.Said.FindAll(said => said.StartsWith("Run ", StringComparison.Ordinal));
        Assert.Contains("MOUNT MASTER-01 ON 02", seat.Said);
        Assert.Equal(
            [true, false],
            statuses.Select(status => status.Contains("  mount 2 reel MASTER-01", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task The_hint_offers_each_symbiont_on_the_channel_of_its_device()
    {
        await seat.Sit($"{Seat.Boot}{Seat.CallHello}expect WHATS NEXT\nwait 1s\nstatus");

        Assert.All(["CARDTAPE 5", "TAPEPNCH 6", "TAPEPRNT 7"], call =>
            Assert.Contains($"type RS KILL 0 CALL {call}", seat.Said[^1])
        );
    }

    [Fact]
    public async Task The_debugger_s_page_shows_what_its_lines_say()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "debugger.md")).ReplaceLineEndings("\n");
        var blocks = Regex.Match(page, "```console\n(.*?)\n```\n\n```text\n(.*?)\n```", RegexOptions.Singleline).Groups;
        var shown = string.Join("(?s:.*)", blocks[2].Value.Split('\n').Select(Regex.Escape));

        await seat.Follow("lost-update", $"wait 1s\n{blocks[1].Value}");

        Assert.Matches(shown, string.Join('\n', seat.Said));
        Assert.Equal(Stops[1], Stops[^1]);
    }

    [Fact]
    public async Task The_manual_s_first_sitting_stops_at_the_first_card()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "console.md")).ReplaceLineEndings("\n");
        var lines = Regex.Match(page, "```console\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        var summary = await seat.Sit($"{lines}continue\nrun back\ndelete all\ncontinue\nexpect DONE", maker =>
            maker.Start(Examples.Source("list-deck"), followScript: false)
        );

        Assert.Contains("the reader interrupt is taken", Stops[0]);
        Assert.Equal(Stops[0], Stops[2]);
        Assert.Equal(
            File.ReadAllLines(Repository.Example("list-deck", "deck.txt")).Length,
            summary.Devices["reader"].Count
        );
    }
}
