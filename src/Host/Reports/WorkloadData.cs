using System.Text.Json;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>Writes what the report shows of a workload, in the shape that Pages/task-types.d.ts describes.</summary>
internal sealed class WorkloadData(Simulation simulation, Utf8JsonWriter json)
{
    /// <summary>Writes nothing for a run that has no tasks.</summary>
    public void Write(Summary summary, Timeline detail)
    {
        if (summary.Workload is not { } figures || simulation.Scenario.Workload is not { } workload)
            return;
        var histograms = ResponseHistogram.Of(figures, simulation.Chronicle.Activations);
        var steps = workload.Tasks.SelectMany(task => task.Steps);
        json.Object("workload", () =>
        {
            json.WriteString("policy", figures.Policy);
            json.WriteString("lockRule", simulation.Scenario.Boss.Scheduling.Locks.ToString().ToLowerInvariant());
            json.WriteNumber("load", figures.Load);
            json.WriteBoolean("usesTape", steps.Any(step => step is TaskStep.Read or TaskStep.Write));
            json.Strings("theory", figures.Theory);
            json.Objects("tasks", figures.Tasks.Index(), each => WriteTask(each.Item, histograms[each.Index]));
            if (figures.StartUs is not { } start)
                return;
            json.WriteNumber("start", start);
            new GanttData(workload, start, json).Write("gantt", detail.Tasks, new(detail.From, detail.To));
        });
    }

    private void WriteTask(TaskSummary task, ResponseHistogram histogram)
    {
        json.WriteString("name", task.Name);
        json.WriteNumber("priority", task.Priority);
        json.WriteNumber("count", task.Count);
        json.WriteNumber("mean", task.MeanUs);
        json.WriteNumber("p99", task.P99Us);
        json.WriteNumber("worst", task.WorstUs);
        json.WriteNumber("misses", task.Misses);
        WriteIfKnown("deadline", task.DeadlineUs);
        WriteIfKnown("theoryMean", task.TheoryMeanUs);
        WriteIfKnown("theoryWorst", task.TheoryWorstUs);
        WriteIfKnown("worstArrival", histogram.WorstArrival);
        json.WriteNumber("binWidth", histogram.BinWidth);
        json.Numbers("inTime", histogram.InTime);
        json.Numbers("late", histogram.Late);
    }

    private void WriteIfKnown(string name, double? value)
    {
        if (value is { } known)
            json.WriteNumber(name, known);
    }
}
