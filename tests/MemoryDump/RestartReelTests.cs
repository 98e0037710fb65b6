using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>A restarted job has the reels, positions and modes that it had at the point, or is refused.</summary>
public sealed class RestartReelTests
{
    private const string Point = "SLJ RERUN",
        Rewind2 = "LA 8,(2*04000000+02100000); SLJ RTRQ; NOP; SLJ RTVF; J $-1";

    private static readonly string Call = Bench.Call("JOB");

    private static IEnumerable<string> Got(BenchRun run) =>
        run.Messages.Where(line => line.StartsWith("GOT ", StringComparison.Ordinal));

    [Fact, Manual("III.I.2.d")]
    public async Task A_reel_that_is_put_up_for_an_older_message_is_never_read_as_the_first()
    {
        var job = Job(DumpCard + Card("IN", 2, "INPUT"), $"{Point}; {Get(2)}; {Swap(2)}; {Stop}");
        for (var wait = 4000; wait <= 9000; wait += 500)
        {
            var bench = With("JOB", job).Reels("IN", "ONE", "TWO").Set("attendant.handling-time = 8s");

            var run = await bench.Run($"{Call}expect MOUNT IN-02\nwait {wait}ms\ntype RS RERUN\nexpect GOT");

            Assert.Equal(["GOT ONE ", "GOT ONE "], Got(run));
        }
    }

    [Fact, Manual("II.5", "III.I.4.d")]
    public async Task An_output_that_has_gone_on_to_its_alternate_gets_its_first_reel_back()
    {
        var cards = DumpCard + Card("OUT", 4, "OUTPUT") + Card("OUT", 5, "ALT", 4);
        var job = Job(cards, $"{Open(4)}; {Put(4, "A")}; {Point}; {Put(4, "B")}; {Swap(4)}; {Put(4, "C")}; {Stop}");

        var run = await With("JOB", job).Run($"{Call}expect POST OUT-02\nwait 5s\ntype RS RERUN\nwait 30s");

        Assert.Contains("MOUNT OUT-01 ON 04", run.Messages);
        Assert.Equal(["A", "B"], run.Items("OUT-01"));
        Assert.Equal(["C"], run.Items("OUT-02"));
    }

    [Theory, Manual("II.5")]
    [InlineData("type RS KILL 0 CALL NOSUCH 7\nexpect WHATS NEXT")]
    [InlineData("type RS KILL 0 CALL CARDTAPE 5\nexpect DEFINE FILE")]
    public async Task Points_can_be_found_after_a_dumped_program_was_never_read_back(string dumping)
    {
        var bench = With("FIRST", Job(DumpCard, Stop)).Program("JOB", Job(DumpCard, $"{Point}; {Stop}"));

        var run = await bench.Run(
            $"{Bench.Call("FIRST")}{dumping}\ntype RS KILL 0 CALL JOB 2\nexpect POINT 1\ntype RS RERUN\nwait 9s"
        );

        Assert.Equal("JOB RERUN FROM POINT 1", run.Messages[^1]);
    }

    [Theory, Manual("II.5", "III.H.1.c")]
    [InlineData("type RT\n")]
    [InlineData("")]
    public async Task The_operator_can_get_out_of_a_restart_whose_reel_cannot_be_had(string first)
    {
        var job = Job(DumpCard + Card("IN", 2, "INPUT"), $"{Get(2)}; {Point}; {Close(2)}; {Stop}");
        var bench = With("JOB", job).Program("OTHER", Job()).File("in.txt", "ONE\n").Set("attendant.enabled = off");

        var run = await bench.Run(
            $"""
            {Call}expect MOUNT IN-01
            mount 2 in.txt
            expect DISMOUNT 02
            dismount 2
            type RS RERUN
            expect 02 NOT READY
            {first}type RS KILL 0 CALL OTHER 2
            wait 30s
            """
        );

        Assert.Contains("JOB NOT RESTARTED", run.Messages);
        Assert.Contains("EOJ OTHER", run.Messages);
        Assert.DoesNotContain("JOB RERUN FROM POINT 1", run.Messages);
    }

    [Fact]
    public async Task A_point_whose_work_tape_has_been_read_and_then_written_over_is_refused()
    {
        var pass = $"{Put(2, "OLD")}; {Rewind2}; {Point}; {Get(2)}; {Rewind2}; {Put(2, "NEW")}; {Stop}; {Say("ON")}";

        var run = await With("JOB", Job(DumpCard + Card("WORK", 2, "SCRACH"), pass))
            .Run($"{Call}expect GOT\nwait 2s\ntype RS RERUN\nwait 9s\ntype GO\ntype G\nwait 9s");

        Assert.Equal(["JOB REFUSED WORK-01 OVERWRITTEN", "WHATS NEXT", "ON", "EOJ JOB", "WHATS NEXT"], run.Said()[2..]);
    }

    [Fact]
    public async Task A_work_tape_that_was_only_going_to_be_written_over_is_no_obstacle()
    {
        var pass =
            $"{Put(2, "OLD")}; {Put(2, "OLD")}; {Point}; {Rewind2}; {Put(2, "NEW")}; {Rewind2}; {Get(2)}; {Stop}";

        var run = await With("JOB", Job(DumpCard + Card("WORK", 2, "SCRACH"), pass))
            .Run($"{Call}expect GOT\ntype RS RERUN\nexpect GOT");

        Assert.Equal(["GOT NEW ", "GOT NEW "], Got(run));
    }

    [Fact]
    public async Task A_point_whose_tape_a_later_job_has_written_on_is_refused()
    {
        var cards = DumpCard + Card("WORK", 2, "SCRACH");
        var bench = With("JOB", Job(cards, $"{Put(2, "MINE")}; {Point}")).Program("LATER", Job(cards, Put(2, "ITS")));

        var run = await bench.Run(
            $"{Call}expect WHATS NEXT\ntype RS KILL 0 CALL LATER 2\nexpect WHATS NEXT\ntype RS RERUN\nwait 9s"
        );

        Assert.Equal("JOB REFUSED WORK-01 OVERWRITTEN", run.Said()[^2]);
    }

    [Fact]
    public async Task A_reel_that_a_later_run_has_had_labelled_gets_its_own_label_back()
    {
        var cards = DumpCard + Card("OUT", 4, "OUTPUT") + Card("OUT", null, "SAVE", 4);
        var job = Job(cards, $"{Open(4)}; {Stop}; {Put(4, "A")}; {Swap(4)}; {Point}; {Put(4, "B")}");

        var run = await With("JOB", job)
            .Run(
                $"""
                {Call}expect POST OUT-01
                type G
                expect WHATS NEXT
                type RS KILL 0 CALL JOB 2
                expect POST OUT-01
                type RS RERUN
                expect EOJ JOB
                """
            );

        Assert.Equal(["A"], run.Items("OUT-01"));
        Assert.Equal(["B"], run.Items("OUT-02"));
    }

    [Fact, Manual("IV.A.4.e")]
    public async Task A_restart_brings_back_the_store_channel_mode()
    {
        var job = Job(DumpCard, $"LA 8,(-1); SA 8,RTSC; {Point}; {Stop}");

        var run = await With("JOB", job).Run($"{Call}expect POINT 1\ntype RS RERUN\nexpect RERUN FROM");

        Assert.True(run.Core[ExecutiveMap.StoreChannelSwitch].IsMinus);
    }

    [Fact]
    public async Task A_dump_tape_that_has_been_changed_is_told()
    {
        var job = Job(DumpCard, $"{Point}; {Stop}; {Point}; {Stop}");

        var run = await With("JOB", job)
            .Run($"{Call}expect POINT 1\nmount 1 blank\ntype G\nwait 9s\ntype RS RERUN\nwait 9s");

        Assert.Equal(
            ["RERUN POINT 1 ON 01", "RERUN POINTS LOST", "RERUN POINT 1 ON 01", "JOB RERUN FROM POINT 1"],
            run.Said()
        );
    }
}
