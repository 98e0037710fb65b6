namespace BossActors.Tests;

/// <summary>A workload is a run like any other, and its recording says why a deadline was missed.</summary>
public sealed class RecordedWorkloadTests : IDisposable
{
    private const string Inversion = """
        dispatch { processor = priority, overheads = off }
        tasks.low { at = 0ms, priority = 4, does = "lock a, compute 10ms, unlock a" }
        tasks.link { at = 1ms, priority = 3, does = "lock b, lock a, compute 1ms, unlock a, unlock b" }
        tasks.high { at = 2ms, priority = 1, deadline = 20ms, does = "lock b, compute 1ms, unlock b" }
        tasks.middle { at = 3ms, priority = 2, does = "compute 30ms" }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task It_replays_and_reruns_after_its_files_are_gone()
    {
        var times = scratch.Write("times.csv", "5ms\n3s\n");
        await Record(
                """
                tasks.a { every = exp(40ms), does = "compute exp(20ms)" }
                tasks.b { at = times.csv, does = "compute 200ms, print" }
                workload.lasts = 5s
                checkpoint-interval = 12s
                dispatch.processor = round-robin
                """
            )
            .Succeed();
        File.Delete(times);
        var id = scratch.Summary().Run;

        await Boss("replay", id, "--out", scratch["again"]).Succeed();
        await Boss("rerun", id, "--from", "at-0:00:12", "--out", scratch["same"]).Succeed();
        await Boss("rerun", id, "--from", "at-0:00:12", "--set", "dispatch.processor=fifo", "--out", scratch["other"])
            .Succeed();

        Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
        Assert.Equal(scratch.Lines("out/tasks.csv"), scratch.Lines("same/tasks.csv"));
        Assert.NotEqual(scratch.Lines("out/tasks.csv"), scratch.Lines("other/tasks.csv"));
        Assert.Equal(scratch.Lines("out/tasks.csv")[..10], scratch.Lines("other/tasks.csv")[..10]);
        Assert.Equal(scratch.Lines("out/tasks.csv").Length, scratch.Lines("other/tasks.csv").Length);
        await Boss("rerun", id, "--from", "at-0:00:12", "--set", "workload.load=0.5").Fail(2, "--from start");
    }

    [Fact]
    public async Task Explain_names_an_inversion_with_its_chain_of_holders()
    {
        await Record(Inversion).Succeed();

        var said = (await Boss("explain", "last").Succeed()).Out;

        Assert.Contains(
            "high missed its deadline of 20 ms: activation 1 arrived 0:00:00.002 into the workload, and took 40 ms",
            said
        );
        Assert.Contains(
            "blocked for 39 ms on the lock b, which link held while it waited for a, which low held.",
            said
        );
        Assert.Matches(
            "This is priority inversion: high, of priority 1, waited for link, .* went to middle for 30 ms",
            said
        );
    }

    [Fact]
    public async Task Explain_says_who_had_the_processor_and_by_what_rule()
    {
        await Record(
                """
                dispatch.overheads = off
                tasks.urgent { every = 100ms, deadline = 10ms, does = "compute 5ms" }
                tasks.slow { at = 2ms, does = "compute 50ms" }
                workload.lasts = 1s
                """
            )
            .Succeed();

        var said = (await Boss("explain", "last").Succeed()).Out;

        Assert.Contains("ready for 50 ms, while the processor went to slow for 50 ms.", said);
        Assert.Contains("the latest to be ready goes on top", said);
        Assert.Contains("slow, which is less urgent", said);
    }

    [Fact]
    public async Task A_deadlock_has_exit_code_1_and_is_explained()
    {
        await Record(
                """
                tasks.one { every = 1s, does = "lock a, print, lock b, unlock b, unlock a" }
                tasks.two { every = 1s, does = "lock b, punch, lock a, unlock a, unlock b" }
                """
            )
            .Fail(1, "deadlock", "one waits for b, which two holds");

        Assert.Contains("two waits for a, which one holds", (await Boss("explain", "last").Succeed()).Out);
        await Boss("replay", "last", "--out", scratch["again"]);
        Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
    }

    [Theory, InlineData("on"), InlineData("off")]
    public async Task The_debugger_stops_in_a_task_steps_back_and_changes_nothing(string overheads)
    {
        using var seat = new Seat();
        var path = scratch.Write("w.conf", $"{Inversion}\ndispatch.overheads = {overheads}");

        var summary = await seat.Sit(
            "break TASKS:MIDDLE\ncontinue\nstep\nstep\nstep back\nstep back\ndelete all\nexpect TASKS DONE",
            factory => factory.Start(ScenarioSource.FromDisk(path, []), followScript: true)
        );

        var stops = seat
            .Said.Where(line => line.Contains("tasks.utm:", StringComparison.Ordinal))
            .Select(line => line[line.IndexOf(" at ", StringComparison.Ordinal)..])
            .ToList();
        Assert.True(stops.Count == 5, string.Join('\n', seat.Said));
        Assert.Contains("compute 30ms", stops[0]);
        Assert.Equal([stops[1], stops[0]], stops[3..]);
        await scratch.Run(path).Succeed();
        Assert.Equal(scratch.Lines("out/tasks.csv"), seat.Scratch.Lines("out/tasks.csv"));
        Assert.Contains("match.", (await seat.Boss("replay", summary.Run, "--out", scratch["again"])).Out);
    }

    private Task<CommandResult> Record(string hocon) =>
        scratch.Run(scratch.Write("w.conf", hocon), "--store", scratch["runs.db"]);

    private Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", scratch["runs.db"]]);
}
