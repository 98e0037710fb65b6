using System.Text;
using System.Text.Unicode;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Reports;

/// <summary>The files of a workload: its source, and a row for each activation.</summary>
internal static class TaskFiles
{
    public const string TableName = "tasks.csv";

    private const string Headings =
        "task,number,arrival_us,start_us,finish_us,response_us,missed,preempted_us,blocked_us,io_us,compute_us\n";

    /// <summary>Enough for a name and ten numbers.</summary>
    private const int LongestRow = 400;

    public static IEnumerable<string> NamesFor(Scenario scenario) =>
        scenario.Workload is null ? [] : [WorkloadProgram.FileName, TableName];

    public static IEnumerable<(string Name, Medium Content)> Of(Simulation simulation)
    {
        if (simulation.Scenario.Workload is not { } workload)
            yield break;
        var program = simulation.Scenario.Programs.First(program => program.Name == Workload.ProgramName);
        yield return (WorkloadProgram.FileName, Medium.Of(Encoding.UTF8.GetBytes(WorkloadProgram.SourceOf(program))));
        yield return (TableName, Table(workload, simulation.Chronicle.Activations));
    }

    /// <summary>A task's name starts with a letter or a digit and has no comma, so it needs no quotes.</summary>
    private static Medium Table(Workload workload, ActivationLog log)
    {
        var table = new MediumBuilder(Medium.Empty);
        table.Append(Encoding.UTF8.GetBytes(Headings));
        Span<byte> row = stackalloc byte[LongestRow];
        foreach (var one in log.All)
        {
            var name = workload.Tasks[one.Task - 1].Name;
            var missed = log.HasMissed(one) ? 1 : 0;
            int length;
            if (one.HasFinish)
            {
                Utf8.TryWrite(
                    row,
                    $"{name},{one.Number},{one.Arrival},{one.Start},{one.Finish},{one.Finish - one.Arrival},{missed},{one.Preempted},{one.Blocked},{one.InOut},{one.Work}\n",
                    out length
                );
            }
            else
            {
                var start = one.HasStart ? $"{one.Start}" : "";
                Utf8.TryWrite(row, $"{name},{one.Number},{one.Arrival},{start},,,{missed},,,,{one.Work}\n", out length);
            }

            table.Append(row[..length]);
        }

        return table.ToMedium();
    }
}
