using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>One task's response times, counted in equal bins from 0 to its worst response or its deadline.</summary>
internal sealed class ResponseHistogram(TaskSummary task)
{
    private const int Bins = 60;

    /// <summary>A bin holds the responses above its lower edge, up to and including its upper one.</summary>
    public Micros BinWidth { get; } = Math.Max(1, (Math.Max(task.WorstUs, task.DeadlineUs ?? 0) + Bins - 1) / Bins);

    public long[] InTime { get; } = new long[Bins];

    public long[] Late { get; } = new long[Bins];

    /// <summary>The arrival of the first activation that had the worst response.</summary>
    public Micros? WorstArrival { get; private set; }

    /// <summary>A histogram for each task, of the activations that finished.</summary>
    public static List<ResponseHistogram> Of(WorkloadSummary workload, ActivationLog log)
    {
        var histograms = workload.Tasks.Select(task => new ResponseHistogram(task)).ToList();
        foreach (var activation in log.All.Where(activation => activation.HasFinish))
            histograms[activation.Task - 1].Add(activation);
        return histograms;
    }

    private void Add(Activation activation)
    {
        var response = activation.Finish - activation.Arrival;
        var counts = response > task.DeadlineUs ? Late : InTime;
        counts[Math.Max(0, response - 1) / BinWidth]++;
        if (response == task.WorstUs)
            WorstArrival ??= activation.Arrival;
    }
}
