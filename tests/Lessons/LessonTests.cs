using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>
/// Each lesson's answer, from runs. The expected figures are worked out from the rates of the devices, or from the
/// tasks' times.
/// </summary>
public sealed class LessonTests : IDisposable
{
    // A block of ten cards is 201 words of 30 µs, after a gap of 6 ms, or of 14 ms if the drive has stopped.
    private const double NonStopBlock = 0.006 + (201 * 30e-6),
        StartStopBlock = 0.014 + (201 * 30e-6),
        PrinterCycle = 60.0 / 700;
    private const int SymbiontClass = 1,
        PrincipalClass = 3;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Under_BOSS_s_rule_the_report_interrupts_the_alarm_which_then_misses_two_deadlines_in_four()
    {
        var boss = await Done("boss-or-priority");
        var priority = await Done("boss-or-priority", "dispatch.processor=priority");

        // The alarm runs 0-5 and 65-70, round the report. Its next arrival, at 50, runs 70-80.
        AssertResponses(boss, "alarm", [70, 30, 10, 10], misses: 2 * 200);
        AssertResponses(boss, "report", [60], misses: 0);

        // The report arrives at 5, and runs 10-50 and 60-80.
        AssertResponses(priority, "alarm", [10], misses: 0);
        AssertResponses(priority, "report", [80 - 5], misses: 0);
    }

    [Fact]
    public async Task Rate_monotonic_priorities_miss_one_deadline_in_each_350_ms_and_EDF_none()
    {
        var fixedOrder = await Done("rate-monotonic");
        var edf = await Done("rate-monotonic", "dispatch.processor=edf");

        // Slow has the last 30 ms of each 50. It arrives at 0, 70, 140, 210, 280, and ends at 80, 140, 200, 280, 340.
        AssertResponses(fixedOrder, "fast", [20], misses: 0);
        AssertResponses(fixedOrder, "slow", [80, 70, 60, 70, 60], misses: 100);

        // Fast ends at 20, 80, 140, 170, 220, 280, 340, and slow at 60, 120, 200, 260, 320.
        AssertResponses(edf, "fast", [20, 30, 40, 20, 20, 30, 40], misses: 0);
        AssertResponses(edf, "slow", [60, 50, 60, 50, 40], misses: 0);
    }

    [Theory]
    [InlineData("plain", 14 + 20 + 100, 100, 100)]
    [InlineData("inherit", 14 + 20, 144 - 20, 0)]
    [InlineData("ceiling", 14 + 20, 144 - 20, 0)]
    public async Task The_urgent_task_waits_for_the_rest_of_the_lock_and_with_no_cure_for_the_medium_task_too(
        string locks,
        int high,
        int medium,
        int misses
    )
    {
        var run = await Done("inversion", $"dispatch.locks={locks}");

        AssertResponses(run, "high", [high], misses);
        AssertResponses(run, "medium", [medium], misses: 0);
        AssertResponses(run, "low", [14 + 100 + 40], misses: 0);
    }

    [Theory]
    [InlineData(0.5, 0.05)]
    [InlineData(0.9, 0.2)]
    public async Task The_wait_grows_as_one_over_the_idle_share_and_priority_moves_it_to_the_long_jobs(
        double load,
        double tolerance
    )
    {
        var fifo = await Done("load", $"workload.load={load}");
        var priority = await Done("load", $"workload.load={load}", "dispatch.processor=priority");

        // In milliseconds. An arrival finds this much left of the job in hand: the sum of rate × mean².
        var shortJob = 10 * load;
        var longJob = 50 * load;
        var left = (shortJob * shortJob / 20) + (longJob * longJob / 100);
        var wait = left / (1 - load);
        var freeOfShortJobs = 1 - (load / 2);
        AssertMean(fifo, "short", shortJob + wait);
        AssertMean(fifo, "long", longJob + wait);
        AssertMean(priority, "short", shortJob / freeOfShortJobs);
        AssertMean(priority, "long", (longJob + wait) / freeOfShortJobs);

        void AssertMean(Summary run, string task, double expected) =>
            Assert.Equal(expected, TaskOf(run, task).MeanUs / Duration.Millisecond, tolerance * expected);
    }

    [Fact, Manual("IV.C.2", "IV.D.4")]
    public async Task Each_line_without_a_release_costs_the_principal_program_a_cycle_of_the_printer_and_gains_the_printer_nothing()
    {
        var (few, all) = (await Done("release", "vars.loops=10"), await Done("release", "vars.loops=80"));

        Assert.InRange((all.SimulatedSeconds - few.SimulatedSeconds) / 70, 0.98 * PrinterCycle, PrinterCycle);
        Assert.All([few, all], run => Assert.Equal(80, run.Devices["printer"].Count));
        Assert.Equal(1, all.Devices["printer"].PerMinute / few.Devices["printer"].PerMinute, 0.001);
    }

    [Fact, Manual("IV.A.4.b")]
    public async Task A_demand_cuts_the_wait_from_a_whole_burst_to_a_few_blocks_and_the_punch_pays()
    {
        var (on, off) = (await Done("demand"), await Done("demand", "dispatch.demands=off"));

        // The request becomes a demand after 20 ms of work, and then only the active and the standby functions are
        // ahead of it.
        Assert.InRange(WorstWait(on, PrincipalClass), 0.020, 0.020 + (2 * StartStopBlock));
        Assert.InRange(WorstWait(off, PrincipalClass), 27 * NonStopBlock, 30 * NonStopBlock + StartStopBlock);
        Assert.True(on.SimulatedSeconds < off.SimulatedSeconds - 1);
        Assert.True(on.Devices["punch"].PerMinute < 0.9 * off.Devices["punch"].PerMinute);
    }

    [Theory, Manual("IV.C.3")]
    [InlineData("boss", PrincipalClass, SymbiontClass, 300)]
    [InlineData("principal-first", SymbiontClass, PrincipalClass, 240)]
    public async Task A_fixed_priority_starves_the_second_for_all_the_blocks_that_the_first_has_left(
        string policy,
        int starved,
        int favoured,
        int blocksLeft
    )
    {
        // MAIN has a start of about 0.7 s, or 60 blocks.
        var run = await Done("starvation", $"dispatch.policy={policy}");

        Assert.Equal(1, WorstWait(run, starved) / (blocksLeft * NonStopBlock), 0.05);
        Assert.InRange(WorstWait(run, favoured), NonStopBlock, 3 * StartStopBlock);
    }

    [Theory]
    [InlineData("fifo")]
    [InlineData("round-robin")]
    public async Task Taking_turns_starves_nobody_and_costs_a_stop_for_each_block(string policy)
    {
        var (fair, unfair) = (await Done("starvation", $"dispatch.policy={policy}"), await Done("starvation"));

        Assert.All([SymbiontClass, PrincipalClass], rank =>
            Assert.InRange(WorstWait(fair, rank), 2 * StartStopBlock, 3 * StartStopBlock)
        );
        Assert.InRange(
            (fair.SimulatedSeconds - unfair.SimulatedSeconds) / (StartStopBlock - NonStopBlock),
            2 * 230,
            2 * 300
        );
    }

    [Fact, Manual("IV.C.4")]
    public async Task Without_the_interrupt_bit_the_sum_is_right_only_while_a_block_is_quicker_than_the_other_work()
    {
        // The work takes 24.3 ms, and a block 14 ms and 201 words: they are level at 51 µs a word.
        var right = Enumerable.Range(1, 100).Sum();

        Assert.Equal(right, SumOf(await Run("interrupt-bit", "scenario.conf", "tape.word-time=45us")));
        Assert.NotEqual(right, SumOf(await Run("interrupt-bit", "scenario.conf", "tape.word-time=60us")));
        Assert.Equal(right, SumOf(await Run("interrupt-bit", "mended.conf", "tape.word-time=60us")));
    }

    [Fact, Manual("IV.D.4")]
    public async Task An_index_register_that_is_not_saved_spoils_another_program_s_sum_in_some_runs_and_in_none_once_it_is_saved()
    {
        var right = Enumerable.Range(1, 500).Sum();
        List<(int Faulty, int Mended)> sums = [];
        for (var seed = 1; seed <= 20; seed++)
            sums.Add(
                (
                    SumOf(await Run("index-register", "scenario.conf", "jitter=0.25", $"seed={seed}")),
                    SumOf(await Run("index-register", "mended.conf", "jitter=0.25", $"seed={seed}"))
                )
            );

        // The count is put back to 32, so the loop goes on to another number, and the total is still that of the
        // numbers from 1 to it.
        Assert.InRange(sums.Count(sum => sum.Faulty != right), 1, 10);
        Assert.All(sums, sum =>
            Assert.Contains(sum.Faulty, Enumerable.Range(500 - 32, 501).Select(last => last * (last + 1) / 2))
        );
        Assert.All(sums, sum => Assert.Equal(right, sum.Mended));
    }

    [Fact, Manual("IV.E", "V.B.2")]
    public async Task Work_with_interrupts_prevented_loses_cards_in_the_part_of_the_reader_s_cycle_by_which_it_exceeds_the_window()
    {
        // The type-in is moved through one cycle of the reader in steps of 3 ms. 45 ms of work less a window of 38.6 ms
        // covers two or three.
        List<(long Faulty, long Mended)> errors = [];
        for (var delay = 1; delay < 86; delay += 3)
            errors.Add((await Errors("scenario.conf", delay), await Errors("mended.conf", delay)));

        Assert.InRange(errors.Count(each => each.Faulty > 0), 2, 3);
        Assert.All(errors, each => Assert.Equal(0, each.Mended));

        async Task<long> Errors(string file, int delay)
        {
            var script = File.ReadAllText(Repository.Example("lessons/prevented-interrupts"))
                .Split("\"\"\"")[1]
                .Replace("type RC", $"wait {delay}ms\ntype RC");
            var scenario = scratch.Write(
                "delayed.conf",
                $"include \"{Repository.Example("lessons/prevented-interrupts", file).Replace('\\', '/')}\"\noperator = \"\"\"{script}\"\"\""
            );
            var reader = (await BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(scenario, [])))).Summary.Devices[
                "reader"
            ];
            Assert.Equal(30, reader.Count);
            return reader.Errors;
        }
    }

    [Theory]
    [InlineData("interrupt-bit", "a buffer is touched while a channel owns it", @"reads: .* sum.utm:\d+: CARD ")]
    [InlineData(
        "index-register",
        "a register is changed across an interrupt",
        @"changes it: .* ruler.utm:\d+: IXC +4,WIDTH"
    )]
    [InlineData("prevented-interrupts", "cards are lost", @"from: .* clerk.utm:\d+: SLJ +WORK")]
    [InlineData("lost-update", "a wrong answer is typed", "BONUS stored BALANCE .* between TELLER's load")]
    [InlineData("broken-lock", "an invariant is broken", "LISTER stored LOCK .* between EDITOR's load")]
    [InlineData(
        "bare-handler",
        "no progress",
        @"(?s)over the way back \((\d+),.*00024 <- (?!\1)(\d+),.*BACK J \*024  \(00024 is \2,"
    )]
    public async Task Explore_finds_the_fault_with_its_source_line_and_nothing_once_it_is_mended(
        string lesson,
        string kind,
        string line
    )
    {
        var found = (await Explore("scenario.conf").Fail(1)).Out;

        Assert.Contains(kind, found);
        Assert.Matches(line, found);
        Assert.Contains(
            "Nothing was found in the scenario as it is and 32 seeds",
            (await Explore("mended.conf").Succeed()).Out
        );

        Task<CommandResult> Explore(string file) =>
            Scratch.Boss(
                "explore",
                Repository.Example($"lessons/{lesson}", file),
                "--tries",
                "50",
                "--seeds",
                "32",
                "--out",
                scratch["out"]
            );
    }

    private static Task<BenchRun> Run(string lesson, string file, params string[] overrides) =>
        BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(Repository.Example($"lessons/{lesson}", file), overrides)));

    private static async Task<Summary> Done(string lesson, params string[] overrides)
    {
        var summary = (await Run(lesson, "scenario.conf", overrides)).Summary;
        Assert.True(summary.Outcome == Summary.Done, summary.Message);
        return summary;
    }

    private static TaskSummary TaskOf(Summary run, string name) => run.Workload.Tasks.Single(task => task.Name == name);

    /// <param name="round">The responses that repeat, in milliseconds.</param>
    private static void AssertResponses(Summary run, string name, int[] round, int misses)
    {
        var task = TaskOf(run, name);
        Assert.Equal(round.Average() * Duration.Millisecond, task.MeanUs, tolerance: 1);
        Assert.Equal(round.Max() * Duration.Millisecond, task.WorstUs);
        Assert.Equal(misses, task.Misses);
    }

    private static double WorstWait(Summary run, int rank) =>
        Duration.Seconds(run.TapeWaits.Single(waits => waits.Channel == "read" && waits.Class == rank).WorstUs);

    private static int SumOf(BenchRun run) =>
        int.Parse(run.Messages.Single(line => Regex.IsMatch(line, @"^SUM +\d{6}$"))[^6..], null);
}
