namespace BossActors.Tests;

public sealed class LockTests
{
    private const string Inversion = """
        dispatch { processor = priority, overheads = off }
        tasks.low { at = 0ms, priority = 3, deadline = 90ms, does = "lock bus, compute 10ms, unlock bus, compute 1ms" }
        tasks.high { at = 2ms, priority = 1, deadline = 20ms, does = "compute 1ms, lock bus, compute 2ms, unlock bus" }
        tasks.middle { at = 4ms, priority = 2, deadline = 50ms, does = "compute 30ms" }

        """;

    private const string Crossed = """
        dispatch { processor = priority, overheads = off }
        tasks.one { at = 0ms, priority = 2, does = "lock a, compute 4ms, lock b, compute 1ms, unlock b, unlock a" }
        tasks.two { at = 1ms, priority = 1, does = "lock b, compute 2ms, lock a, compute 1ms, unlock a, unlock b" }

        """;

    // Low has 8 ms of its section left when high arrives. Without a cure, middle's 30 ms come first.
    [Theory]
    [InlineData("priority", "plain", "middle 34, high 43, low 44", 38)]
    [InlineData("priority", "inherit", "high 13, middle 43, low 44", 8)]
    [InlineData("priority", "ceiling", "high 13, middle 43, low 44", 0)]
    [InlineData("edf", "plain", "middle 34, high 43, low 44", 38)]
    [InlineData("edf", "inherit", "high 13, middle 43, low 44", 8)]
    [InlineData("edf", "ceiling", "high 13, middle 43, low 44", 0)]
    public async Task A_cure_keeps_the_middle_task_from_holding_up_the_urgent_one(
        string policy,
        string rule,
        string finishes,
        long blockedMs
    )
    {
        var run = await TaskBench.Run($"{Inversion}dispatch {{ processor = {policy}, locks = {rule} }}");

        Assert.Equal(finishes, run.FirstFinishes());
        var high = run.Rows().Single(row => row.Task == "high");
        Assert.Equal(blockedMs * 1000, high.Blocked);
        Assert.Equal(rule == "plain", high.Missed);
    }

    [Fact]
    public async Task Inheritance_passes_along_a_chain_of_holders()
    {
        var run = await TaskBench.Run(
            """
            dispatch { processor = priority, overheads = off, locks = inherit }
            tasks.last { at = 0ms, priority = 4, does = "lock a, compute 10ms, unlock a" }
            tasks.third { at = 1ms, priority = 3, does = "lock b, lock a, compute 1ms, unlock a, unlock b" }
            tasks.first { at = 2ms, priority = 1, does = "lock b, compute 1ms, unlock b" }
            tasks.second { at = 3ms, priority = 2, does = "compute 30ms" }
            """
        );

        Assert.Equal("last 10, third 11, first 12, second 42", run.FirstFinishes());
    }

    [Theory, InlineData("plain"), InlineData("inherit")]
    public async Task A_deadlock_fails_the_run_and_names_the_ring(string rule)
    {
        var run = await BenchRun.Of(TaskBench.Read($"{Crossed}dispatch.locks = {rule}"));

        Assert.Equal(Outcome.Failed, run.Simulation.Operator.Outcome);
        Assert.Equal(
            "deadlock at 0:00:00.006000 of the workload: one waits for b, which two holds; two waits for a, which one holds",
            run.Simulation.Operator.Failure
        );
        Assert.Equal([-1, -1], run.Rows().Select(row => row.Finish));
    }

    [Fact]
    public async Task A_ceiling_prevents_that_deadlock() =>
        Assert.Equal("one 5, two 8", (await TaskBench.Run($"{Crossed}dispatch.locks = ceiling")).FirstFinishes());
}
