using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class AttendantTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public async Task A_reel_is_up_one_handling_time_after_it_is_asked_for(int seconds)
    {
        var run = await With("job", Job(Card("OLD", 2, "INPUT"), Get(2)))
            .Reels("old", "AAAA")
            .Set($"attendant.handling-time = {seconds}s")
            .Run($"{Bench.Call("JOB")}expect GOT AAAA");

        var read = run
            .Functions.Last(done => done.Function is { Unit: 2, Tape: TapeFunction.BlockRead })
            .Interrupt.Time;
        Assert.InRange(
            read - run.Log.Find(line => line.Text == "MOUNT OLD-01 ON 02").Time,
            seconds * Duration.Second,
            (seconds * Duration.Second) + (50 * Duration.Millisecond)
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(9)]
    [InlineData(15)]
    public async Task A_reel_fetched_for_a_job_that_has_ended_is_not_read_by_the_next(int seconds)
    {
        var run = await With("one", Job("$ NEXT TWO\n" + Card("OLD", 2, "INEX") + Card("OLD", 3, "ALT", 2)))
            .Program("two", Job(Card("NEW", 3, "INPUT"), Get(3)))
            .Reels("old", "AAAA", "BBBB")
            .Reels("new", "CCCC")
            .Set($"attendant.handling-time = {seconds}s")
            .Run($"{Bench.Call("ONE")}expect GOT");

        Assert.Equal("GOT CCCC", run.Said()[^1]);
    }

    [Theory]
    [InlineData("OUTPUT", "NEW-01")]
    [InlineData("SCRACH", "unit02")]
    public async Task An_input_reel_left_on_its_drive_is_not_written_on_and_keeps_its_sticker(
        string operation,
        string reel
    )
    {
        var run = await With("one", Job("$ NEXT TWO\n" + Card("OLD", 2, "INEX"), $"{Get(2)}; {Close(2)}"))
            .Program(
                "two",
                Job("$ NEXT THREE\n" + Card("NEW", 2, operation), $"{Open(2)}; {Put(2, "BBBB")}; {Close(2)}")
            )
            .Program("three", Job(Card("OLD", 4, "INPUT"), Get(4)))
            .Reels("old", "AAAA")
            .Run($"{Bench.Call("ONE")}expect EOJ THREE");

        Assert.Equal("GOT AAAA", run.Said()[^2]);
        Assert.Equal([$"tapes/{reel}.tap"], run.Reels.Keys);
        Assert.Equal(["BBBB"], run.Items(reel));
    }

    [Fact]
    public async Task A_reel_that_one_job_dismounts_is_fetched_by_its_sticker_for_another()
    {
        var run = await With(
                "one",
                Job("$ NEXT TWO\n" + Card("NEW", 2, "OUTPUT"), $"{Open(2)}; {Put(2, "AAAA")}; {Close(2)}")
            )
            .Program("two", Job(Card("NEW", 7, "INPUT"), Get(7)))
            .Run($"{Bench.Call("ONE")}expect GOT AAAA");

        Assert.Equal(["AAAA"], run.Items("NEW-01"));
    }

    [Fact]
    public async Task A_reel_that_the_scenario_put_on_the_drive_is_taken_for_the_first_of_the_file()
    {
        var run = await With("job", Job(Card("OLD", 2, "INPUT"), Get(2)))
            .File("old.txt", "AAAA\n")
            .Set("tapes.2 = old.txt")
            .Run($"{Bench.Call("JOB")}expect GOT");

        Assert.Equal("GOT AAAA", run.Said()[^1]);
    }

    [Fact]
    public async Task A_reel_that_is_not_in_the_library_fails_the_run_with_the_unit_named()
    {
        var run = await With("job", Job(Card("OLD", 2, "INPUT"), Get(2)))
            .Try($"{Bench.Call("JOB")}expect GOT within 20s");

        Assert.Contains("02 NOT READY", run.Simulation.Operator.Failure);
    }
}
