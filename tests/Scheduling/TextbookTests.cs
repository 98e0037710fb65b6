using MathNet.Numerics.Statistics;

namespace BossActors.Tests;

/// <summary>
/// With overheads off, the machine must agree with theory. BOSS_TASK_SETS sets the number of random sets.
/// </summary>
public sealed class TextbookTests
{
    private const long Lasts = 200_000;

    private static readonly int Sets = int.Parse(Environment.GetEnvironmentVariable("BOSS_TASK_SETS") ?? "24", null);

    [Theory]
    [InlineData("boss"), InlineData("fifo"), InlineData("priority")]
    [InlineData("edf"), InlineData("shortest"), InlineData("round-robin")]
    public async Task Every_activation_finishes_at_the_very_microsecond_that_an_ideal_scheduler_says(string policy)
    {
        for (var seed = 0; seed < Sets; seed++)
        {
            var random = new Random(seed);
            var grain = GrainFor(seed);
            var tasks = RandomSet(random, grain, mostLoad: 1.1, together: false);
            var preempts = seed % 4 != 3;
            var quantum = grain * random.NextInt64(1000 / grain, 6000 / grain);
            var hocon =
                Describe(tasks, Lasts)
                + $"dispatch {{ processor = {policy}, preempt = {preempts}, quantum = {quantum}us }}";

            var rows = (await TaskBench.Run(hocon)).Rows();

            var ideal = new IdealScheduler(tasks, policy, preempts, quantum).Finishes(Lasts);
            Assert.Equal(ideal.Count, rows.Count);
            Assert.All(rows, row =>
                Assert.True(
                    ideal[(row.Task, row.Number)] == row.Finish,
                    $"{row}, not {ideal[(row.Task, row.Number)]}\n{hocon}"
                )
            );
        }
    }

    [Fact]
    public async Task The_worst_responses_are_those_of_response_time_analysis()
    {
        for (var seed = 0; seed < Sets; seed++)
        {
            var tasks = RandomSet(new(seed), GrainFor(seed), mostLoad: 0.9, together: true);
            if (tasks.Sum(task => (double)task.Work / task.Period) > 0.97)
                continue;

            var run = await TaskBench.Run(Describe(tasks, 10 * Lasts) + "dispatch.processor = priority");

            foreach (var (task, summary) in tasks.Zip(run.Summary.Workload.Tasks))
            {
                Assert.Equal(summary.TheoryWorstUs, summary.WorstUs);
                if (summary.WorstUs <= task.Period)
                    Assert.Equal(FirstResponse(task, tasks), summary.WorstUs);
            }
        }
    }

    // Each has a load of 0.6. With rate L and service S, the residual work R is the sum of L E[S^2] / 2.
    [Theory]
    [InlineData("fifo", true, "exp(6ms)", "exp(6ms)", 15, 15)] // M/M/1: 6 / (1 - 0.6).
    [InlineData("fifo", true, "4ms", "8ms", 9, 13)] // Pollaczek–Khinchine: R = 2, and the wait R / 0.4.
    [InlineData("fifo", true, "uniform(0ms..12ms)", "6ms", 11.25, 11.25)] // R = (48 + 36) / 40.
    [InlineData("priority", false, "4ms", "8ms", 6.5, 14.25)] // Cobham: R / 0.8, and R / (0.8 * 0.4).
    [InlineData("priority", true, "4ms", "8ms", 4.5, 16.25)] // 4 + 0.4 / 0.8, and (8 + 2 / 0.4) / 0.8.
    public async Task Mean_responses_agree_with_queueing_theory(
        string policy,
        bool preempts,
        string a,
        string b,
        double meanOfA,
        double meanOfB
    )
    {
        var run = await TaskBench.Run(
            $$"""
            {{TaskBench.Ideal}}
            tasks.a { every = exp(20ms), priority = 1, does = "compute {{a}}" }
            tasks.b { every = exp(20ms), priority = 2, does = "compute {{b}}" }
            workload.lasts = 600s
            dispatch { processor = {{policy}}, preempt = {{preempts}} }
            """
        );

        var rows = run.Rows();
        foreach (var (summary, expected) in run.Summary.Workload.Tasks.Zip([meanOfA, meanOfB]))
        {
            // Batch means, with Student's t for 99% and 29 degrees of freedom.
            var batches = rows.Where(row => row.Task == summary.Name)
                .GroupBy(row => row.Arrival / 20_000_000)
                .Select(batch => batch.Average(row => row.Response / 1000.0))
                .ToList();
            var halfWidth = 2.756 * batches.StandardDeviation() / Math.Sqrt(batches.Count);
            Assert.InRange(halfWidth, 0, 0.06 * expected);
            Assert.InRange(summary.MeanUs / 1000, expected - halfWidth, expected + halfWidth);
            Assert.Equal(expected * 1000, summary.TheoryMeanUs.Value, tolerance: 0.01);
        }
    }

    [Theory]
    [InlineData("5ms", "4ms", "passes")]
    [InlineData("5ms", "2500us", "fails")]
    public async Task The_edf_test_foretells_whether_edf_misses(string first, string second, string verdict)
    {
        var run = await TaskBench.Run(
            $$"""
            {{TaskBench.Ideal}}
            tasks.a { every = 6ms, deadline = {{first}}, does = "compute 2ms" }
            tasks.b { every = 8ms, deadline = {{second}}, does = "compute 3ms" }
            workload.lasts = 1s
            dispatch.processor = edf
            """
        );

        Assert.Contains(run.Summary.Workload.Theory, sentence =>
            sentence.StartsWith($"EDF test: {verdict}", StringComparison.Ordinal)
        );
        Assert.Equal(verdict == "fails", run.Rows().Exists(row => row.Missed));
    }

    [Fact]
    public async Task Where_theory_has_nothing_to_say_it_gives_the_reason()
    {
        var run = await TaskBench.Run("tasks.a { at = [0ms, 5ms], does = \"compute 2ms\" }");

        Assert.Contains("Utilisation is not defined without workload.lasts.", run.Summary.Workload.Theory);
        Assert.Contains("The EDF test does not apply: a is not periodic.", run.Summary.Workload.Theory);
    }

    /// <summary>Whole milliseconds make many events fall together.</summary>
    private static long GrainFor(int seed) => seed % 3 == 0 ? 1000 : 4;

    private static IdealTask[] RandomSet(Random random, long grain, double mostLoad, bool together)
    {
        var count = random.Next(2, 8);
        var load = 0.3 + (random.NextDouble() * (mostLoad - 0.3));
        var priorities = Enumerable.Range(1, count).ToArray();
        random.Shuffle(priorities);
        return [.. Enumerable.Range(0, count).Select(One)];

        IdealTask One(int i)
        {
            var period = InGrains(random.Next(5000, 60_000));
            var work = InGrains((long)(period * load / count * (0.5 + random.NextDouble())));
            var offset = together || random.Next(2) == 0 ? 0 : InGrains(random.Next(20_000));
            return new($"t{i}", period, offset, work, InGrains(random.NextInt64(work, 2 * period)), priorities[i]);
        }

        long InGrains(long time) => Math.Max(1, time / grain) * grain;
    }

    private static string Describe(IdealTask[] tasks, long lasts) =>
        $"{TaskBench.Ideal}workload.lasts = {lasts}us\n"
        + string.Concat(
            tasks.Select(task =>
                $"tasks.{task.Name} {{ every = {task.Period}us, offset = {task.Offset}us, deadline = {task.Deadline}us, "
                + $"priority = {task.Priority}, does = \"compute {task.Work}us\" }}\n"
            )
        );

    private static long FirstResponse(IdealTask task, IdealTask[] all)
    {
        var above = all.Where(other => other.Priority < task.Priority).ToList();
        for (var response = task.Work; ; )
        {
            var next = task.Work + above.Sum(other => (long)Math.Ceiling((double)response / other.Period) * other.Work);
            if (next == response)
                return response;
            response = next;
        }
    }
}
