namespace BossActors.Tests;

/// <summary>A row of tasks.csv. Times are in microseconds.</summary>
internal sealed record TaskRow(
    string Task,
    long Number,
    long Arrival,
    long Start,
    long Finish,
    bool Missed,
    long Preempted,
    long Blocked,
    long InOut,
    long Compute
)
{
    public long Response => Finish - Arrival;
}

/// <summary>Runs workloads, and reads what they put out.</summary>
internal static class TaskBench
{
    public const string Ideal = "dispatch.overheads = off\n";

    public static Scenario Read(string hocon, Action<InputFiles> more = null)
    {
        var files = new InputFiles(diskGeneration: 0);
        files.Add(0, "w.conf", System.Text.Encoding.UTF8.GetBytes(hocon));
        more?.Invoke(files);
        return Scenario.Read(ScenarioSource.Of("w.conf", [], files));
    }

    public static async Task<BenchRun> Run(
        string hocon,
        Action<InputFiles> more = null,
        params IRunObserver[] observers
    )
    {
        var run = await BenchRun.Of(Read(hocon, more), observers);
        Assert.True(
            run.Simulation.Operator.Outcome == Outcome.Done,
            $"{run.Simulation.Operator.Failure}\n{hocon}\n{run.Text(Paper.Typewriter)}"
        );
        return run;
    }

    public static Action<InputFiles> With(string name, string text) =>
        files => files.Add(0, name, System.Text.Encoding.UTF8.GetBytes(text));

    public static List<TaskRow> Rows(this BenchRun run)
    {
        var table = TaskFiles.Of(run.Simulation).Single(file => file.Name == "tasks.csv").Content;
        var lines = System.Text.Encoding.UTF8.GetString(table.ToArray()).Split('\n')[1..^1];
        return [.. lines.Select(line => line.Split(',')).Select(RowOf)];
    }

    /// <summary>When each task's first activation finished, in milliseconds, in the order of finishing.</summary>
    public static string FirstFinishes(this BenchRun run) =>
        string.Join(", ", run.Rows().Where(row => row.Number == 1).Select(row => $"{row.Task} {row.Finish / 1000.0}"));

    private static TaskRow RowOf(string[] cells)
    {
        long At(int column) => cells[column].Length == 0 ? -1 : long.Parse(cells[column], null);
        return new(cells[0], At(1), At(2), At(3), At(4), At(6) == 1, At(7), At(8), At(9), At(10));
    }
}
