using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Says where the time of one activation went, from its arrival to its finish.</summary>
/// <param name="response">That stretch, on the machine's clock.</param>
internal sealed class ResponseExplainer(
    Scenario scenario,
    Workload workload,
    List<Account> accounts,
    Timeline timeline,
    Activation activation,
    Window response
)
{
    /// <summary>How many of those who had the processor are named.</summary>
    private const int MostNamed = 4;

    private readonly List<TaskSpan> spans =
    [
        .. timeline.Tasks.Spans.Where(span => span.Time.Overlap(response.From, response.To) > 0),
    ];
    private readonly List<LockHold> holds =
    [
        .. timeline.Tasks.Holds.Where(hold => hold.Time.Overlap(response.From, response.To) > 0),
    ];
    private readonly SchedulingSettings rules = scenario.Boss.Scheduling;

    private TaskSpec Task => SpecOf(activation.Task);

    public IEnumerable<string> Sentences() =>
        [Computing(), .. Backlog(), .. Waiting(), .. Blocking(), .. Devices(), .. Overload()];

    private static Micros Length(IEnumerable<TaskSpan> some) => some.Sum(span => span.Time.To - span.Time.From);

    private static string List(IReadOnlyList<string> parts) =>
        parts.Count < 2 ? string.Concat(parts) : $"{string.Join(", ", parts.SkipLast(1))} and {parts[^1]}";

    private static string Shares(IEnumerable<Share> shares) =>
        List([.. shares.Take(MostNamed).Select(share => $"{share.Name} for {Duration.Describe(share.Time)}")]);

    private TaskSpec SpecOf(int number) => workload.Tasks[number - 1];

    private List<TaskSpan> Own(TaskEventKind phase) =>
        spans.FindAll(span =>
            span.Task == activation.Task && span.Activation == activation.Number && span.Phase == phase
        );

    private string Computing()
    {
        var work = $"Its own computing takes {Duration.Describe(activation.Work)}";
        return activation.Work > Task.Deadline
            ? $"{work}, which is more than its deadline: no policy can help."
            : $"{work}.";
    }

    private IEnumerable<string> Backlog()
    {
        var earlier = spans.FindAll(span => span.Task == activation.Task && span.Activation < activation.Number);
        if (earlier.Count == 0)
            yield break;
        var waited = Duration.Describe(earlier.Max(span => span.Time.To) - response.From);
        yield return $"{Task.Name} was still busy with activation {earlier[0].Activation}, so this one waited {waited} for its turn.";
    }

    private IEnumerable<string> Waiting()
    {
        var ready = Own(TaskEventKind.Ready);
        var shares = WhoRan(ready);
        if (shares.Count == 0)
            yield break;
        yield return $"It was ready for {Duration.Describe(Length(ready))}, while the processor went to {Shares(shares)}.";
        if (shares.TrueForAll(share => share.Kind is not (AccountKind.Task or AccountKind.Symbiont)))
            yield break;

        var rule = rules.Policy() is LeastFirst standard ? standard.Reason : $"the policy {rules.PolicyName} decides";
        yield return $"The rule: {rule}{(rules.Preempts ? "" : ", and nobody is preempted")}.";
        foreach (var share in shares.Where(IsLessUrgent).Take(1))
        {
            if (rules.PolicyName == ProcessorPolicies.Priority && rules.Preempts && rules.Locks != LockRule.Plain)
                yield return $"{share.Name} is less urgent, but it held a lock, and that raised its priority.";
            else if (rules.PolicyName is not (ProcessorPolicies.Edf or ProcessorPolicies.Shortest))
                yield return $"So it waited for {share.Name}, which is less urgent.";
        }
    }

    private IEnumerable<string> Blocking()
    {
        foreach (var waits in Own(TaskEventKind.Blocked).GroupBy(span => span.Detail))
        {
            List<TaskSpan> blocked = [.. waits];
            var longest = blocked.MaxBy(span => span.Time.To - span.Time.From);
            List<int> chain = [activation.Task];
            var holders = string.Concat(Follow(longest, chain));
            yield return $"It was blocked for {Duration.Describe(Length(blocked))} on the lock {workload.Locks[waits.Key]}{holders}.";
            foreach (var sentence in Inversion(blocked, chain[1..]))
                yield return sentence;
        }
    }

    /// <summary>
    /// Names the holder of the lock that a task waits for, then the holder of what that one waits for, and so on.
    /// </summary>
    private IEnumerable<string> Follow(TaskSpan wait, List<int> chain)
    {
        var during = wait.Time;
        while (
            holds.Where(hold => hold.Lock == wait.Detail).Where(hold => Within(hold.Time) > 0).ToList() is [_, ..] found
        )
        {
            var holder = found.MaxBy(hold => Within(hold.Time)).Task;
            yield return $", which {SpecOf(holder).Name} held";
            if (chain.Contains(holder))
                yield break;
            chain.Add(holder);
            var stalls = spans.FindAll(span =>
                span.Task == holder
                && span.Phase is TaskEventKind.Blocked or TaskEventKind.InOut
                && Within(span.Time) > 0
            );
            if (stalls.Count == 0)
                yield break;
            wait = stalls.MaxBy(span => Within(span.Time));
            if (wait.Phase == TaskEventKind.InOut)
            {
                yield return $", even while it waited for {NameOf((TaskDevice)wait.Detail)}";
                yield break;
            }

            yield return $" while it waited for {workload.Locks[wait.Detail]}";
        }

        Micros Within(Window time) => during.Overlap(time.From, time.To);
    }

    private IEnumerable<string> Inversion(List<TaskSpan> blocked, List<int> holders)
    {
        if (holders.Select(SpecOf).FirstOrDefault(holder => holder.Priority > Task.Priority) is not { } lowly)
            yield break;
        var between = WhoRan(blocked)
            .FindAll(share => IsLessUrgent(share) && !holders.Exists(holder => SpecOf(holder).Name == share.Name));
        var inversion =
            $"This is priority inversion: {Task.Name}, of priority {Task.Priority}, waited for {lowly.Name}, of priority {lowly.Priority}";
        if (between.Count == 0)
        {
            yield return $"{inversion}. No less urgent task came between, so only a shorter critical section will help.";
            yield break;
        }

        yield return $"{inversion}, and meanwhile the processor went to {Shares(between)}.";
        if (rules.Locks == LockRule.Plain)
            yield return "With dispatch.locks = inherit or ceiling, under priority or edf, the holder would go first.";
    }

    private IEnumerable<string> Devices() =>
        Own(TaskEventKind.InOut)
            .GroupBy(span => (TaskDevice)span.Detail)
            .Select(waits => $"It waited {Duration.Describe(Length(waits))} for {NameOf(waits.Key)}.");

    private IEnumerable<string> Overload() =>
        workload.Load > 1 ? [$"The load is {workload.Load:0.###}, so under any policy someone must fall behind."] : [];

    private static string NameOf(TaskDevice device) =>
        device switch
        {
            TaskDevice.TapeRead => "a tape read",
            TaskDevice.TapeWrite => "a tape write",
            TaskDevice.Printer => "the printer",
            _ => "the punch",
        };

    private bool IsLessUrgent(Share share) =>
        share.Kind == AccountKind.Task
        && workload.Tasks.First(task => task.Name == share.Name).Priority > Task.Priority;

    /// <summary>Who had the processor during some spans, which are in order: the greatest share first.</summary>
    private List<Share> WhoRan(List<TaskSpan> during)
    {
        var times = new Micros[accounts.Count];
        var next = 0;
        foreach (var slice in timeline.Slices)
        {
            while (next < during.Count && during[next].Time.To <= slice.Start)
                next++;
            for (var i = next; i < during.Count && during[i].Time.From < slice.End; i++)
                times[slice.Account] += during[i].Time.Overlap(slice.Start, slice.End);
        }

        var shares = accounts.Select((account, number) => new Share(account.Name, account.Kind, times[number]));
        return [.. shares.Where(share => share.Time > 0).OrderByDescending(share => share.Time)];
    }

    private sealed record Share(string Name, AccountKind Kind, Micros Time);
}
