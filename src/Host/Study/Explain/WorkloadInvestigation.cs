using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Recording;

namespace BossActors.Host.Study;

/// <summary>Picks the activations of a recorded workload that are worth explaining, and replays each.</summary>
internal sealed class WorkloadInvestigation(RecordedRun run, ActorSystem system, Investigation investigation)
{
    private const int MostTasks = 8;

    /// <summary>
    /// Paragraphs, with an empty line before each. None if the run has no tasks, or they never started.
    /// </summary>
    /// <param name="at">
    /// An instant on the machine's clock, for what was under way then. Null for the worst misses.
    /// </param>
    /// <param name="each">How many misses of each task.</param>
    public async Task<List<string>> Explain(Micros? at, int each)
    {
        using var end = new Simulation(system, run.Scenario, run.Restore(run.Checkpoint("last")));
        if (end.Boss.Tasks is not { HasStarted: true } tasks)
            return [];
        var log = end.Chronicle.Activations;
        var start = tasks.State.Start;
        List<string> lines =
        [
            $"Its tasks ran under '{run.Scenario.Boss.Scheduling.PolicyName}', from {Duration.Instant(start)}.",
        ];
        lines.AddRange(Deadlock(tasks.State.Deadlock));

        // A rerun cannot replay what came before its first checkpoint.
        var replayable = log.All.Where(one => Span(one).From >= run.CheckpointBefore(0).Time);
        var chosen = at is { } instant
            ?
            [
                .. replayable
                    .Where(one => Span(one).From <= instant && instant < Span(one).To)
                    .DistinctBy(one => one.Task),
            ]
            : Worst(replayable.Where(log.HasMissed), each);
        if (at is null && chosen.Count == 0 && tasks.State.Deadlock.Length == 0)
        {
            lines.Add("No deadline was missed. These are the longest responses.");
            chosen = Worst(replayable, 1);
        }

        foreach (var activation in chosen)
        {
            var span = Span(activation);
            var (timeline, accounts) = await investigation.Replay(span);
            var explainer = new ResponseExplainer(run.Scenario, tasks.Workload, accounts, timeline, activation, span);
            lines.AddRange(["", Headline(activation, tasks.Workload.Tasks[activation.Task - 1], span)]);
            lines.AddRange(explainer.Sentences().Select(sentence => $"  {sentence}"));
        }

        return lines;

        Window Span(Activation one) => new(start + one.Arrival, one.HasFinish ? start + one.Finish : end.Now);

        // The most urgent task first, and its longest responses first.
        List<Activation> Worst(IEnumerable<Activation> some, int count) =>
            [
                .. some.GroupBy(one => one.Task)
                    .OrderBy(own => tasks.Workload.Tasks[own.Key - 1].Priority)
                    .Take(MostTasks)
                    .SelectMany(own => own.OrderByDescending(one => Span(one).To - Span(one).From).Take(count)),
            ];
    }

    private static IEnumerable<string> Deadlock(string ring) =>
        ring.Length == 0
            ? []
            :
            [
                "",
                $"The tasks are in a deadlock: {ring}.",
                "  None of them can go on, since each waits for the next in the ring.",
                "  Let every task take its locks in one order. Under priority, dispatch.locks = ceiling also prevents it,",
                "  unless a task waits for a device while it holds a lock.",
            ];

    private static string Headline(Activation activation, TaskSpec task, Window span)
    {
        var response = span.To - span.From;
        var verdict =
            response > task.Deadline ? $"missed its deadline of {Duration.Describe(task.Deadline ?? 0)}" : "responded";
        var took = activation.HasFinish ? "took" : "had not finished after";
        return $"{task.Name} {verdict}: activation {activation.Number} arrived {Duration.Clock(activation.Arrival)} into the workload, and {took} {Duration.Describe(response)}";
    }
}
