using System.Text.Json;

namespace BossActors.Tests;

public sealed class TaskSweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("dispatch.processor=fifo,edf workload.load=0.5,0.9", 1, new[] { 0.5, 0.9 })]
    [InlineData("dispatch.quantum=500us,1s workload.load=0.5,0.9", 1, new[] { 0.5, 0.9 })]
    [InlineData("dispatch.quantum=500us,1s workload.load=0.5", 0, new[] { 0.5, 1000 })]
    [InlineData("dispatch.processor=fifo,edf workload.load=0.5", null, null)]
    public void The_axis_is_the_load_or_else_the_first_key_with_several_numbers(string vary, int? key, double[] at)
    {
        var axis = SweepAxis.Of([.. vary.Split(' ').Select(Variation.Parse)]);

        Assert.Equal(key, axis?.Key);
        Assert.Equal(at, axis?.Positions.ToArray());
    }

    [Fact]
    public async Task The_terminal_s_table_has_the_most_urgent_tasks_that_fit_a_line()
    {
        var tasks = Enumerable
            .Range(1, 30)
            .Select(n => $"tasks.t{n} {{ at = [0ms], priority = {31 - n}, does = \"compute 10ms\" }}\n");
        var scenario = scratch.Write("many.conf", string.Concat(tasks) + "dispatch.overheads = off");

        var result = await Scratch
            .Boss("sweep", scenario, "--vary", "dispatch.processor=priority", "--out", scratch["swept"])
            .Succeed();

        var lines = result.Out.Split('\n', StringSplitOptions.TrimEntries);
        Assert.Matches("^dispatch.processor +meanMs +worstMs +misses +t30.worstMs +t29.worstMs ", lines[0]);
        Assert.Matches(@"^priority +155\.0 +300\.0 +0 +10\.0 +20\.0 ", lines[1]);
        Assert.InRange(lines[0].Length, 88, 100);
    }

    [Fact]
    public async Task Only_the_first_seed_brings_back_a_chart_and_it_is_small_however_long_the_run()
    {
        var source = ScenarioSource.FromDisk(Repository.Example("lessons/load"), []);
        var sweep = new Sweep(source, [Variation.Parse("dispatch.processor=fifo,edf")], seeds: 2);

        var result = await TrialRunner.Run(Bench.Actors, sweep.Source, sweep.Trials[0], CancellationToken.None);

        Assert.Equal([true, false, true, false], sweep.Trials.Select(trial => trial.Chart));
        Assert.InRange(result.CalculateSize(), 10_000, 64_000);
        using var chart = JsonDocument.Parse(result.Gantt);
        Assert.NotEqual(0, chart.RootElement.GetProperty("tasks")[1].GetProperty("spans").GetArrayLength());
    }
}
