namespace BossActors.Tests;

/// <summary>A try that comes to a state of the scenario as it is stops there, and must know how it would have ended.</summary>
public sealed class RejoiningTests
{
    private const double Jitter = 0.25;
    private const int Places = 40;

    [Theory]
    [InlineData("examples/list-deck/scenario.conf")]
    [InlineData("tests/Search/Races/door-bell/racy.conf")]
    [InlineData("tests/Search/Races/one-retry/racy.conf")]
    public async Task A_try_that_is_stopped_early_ends_as_it_would_have_for_less_work(string path)
    {
        var runner = RunnerOf(path);
        var baseline = await runner.Run([]);
        await runner.Prepare(baseline);
        var saved = 0L;

        foreach (
            var landing in baseline.Landings.Chunk((baseline.Landings.Count / Places) + 1).Select(chunk => chunk[0])
        )
        {
            ImmutableArray<Move> moves = [Move.Of(landing, SystematicSearch.LongestDelay(landing, Jitter))];
            var stopped = await runner.Run(new Plan(moves));
            if (!stopped.HasRejoined)
                continue;
            var whole = await runner.Run(moves);
            Assert.Equal(
                (whole.End, whole.Outputs.Hash, whole.Failure),
                (stopped.End, stopped.Outputs.Hash, stopped.Failure)
            );
            saved += whole.Steps - stopped.Steps;
        }

        Assert.InRange(saved, baseline.Steps, long.MaxValue);
    }

    /// <summary>The channel fills the same array for each block, so a snapshot must have a copy of the one under way.</summary>
    [Fact]
    public async Task A_try_that_starts_in_the_middle_of_a_tape_write_puts_out_what_a_whole_run_does()
    {
        const int Tries = 6;
        var fromBoot = RunnerOf("examples/payroll/scenario.conf");
        var fromSnapshots = new TryRunner(fromBoot.Scenario, default);
        var baseline = await fromSnapshots.Run([]);
        await fromSnapshots.Prepare(baseline);

        foreach (var landing in baseline.Landings.Chunk((baseline.Landings.Count / Tries) + 1).Select(some => some[^1]))
        {
            ImmutableArray<Move> moves = [Move.Of(landing, 1)];
            Assert.Equal((await fromBoot.Run(moves)).Outputs.Hash, (await fromSnapshots.Run(moves)).Outputs.Hash);
        }
    }

    [Fact]
    public async Task A_sample_that_is_not_traced_still_sees_what_goes_to_tape()
    {
        var runner = RunnerOf("examples/list-deck/scenario.conf");

        var traced = await runner.Run([]);
        var sample = await runner.Run(new Plan([], IsSample: true));

        Assert.Contains(traced.Outputs.Streams.Keys, stream => stream.StartsWith("tape", StringComparison.Ordinal));
        Assert.Equal(traced.Outputs.Hash, sample.Outputs.Hash);
    }

    [Fact]
    public async Task A_try_is_not_stopped_while_a_program_has_yet_to_read_the_clock()
    {
        var readsClock = await Rejoins(" RCK 8\n");
        var doesNot = await Rejoins("");

        Assert.False(readsClock);
        Assert.True(doesNot);

        static async Task<bool> Rejoins(string last)
        {
            var line = " LA 8,(01300000+LINE)\n SLJ PRRQ\n NOP\n LA 8,(01300000+LINE)\n SLJ PRVF\n J $-5\n J $-3\n";
            var lines = string.Concat(Enumerable.Repeat(line, 30));
            var source = $"DUMP   01 DUMP\n USE 3\nSTART NOP\n{lines}{last} SLJ EOJ\nLINE RES 32\n END START";
            var scenario = new Bench()
                .Program("MAIN", source)
                .Set("typewriter.characters-per-second = 500")
                .Build($"{Bench.Call("MAIN")}expect EOJ");
            var runner = new TryRunner(scenario, default);
            var baseline = await runner.Run([]);
            await runner.Prepare(baseline);
            var lastLine = baseline.Landings.FindLast(landing => landing.Id.Device == DeviceId.Printer);
            var first = baseline.Landings.Find(landing => landing.Id.Device == DeviceId.Printer);
            var attempt = await runner.Run(new Plan([Move.Of(first, 4000)]));
            return !attempt.Landings.Exists(landing => landing.Id == lastLine.Id);
        }
    }

    private static TryRunner RunnerOf(string path) =>
        new(Scenario.Read(ScenarioSource.FromDisk(Path.Combine(Repository.Root, path), [])), default);
}
