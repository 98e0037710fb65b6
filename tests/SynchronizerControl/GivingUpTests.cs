using static BossActors.Tests.JobText;
using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary>RT ends one function, and nobody goes on as if that function had worked.</summary>
public sealed class GivingUpTests
{
    private static string BadBlock(int unit, int nth) =>
        $"faults = [{{ kind = tape-read-error, unit = {unit}, nth = {nth}, times = 9999 }}]";

    [Theory, Manual("IV.A.4.c", "IV.A.5.c")]
    [InlineData("RT")]
    [InlineData("RT 03")]
    public async Task Giving_up_a_read_spares_another_program_s_write(string typeIn)
    {
        var job = Job(DumpCard + Card("OUT", 4, "OUTPUT"), $"{Stop}; {Swap(4)}; {Put(4, "KEPT")}; {Close(4)}");
        var bench = With("JOB", job).WithLines(3, 5).Set(BadBlock(3, 1)).Set("attendant.handling-time = 40s");

        var run = await bench.Run(
            $"""
            {Bench.Call("JOB")}{TapePrint(3)}type G
            expect 04 NOT READY
            type S7 GO
            expect 03 READ ERROR
            type {typeIn}
            expect EOJ JOB
            """
        );

        Assert.Equal(["KEPT"], run.Items("OUT-02"));
        Assert.Equal(["03 GIVEN UP FILE 03 INCOMPLETE"], run.Messages.Where(line => line.Contains("GIVEN UP")));
    }

    [Fact]
    public async Task A_unit_that_is_not_in_trouble_cannot_be_given_up()
    {
        var bench = With("JOB", Job("", Get(3))).WithLines(3, 5).Set(BadBlock(3, 1));

        var run = await bench.Run($"{Bench.Call("JOB")}expect 03 READ ERROR\ntype RT 04\nwait 5s");

        Assert.Equal(["03 READ ERROR", "RT 04 YY"], run.Said());
    }

    [Fact, Manual("IV.A.4.c")]
    public async Task A_principal_program_is_stopped_before_it_can_use_a_block_that_it_never_got()
    {
        var bench = With("JOB", Job(Card("IN", 3, "SCRACH"), Get(3))).WithLines(3, 5).Set(BadBlock(3, 1));

        var run = await bench.Run($"{Bench.Call("JOB")}expect 03 READ ERROR\ntype RT\nwait 20s");

        Assert.Equal("03 GIVEN UP IN-01 INCOMPLETE", run.Said()[1]);
        Assert.StartsWith("JOB STOPPED AT", run.Said()[^1]);
    }

    [Theory, Manual("II.5")]
    [InlineData("TAPEPRNT", 7)]
    [InlineData("TAPEPNCH", 6)]
    public async Task An_output_symbiont_does_not_call_a_broken_file_done(string name, int channel)
    {
        var bench = Empty().WithLines(2, 25).Set(BadBlock(2, 3));

        var run = await bench.Run(
            $"{Idle}{Load(name, channel, 2)}type S{channel} GO\nexpect 02 READ ERROR\ntype RT\nwait 30s"
        );

        Assert.Equal(["READY", "INCOMPLETE"], run.SaidBy(name));
        Assert.Equal(Decks.Numbered(20), run.Printed.Concat(run.Punched));
    }

    [Fact, Manual("IV.A.5.c")]
    public async Task Cardtape_keeps_a_block_that_was_given_up_and_writes_it_again()
    {
        var bench = WithCards(35).Set("faults = [{ kind = tape-fault, unit = 2, nth = 2 }]\nattendant.enabled = off");

        var run = await bench.Run(
            $"{Idle}{CardTape(2)}type S5 GO\nexpect 02 FAULT\ntype RT\nwait 9s\nready 2\ntype S5 GO\nwait 30s"
        );

        Assert.Equal(["READY", "CHECK TAPE", "DONE 0035"], run.SaidBy("CARDTAPE"));
        Assert.Equal(Decks.Numbered(35), run.Items("unit02"));
    }

    [Fact]
    public async Task A_reel_that_is_changed_under_a_symbiont_makes_its_file_incomplete()
    {
        var run = await WithCards(200).Run($"{Idle}{CardTape(2)}type S5 GO\nwait 5s\nmount 2 blank\nwait 40s");

        Assert.Contains("02 REEL CHANGED FILE 02 INCOMPLETE", run.Messages);
        Assert.Equal(["READY", "INCOMPLETE"], run.SaidBy("CARDTAPE"));
    }

    [Fact]
    public async Task A_rerun_point_that_was_given_up_is_not_counted()
    {
        var bench = With("JOB", Job(DumpCard, "SLJ RERUN; SLJ RERUN"))
            .Set("faults = [{ kind = tape-fault, unit = 1, nth = 2 }]\nattendant.enabled = off");

        var run = await bench.Run(
            $"""
            {Bench.Call("JOB")}expect 01 FAULT
            type RT
            wait 8s
            ready 1
            wait 10s
            type RS RERUN
            wait 20s
            """
        );

        Assert.Equal(["01 FAULT", "01 GIVEN UP", "RERUN POINT 1 NOT WRITTEN"], run.Said()[..3]);
        Assert.Equal(["RERUN POINT 1 ON 01", "EOJ JOB", "WHATS NEXT", "JOB RERUN FROM POINT 1"], run.Said()[^6..^2]);
    }

    [Fact, Manual("III.A")]
    public async Task A_principal_program_that_could_not_be_dumped_keeps_its_core()
    {
        var bench = With("JOB", Job(DumpCard, $"{Stop}; {Say("WHOLE")}"))
            .Set("faults = [{ kind = tape-fault, unit = 1, nth = 2 }]\nattendant.enabled = off");

        var run = await bench.Run(
            $"{Bench.Call("JOB")}type RS KILL 0 CALL CARDTAPE 5\nexpect 01 FAULT\ntype RT\nwait 8s\ntype GO\ntype G\nwait 9s"
        );

        Assert.Equal(
            ["01 FAULT", "01 GIVEN UP", "JOB NOT DUMPED", "WHATS NEXT", "WHOLE", "EOJ JOB", "WHATS NEXT"],
            run.Said()
        );
    }

    [Fact, Manual("III.A")]
    public async Task A_principal_program_that_could_not_be_read_back_waits_for_another_try()
    {
        var bench = With("JOB", Job(DumpCard, $"{Stop}; {Say("WHOLE")}")).Set("attendant.enabled = off");

        var run = await bench.Run(
            $"""
            {Bench.Call("JOB")}type RS KILL 0 CALL CARDTAPE 5
            expect DEFINE FILE
            fault tape-fault 1
            type RS 2
            expect 01 FAULT
            type RT
            expect JOB NOT RESTORED
            ready 1
            type GO
            expect CARDTAPE READY
            type G
            expect EOJ JOB
            """
        );

        Assert.Contains("WHOLE", run.Messages);
    }

    [Fact, Manual("III.C.4")]
    public async Task A_program_with_a_block_missing_is_never_started()
    {
        var bench = With("JOB", Job("$ HOLD 0,0\n", Say("STARTED"))).Set("attendant.enabled = off");

        var run = await bench.Run(
            $"""
            {Bench.Boot}type LI TPSWICH
            type RS KILL 0 CALL JOB 2
            expect ANY UNITS OFF OR ON
            fault tape-fault 0
            type GO
            expect 00 FAULT
            type RT
            wait 20s
            """
        );

        Assert.Equal(["00 GIVEN UP", "JOB NOT LOADED", "WHATS NEXT"], run.Said()[^3..]);
    }

    [Fact, Manual("III.H.1.c")]
    public async Task A_symbiont_that_is_stuck_on_a_tape_can_be_killed()
    {
        var bench = Empty().Set("attendant.enabled = off");

        var run = await bench.Run(
            $"{Idle}{TapePrint(2)}type S7 GO\nexpect 02 NO MORE TAPE\ntype RS KILL 7 CALL 0\nwait 20s\ntype S7 GO\nwait 5s"
        );

        Assert.Equal("S7 GO YY", run.Messages[^1]);
    }

    [Fact, Manual("III.E.5")]
    public async Task A_symbiont_can_be_called_while_the_job_waits_for_a_reel()
    {
        var job = Job(DumpCard + Card("IN", 2, "INPUT"), Get(2));
        var bench = With("JOB", job).File("in.txt", "LATE\n").Set("attendant.enabled = off");

        var run = await bench.Run(
            $"{Bench.Call("JOB")}expect 02 NOT READY\n{TapePrint(5)}mount 2 in.txt\nexpect EOJ JOB"
        );

        Assert.Contains("GOT LATE", run.Messages);
    }
}
