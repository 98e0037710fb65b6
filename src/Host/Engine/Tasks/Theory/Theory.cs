namespace BossActors.Host.Engine;

/// <summary>
/// What theory says of a workload, where its assumptions hold, and which of them fails where they do not.
/// </summary>
internal sealed class Theory(Workload workload, SchedulingSettings rules, bool hasOverheads)
{
    private ImmutableArray<TaskSpec> Tasks => workload.Tasks;

    private bool SharesLocks => workload.Locks.Where((_, number) => workload.UsersOf(number).Count() > 1).Any();

    public IEnumerable<string> Sentences
    {
        get
        {
            yield return workload.Lasts == Duration.Never
                ? "Utilisation is not defined without workload.lasts."
                : $"Utilisation: {workload.Load:0.###}{RateMonotonicBound}.";
            yield return AgainstWorstResponses is { } cause
                ? $"Response-time analysis does not apply: {cause}."
                : $"Response-time analysis: {WorstResponses}.";
            yield return AgainstEdfTest is { } reason
                ? $"The EDF test does not apply: {reason}."
                : EdfTest.Verdict([.. Tasks.Select(PeriodicTask.Of)]);
            yield return AgainstMeans is { } why
                ? $"The formulas for Poisson arrivals do not apply: {why}."
                : $"Mean responses in the long run are by {Formula}.";
            if (hasOverheads)
            {
                yield return "Theory leaves out BOSS's overheads, which add to the load and can cost a deadline. "
                    + "To compare like with like, set dispatch.overheads = off.";
            }
        }
    }

    /// <summary>Liu and Layland's, which is enough for rate-monotonic priorities but not needed.</summary>
    private string RateMonotonicBound =>
        AgainstEdfTest is null && Tasks.All(task => task.Deadline == task.Period)
            ? $"; the Liu–Layland bound for rate-monotonic priorities is {Tasks.Length * (Math.Pow(2, 1.0 / Tasks.Length) - 1):0.###}"
            : "";

    private string WorstResponses
    {
        get
        {
            var late = Tasks.Where(task => !(WorstResponse(task) <= task.Deadline)).Select(task => task.Name).ToList();
            var verdict = late.Count == 0 ? "every deadline is met" : $"{string.Join(", ", late)} can miss a deadline";
            var isExact =
                !SharesLocks
                && Tasks.All(task => task.Offset == 0)
                && Tasks.DistinctBy(task => task.Priority).Count() == Tasks.Length;
            return isExact
                ? verdict
                : $"{verdict}; with offsets, locks or equal priorities its figures are upper bounds";
        }
    }

    private string? AgainstPeriodicModel =>
        Tasks.FirstOrDefault(task => task.Period is null) is { } irregular ? $"{irregular.Name} is not periodic"
        : Tasks.FirstOrDefault(task => !PeriodicTask.Fits(task)) is { } random
            ? $"{random.Name} computes for a random time"
        : AgainstOneProcessor ?? (rules.Preempts ? null : "dispatch.preempt is off");

    private string? AgainstOneProcessor =>
        Tasks.FirstOrDefault(task => task.DoesInputOrOutput) is { } task ? $"{task.Name} waits for a device" : null;

    private string? AgainstWorstResponses =>
        AgainstPeriodicModel
        ?? (
            rules.PolicyName != ProcessorPolicies.Priority ? "it is for dispatch.processor = priority"
            : SharesLocks && rules.Locks == LockRule.Plain ? "a plain lock sets no bound on blocking"
            : null
        );

    private string? AgainstEdfTest => AgainstPeriodicModel ?? (SharesLocks ? "tasks share a lock" : null);

    private string? AgainstMeans =>
        Tasks.FirstOrDefault(task => task.Every is not TimeLaw.Exponential) is { } other
            ? $"{other.Name} does not arrive every exp(…)"
        : AgainstOneProcessor is { } cause ? cause
        : SharesLocks ? "tasks share a lock"
        : workload.Load >= 1 ? "at a load of 1 or more the queue has no steady state"
        : Formula is null ? "they are for dispatch.processor = fifo or priority"
        : null;

    /// <summary>One task's activations wait their turn, whatever the policy.</summary>
    private bool IsInOrderOfArrival => Tasks.Length == 1 || rules.PolicyName == ProcessorPolicies.Fifo;

    private string? Formula =>
        IsInOrderOfArrival ? "the Pollaczek–Khinchine formula for an M/G/1 queue"
        : rules.PolicyName != ProcessorPolicies.Priority ? null
        : rules.Preempts ? "the formula for an M/G/1 queue with preemptive priorities"
        : "Cobham's formula for priorities with no preemption";

    public Micros? WorstResponse(TaskSpec task) =>
        AgainstWorstResponses is null ? ResponseTimeAnalysis.WorstResponse(task, workload, rules.Locks) : null;

    public double? MeanResponse(TaskSpec task) =>
        AgainstMeans is not null ? null
        : IsInOrderOfArrival ? QueueingTheory.InOrderOfArrival(task, Tasks)
        : rules.Preempts ? QueueingTheory.ByPreemptivePriority(task, Tasks)
        : QueueingTheory.ByPriority(task, Tasks);
}
