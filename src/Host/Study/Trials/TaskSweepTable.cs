namespace BossActors.Host.Study;

/// <summary>
/// The terminal's table of a sweep over a workload: the figures of all the tasks together, and then one figure for
/// each task, the most urgent first, as far as a line has room.
/// </summary>
internal sealed class TaskSweepTable(Sweep sweep, Workload workload, SweepFiles files, int mostRows)
{
    private const int LongestLine = 100;
    private const int ColumnGap = 2;

    private static readonly string[] Overall = ["tasks.meanMs", "tasks.worstMs", "tasks.misses"];

    public IEnumerable<string[]> Rows()
    {
        var columns = sweep.Variations.Select(KeyColumn).Concat(Overall.Select(MeasureColumn)).ToList();
        var tasks = workload.Tasks.Length > 1 ? workload.Tasks : [];
        foreach (var task in tasks.OrderBy(task => task.Priority))
        {
            var column = MeasureColumn(MeasureOf(task));
            if (columns.Append(column).Sum(WidthOf) - ColumnGap > LongestLine)
                break;
            columns.Add(column);
        }

        return columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray());
    }

    /// <summary>The worst response of a task that arrives at random says more of the seed than of the policy.</summary>
    private static string MeasureOf(TaskSpec task) =>
        task.Every is null or TimeLaw.Fixed ? $"task.{task.Name}.worstMs" : $"task.{task.Name}.meanMs";

    private static int WidthOf(string[] column) => column.Max(cell => cell.Length) + ColumnGap;

    private string[] KeyColumn(Variation variation, int key) =>
        [variation.Key, .. files.Combinations.Take(mostRows).Select(combination => combination.Values[key])];

    private string[] MeasureColumn(string measure)
    {
        var estimates = files
            .Combinations.Take(mostRows)
            .Select(combination => SweepFiles.EstimateOf(combination.Runs, measure))
            .ToList();
        var format =
            measure == "tasks.misses" ? "0.#"
            : estimates.Exists(estimate => estimate?.Mean < 1) ? "0.000"
            : "0.0";
        var heading = measure.Split('.', 2)[1];
        return [heading, .. estimates.Select(estimate => Show(estimate, format))];
    }

    private static string Show(Estimate? estimate, string format) =>
        estimate is not { } known ? "-"
        : known.Margin < 0.0005 ? known.Mean.ToString(format, null)
        : $"{known.Mean.ToString(format, null)} ± {known.Margin.ToString(format, null)}";
}
