using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Sessions;

/// <summary>Shows on the terminal how a workload's tasks fared, with theory beside them.</summary>
internal static class WorkloadDisplay
{
    public static void Show(WorkloadSummary workload, Terminal terminal)
    {
        List<Column> columns =
        [
            new("Task", task => task.Name),
            new("Priority", task => $"{task.Priority}"),
            new("Count", task => $"{task.Count:N0}"),
            new("Mean", task => Milliseconds(task.MeanUs)),
            new("(theory)", task => Milliseconds(task.TheoryMeanUs)),
            new("99%", task => Milliseconds(task.P99Us)),
            new("Worst", task => Milliseconds(task.WorstUs)),
            new("(theory)", task => Milliseconds(task.TheoryWorstUs)),
            new("Deadline", task => Milliseconds(task.DeadlineUs)),
            new("Misses", task => task.DeadlineUs is null ? Column.Nothing : $"{task.Misses:N0}"),
        ];
        columns.RemoveAll(column => workload.Tasks.All(task => column.Cell(task) == Column.Nothing));
        terminal.Line($"Response times in ms, under '{workload.Policy}'");
        terminal.Table([
            [.. columns.Select(column => column.Heading)],
            .. workload.Tasks.Select(task => columns.Select(column => column.Cell(task)).ToArray()),
        ]);
        terminal.Line();
        if (workload is { Policy: ProcessorPolicies.Boss, Tasks.Length: > 1 })
            terminal.Line("The rule of 1962 ignores priorities. For another, set dispatch.processor = priority.");
        terminal.Lines(workload.Theory);
        terminal.Line();
    }

    private static string Milliseconds(double? time) =>
        time is null ? Column.Nothing : $"{time / Duration.Millisecond:0.000}";

    private sealed record Column(string Heading, Func<TaskSummary, string> Cell)
    {
        public const string Nothing = "-";
    }
}
