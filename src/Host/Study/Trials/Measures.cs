using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>The figures of a run as named numbers: the columns of a sweep, and the rows of a comparison.</summary>
internal static class Measures
{
    public static OrderedDictionary<string, double> Of(Summary summary)
    {
        var measures = new OrderedDictionary<string, double> { ["simulatedSeconds"] = summary.SimulatedSeconds };
        if (summary.Workload is { } workload)
            AddTasks(measures, workload);
        string[] kinds = ["principal", "symbiont", "task", "supervisor", "hardware", "idle"];
        foreach (var kind in kinds.Where(kind => kind != "task" || summary.Workload is not null))
            measures[$"share.{kind}"] = Math.Round(
                summary.Programs.Where(program => program.Kind == kind).Sum(program => program.ProcessorShare),
                6
            );
        foreach (var (name, device) in summary.Devices.Where(device => device.Value.RatedPerMinute is not null))
        {
            measures[$"{name}.count"] = device.Count;
            measures[$"{name}.perMinute"] = device.PerMinute;
            measures[$"{name}.missedCycles"] = device.MissedCycles ?? 0;
        }

        foreach (var queue in summary.TapeQueues)
            measures[$"{queue.Channel}.meanQueue"] = Math.Round(queue.MeanLength, 6);

        // Two reservation words can be given one class; the busier then stands for it.
        foreach (var waits in summary.TapeWaits.OrderBy(waits => (waits.Channel, waits.Class, waits.Count)))
        {
            var name = $"{waits.Channel}.class{waits.Class}";
            measures[$"{name}.served"] = waits.Count;
            measures[$"{name}.medianWaitMs"] = waits.MedianUs / 1e3;
            measures[$"{name}.p99WaitMs"] = waits.P99Us / 1e3;
            measures[$"{name}.worstWaitMs"] = Math.Max(waits.WorstUs, waits.UnservedUs) / 1e3;
        }

        return measures;
    }

    private static void AddTasks(OrderedDictionary<string, double> measures, WorkloadSummary workload)
    {
        var tasks = workload.Tasks;
        var count = tasks.Sum(task => task.Count);
        measures["tasks.load"] = workload.Load;
        measures["tasks.count"] = count;
        measures["tasks.meanMs"] = Milliseconds(tasks.Sum(task => task.MeanUs * task.Count) / Math.Max(1, count));
        measures["tasks.worstMs"] = Milliseconds(tasks.Max(task => task.WorstUs));
        measures["tasks.misses"] = tasks.Sum(task => task.Misses);
        foreach (var task in tasks)
        {
            measures[$"task.{task.Name}.count"] = task.Count;
            measures[$"task.{task.Name}.meanMs"] = Milliseconds(task.MeanUs);
            measures[$"task.{task.Name}.p99Ms"] = Milliseconds(task.P99Us);
            measures[$"task.{task.Name}.worstMs"] = Milliseconds(task.WorstUs);
            measures[$"task.{task.Name}.misses"] = task.Misses;
        }
    }

    private static double Milliseconds(double time) => Math.Round(time / Duration.Millisecond, 3);
}
