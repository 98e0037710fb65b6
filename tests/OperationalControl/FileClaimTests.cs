using static BossActors.Tests.JobText;
using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary>A tape has one owner at a time.</summary>
public sealed class FileClaimTests
{
    private static readonly string Printing = $"{Idle}{TapePrint(2)}type S7 GO\nwait 2s\n";

    [Fact, Manual("III.I.7")]
    public async Task An_entry_has_the_symbiont_s_channel_while_it_works_and_is_then_free()
    {
        var during = await Empty().WithLines(2, 200).Run(Printing);
        var after = await Empty().WithLines(2, 200).Run($"{Printing}expect TAPEPRNT DONE");

        Assert.Equal(new TableWord(Unit: 2, Channel: 7), during.Entry(2));
        Assert.Equal(new TableWord(Unit: 2, Channel: 0), after.Entry(2));
    }

    [Fact, Manual("III.I.2.i")]
    public async Task A_job_that_wants_a_symbiont_s_entry_waits_and_gets_it_when_the_symbiont_is_done()
    {
        var bench = Empty().WithLines(2, 200).Program("JOB", Job(Card("WORK", 2, "SCRACH"), Put(2, "MINE")));

        var run = await bench.Run($"{Printing}type RS KILL 0 CALL JOB 2\nwait 30s\ntype GO\nwait 10s");

        Assert.Contains("WORK 02 ON 02 ERRONEOUS REQUEST", run.Messages);
        Assert.Equal(Decks.Numbered(200), run.Printed);
        Assert.Equal(["MINE"], run.Items("unit02"));
    }

    [Fact]
    public async Task A_job_that_goes_to_a_symbiont_s_unit_without_a_card_is_stopped()
    {
        var bench = Empty().WithLines(2, 200).Program("JOB", Job("", Put(2, "MINE")));

        var run = await bench.Run(
            $"{Printing}type RS KILL 0 CALL JOB 2\nexpect TAPEPRNT HAS UNIT 02\nexpect TAPEPRNT DONE"
        );

        Assert.Equal(Decks.Numbered(200), run.Printed);
    }

    [Fact, Manual("III.I.5.d")]
    public async Task Canonization_leaves_a_symbiont_s_entry_the_unit_that_has_its_reel()
    {
        var swapper = Job(DumpCard + Card("OUT", 2, "SCRACH") + Card("OUT", 3, "ALT", 2), Swap(2));
        var bench = With("SWAPPER", swapper).Program("JOB", Job("", Stop)).File("lines.txt", "THE REEL\n");

        var run = await bench.Run(
            $"""
            {Bench.Call("SWAPPER")}expect WHATS NEXT
            type GO
            wait 5s
            {TapePrint(3)}mount 2 lines.txt
            type RS KILL 0 CALL JOB 2
            expect IN USE
            type S7 GO
            wait 10s
            """
        );

        Assert.Equal(["THE REEL"], run.Printed);
    }

    [Theory, Manual("III.I.2.i")]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(19)]
    public async Task The_system_s_tapes_a_job_s_files_and_numbers_that_are_no_entry_are_refused(int file)
    {
        var job = Job(
            DumpCard + Card("OUT", 3, "OUTPUT") + Card("WORK", 4, "SCRACH"),
            $"{Put(4, "WORK")}; SLJ RERUN; {Stop}"
        );
        var bench = With("JOB", job).Deck(Decks.Numbered(12));

        var run = await bench.Run($"{Bench.Call("JOB")}expect RERUN POINT\n{CardTape(file)}type S5 GO\nwait 15s");

        Assert.Equal(["READY", "FILE REFUSED"], run.SaidBy("CARDTAPE"));
        Assert.Equal(0, run.Simulation.Machine.TallyOf(DeviceId.Reader).Count);
    }

    [Fact]
    public async Task A_second_symbiont_gets_an_entry_only_when_the_first_is_done()
    {
        var script =
            $"{Idle}{Load("TAPEPNCH", 6, 2)}{TapePrint(2)}type S7 GO\ntype S6 GO\nexpect FILE REFUSED and TAPEPRNT DONE\n";

        var run = await Empty().WithLines(2, 60).Run($"{script}type S6 GO\nexpect TAPEPNCH DONE");

        Assert.Equal(Decks.Numbered(60), run.Printed);
        Assert.Equal(Decks.Numbered(60), run.Punched);
    }

    [Fact]
    public async Task Killing_a_symbiont_in_the_middle_of_its_file_is_told()
    {
        var run = await Empty().WithLines(2, 200).Run($"{Printing}type RS KILL 7 CALL 0\nwait 10s");

        Assert.Equal("TAPEPRNT KILLED FILE 02 INCOMPLETE", run.Messages[^1]);
        Assert.Equal(0, run.Entry(2).Channel);
    }

    [Fact, Manual("III.I.3")]
    public async Task A_unit_that_a_job_is_using_cannot_be_taken_off_line()
    {
        var job = Job(Card("WORK", 3, "SCRACH"), $"{Put(3, "ONE")}; {Stop}; {Put(3, "TWO")}");

        var run = await With("JOB", job)
            .Run($"{Bench.Call("JOB")}wait 9s\ntype RS 03 OFF USE 09\nwait 6s\ntype GO\ntype G\nwait 9s");

        Assert.Contains("WORK 03 ON 03 ERRONEOUS REQUEST", run.Messages);
        Assert.Equal(["ONE", "TWO"], run.Items("unit03"));
    }

    [Fact, Manual("III.I.3")]
    public async Task A_saved_reel_follows_its_entry_to_the_substitute_unit()
    {
        var first = Job(Card("DATA", 3, "SCRACH") + Card("DATA", null, "SAVE", 3), Put(3, "SAVE"));
        var second = Job(Card("DATA", null, "ASSIGN", 3, 3) + Card("DATA", 3, "INPUT"), Get(3));

        var run = await With("FIRST", first)
            .Program("SECOND", second)
            .Run(
                $"{Bench.Call("FIRST")}expect WHATS NEXT\ntype RS 03 OFF USE 09\nexpect WHATS NEXT\ntype RS KILL 0 CALL SECOND 2\nwait 20s"
            );

        Assert.Contains("MOUNT DATA-01 ON 09", run.Messages);
        Assert.Contains("GOT SAVE", run.Messages);
    }
}
