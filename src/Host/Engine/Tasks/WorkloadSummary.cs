namespace BossActors.Host.Engine;

/// <summary>The responses of one task, from each arrival to its finish.</summary>
/// <param name="Count">The activations that finished.</param>
/// <param name="P99Us">The least response that 99% of them do not exceed.</param>
/// <param name="TheoryWorstUs">By response-time analysis, where that holds.</param>
/// <param name="TheoryMeanUs">By queueing theory, where that holds.</param>
internal sealed record TaskSummary(
    string Name,
    int Priority,
    Micros? DeadlineUs,
    long Count,
    double MeanUs,
    Micros P99Us,
    Micros WorstUs,
    long Misses,
    Micros? TheoryWorstUs,
    double? TheoryMeanUs
);

/// <summary>The part of <c>summary.json</c> that tells how a workload went.</summary>
/// <param name="StartUs">When the workload started, on the machine's clock.</param>
/// <param name="Load">The share of the processor that the tasks' computing asks for.</param>
/// <param name="Theory">Sentences on what theory says, and on why it does not apply.</param>
internal sealed record WorkloadSummary(
    string Policy,
    Micros? StartUs,
    double Load,
    ImmutableArray<TaskSummary> Tasks,
    ImmutableArray<string> Theory
)
{
    /// <returns>Null if the scenario has no tasks.</returns>
    public static WorkloadSummary? Of(Simulation simulation)
    {
        if (simulation.Boss.Tasks is not { Workload: var workload } control)
            return null;
        var log = simulation.Chronicle.Activations;
        var responses = workload.Tasks.Select(_ => new List<Micros>()).ToList();
        var misses = new long[workload.Tasks.Length];
        foreach (var activation in log.All)
        {
            if (activation.HasFinish)
                responses[activation.Task - 1].Add(activation.Finish - activation.Arrival);
            if (log.HasMissed(activation))
                misses[activation.Task - 1]++;
        }

        var scenario = simulation.Scenario;
        var theory = new Theory(workload, scenario.Boss.Scheduling, !scenario.Machine.IsFreeOfOverheads);
        return new(
            scenario.Boss.Scheduling.PolicyName,
            control.HasStarted ? control.State.Start : null,
            Math.Round(workload.Load, 6),
            [.. workload.Tasks.Select((task, i) => Summarize(task, responses[i], misses[i], theory))],
            [.. theory.Sentences]
        );
    }

    private static TaskSummary Summarize(TaskSpec task, List<Micros> responses, long misses, Theory theory)
    {
        responses.Sort();
        var count = responses.Count;
        return new(
            task.Name,
            task.Priority,
            task.Deadline,
            count,
            count == 0 ? 0 : Math.Round(responses.Average(), 3),
            count == 0 ? 0 : responses[(int)(((count * 99L) + 99) / 100) - 1],
            responses.LastOrDefault(),
            misses,
            theory.WorstResponse(task),
            theory.MeanResponse(task) is { } mean ? Math.Round(mean, 3) : null
        );
    }
}
