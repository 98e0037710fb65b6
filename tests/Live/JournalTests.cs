namespace BossActors.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly Seat seat = new();

    private Scratch Scratch => seat.Scratch;

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task Decks_reels_faults_and_programs_brought_by_hand_replay_without_their_files_on_every_path()
    {
        var deck = Scratch.Write("in/my deck.txt", "MY OWN CARD");
        var program = Scratch.Write(
            "in/greet.utm",
            File.ReadAllText(Repository.Example("hello", "hello.utm"))
                .Replace("HELLO, WORLD", "GOOD MORNING", StringComparison.Ordinal)
        );
        var summary = await seat.Sit(
            $"""
            load {deck}
            mount 5 {deck} protected
            assemble {program}
            fault printer-error
            {Seat.Boot}checkpoint booted
            fault tape-read-error 0
            rs kill 0 call greet 2
            expect good morning
            expect whats next
            fault clock-failure
            expect CONTING.
            """
        );
        Directory.Delete(Scratch["in"], recursive: true);

        Assert.Equal("MY OWN CARD", Scratch.Lines("out/printer.txt")[^1]);
        Assert.Equal((1, 1), (summary.Devices["printer"].Errors, summary.Devices["tape0"].Errors));
        await seat.AssertRepeats(summary);
        Assert.Contains("START=", (await seat.Boss("dump", "last", "--at", "10s", "--core", "GREET")).Out);
        await seat.Boss("explain", "last");
        await seat.Boss("rerun", "last", "--from", "booted", "--out", Scratch["rerun"]);
        Assert.Equal(summary.Digest, Scratch.Summary("rerun").Digest);

        await seat.Boss("export", "last", "--out", Scratch["run.bossrun"]);
        await Scratch.Boss("import", Scratch["run.bossrun"], "--store", Scratch["other.db"]).Succeed();
        await Scratch.Boss("replay", "last", "--store", Scratch["other.db"], "--out", Scratch["imported"]).Succeed();
        Assert.Equal(summary.Digest, Scratch.Summary("imported").Digest);
    }

    [Fact]
    public async Task A_script_saved_half_way_gives_the_run_so_far_and_no_file_of_the_user_s_is_overwritten()
    {
        await seat.Sit(
            $"load {Scratch.Write("one.txt", "ONE")}\n{Seat.Boot}{Seat.CallHello}expect EOJ\nsave {Scratch["saved/mine.txt"]}\ntype C\nwait 5s"
        );
        File.Delete(Scratch["one.txt"]);
        await Scratch
            .Boss(
                "run",
                Repository.Example("hello"),
                "--no-record",
                "--out",
                Scratch["half"],
                "--set",
                $"operator.file={Scratch["saved/mine.txt"]}"
            )
            .Succeed();

        Assert.Equal("ONE", Scratch.Lines("half/printer.txt")[^1]);
        Assert.DoesNotContain("C", Scratch.Lines("half/typewriter.log"));
        Scratch.Write("kept/by-hand.txt", "KEEP");
        await Scratch
            .Boss("replay", "last", "--store", seat.Store, "--out", Scratch["kept"])
            .Fail(ExitCode.BadInput, "would be overwritten");
    }

    [Fact]
    public async Task Neither_the_speed_nor_the_debugger_changes_a_run()
    {
        const string Rest = "expect EOJ\nwait 2s";
        var plain = await seat.Sit(Seat.Boot + Seat.CallHello + Rest);
        var debugged = await seat.Sit(
            $"{Seat.Boot}{Seat.CallHello}break send\ncontinue\nstep 7\nstep back 20\nwatch card\nrun back\ngoto 3s\ndelete all\ngoto end\n{Rest}",
            speed: 50
        );

        Assert.Contains(seat.Said, said => said.StartsWith("Watchpoint 2", StringComparison.Ordinal));
        Assert.Equal(plain.Digest, debugged.Digest);
    }

    [Fact]
    public async Task Acting_in_the_past_starts_a_new_run_and_leaves_the_old_one_whole()
    {
        var child = await seat.Sit(
            $"{Seat.Boot}{Seat.CallHello}expect EOJ\ngoto start-HELLO\nload {Scratch.Write("late.txt", "LATE")}\nexpect EOJ"
        );

        using (var store = Store.Open(seat.Store, create: false))
        {
            var (parent, run) = RecordedRun.All(store).ToList() is [var first, var second] ? (first, second) : default;
            Assert.Equal((parent.Id, child.Run), (run.Started.Parent, run.Id));
            await seat.Boss("replay", parent.Id, "--out", Scratch["parent"]);
            Assert.Contains("printer.txt", (await seat.Boss("diff", parent.Id, run.Id)).Out);
        }

        Assert.Equal([.. Scratch.Lines("parent/printer.txt"), "LATE"], Scratch.Lines("out/printer.txt"));
        await seat.AssertRepeats(child);
    }

    [Fact]
    public async Task A_recorded_run_goes_on_from_any_instant_with_its_script_beside_the_operator()
    {
        await Scratch.Record(seat.Store, "list-deck");
        var printed = Scratch.Lines("out/printer.txt");
        Assert.Null(await seat.Sit("goto 20s\nstep back", maker => maker.Open("last")));

        var summary = await seat.Sit("goto 20s\nfault reader-jam\nexpect CHECK READER\nexpect TAPEPRNT DONE", maker =>
            maker.Open("last")
        );

        Assert.Equal(printed, Scratch.Lines("out/printer.txt"));
        await seat.AssertRepeats(summary, "list-deck");
    }

    [Fact]
    public async Task Taking_over_leaves_the_rest_of_the_script_undone()
    {
        var summary = await seat.Sit("wait 1s\ntakeover\nwait 1m", maker =>
            maker.Start(Examples.Source("hello"), followScript: true)
        );

        Assert.Equal(["WHATS NEXT"], seat.Said);
        await seat.AssertRepeats(summary);
    }

    [Fact]
    public async Task A_session_whose_process_is_killed_is_resumed_up_to_the_last_thing_done()
    {
        using (var process = Scratch.Start("console", "hello", "--store", seat.Store, "--speed", "max"))
        {
            await process.StandardInput.WriteLineAsync($"{Seat.Boot}{Seat.CallHello}expect EOJ\nfault punch-jam");
            while (
                await process.StandardOutput.ReadLineAsync() is { } line
                && !line.StartsWith("The fault waits", StringComparison.Ordinal)
            )
                Assert.False(process.HasExited);
            process.Kill();
            await process.WaitForExitAsync();
        }

        await seat.Boss("resume", "last", "--out", Scratch["resumed"]);
        Assert.Contains("EOJ HELLO", Scratch.Lines("resumed/typewriter.log"));
        await seat.Boss("replay", "last", "--out", Scratch["again"]);
        Recordings.AssertSameFiles(Scratch["resumed"], Scratch["again"]);
    }

    [Fact]
    public async Task A_script_s_timed_lines_happen_beside_it_and_the_run_waits_for_them()
    {
        await Scratch
            .Run(
                Scratch.Write(
                    "timed.conf",
                    "operator = \"\"\"at 20s type C\nat 1s press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\nat 30s checkpoint last\"\"\""
                )
            )
            .Succeed();

        Assert.Contains("C", Scratch.Lines("out/typewriter.log"));
        Assert.Equal(30, Scratch.Summary().SimulatedSeconds, 2);
    }

    [Theory]
    [InlineData("at 5s", "'at' takes a time, and then")]
    [InlineData("at 5s wait 1s", "any line but expect, wait or at")]
    [InlineData("at soon end", "'soon' is not a time")]
    [InlineData("end now", "takes nothing after it")]
    [InlineData("fault reader-jamm", "did you mean 'reader-jam'")]
    [InlineData("fault tape-fault", "takes the number of a tape unit")]
    [InlineData("fault punch-jam 3", "takes nothing after it")]
    [InlineData("fault processor-error 21", "an indicator of manual VI.B")]
    [InlineData("assemble none.utm", "no such file")]
    public Task A_bad_line_of_a_script_is_refused_with_its_cause(string line, string cause) =>
        Scratch.Run(Scratch.Write("bad.conf", $"operator = \"{line}\"")).Fail(ExitCode.BadInput, "bad.conf:1", cause);
}
