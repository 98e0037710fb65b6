namespace BossActors.Host.Engine;

/// <summary>
/// The worst responses of periodic tasks under preemptive fixed priorities: Joseph and Pandya's analysis, with
/// Lehoczky's busy period for a response that is longer than its period.
/// </summary>
internal static class ResponseTimeAnalysis
{
    /// <summary>A busy period of more jobs than this is not followed to its end.</summary>
    private const int MostJobs = 100_000;

    /// <returns>Null if the task's backlog has no bound.</returns>
    public static Micros? WorstResponse(TaskSpec task, Workload workload, LockRule locks)
    {
        var own = PeriodicTask.Of(task);
        var others = workload
            .Tasks.Where(other => other != task && other.Priority <= task.Priority)
            .Select(PeriodicTask.Of)
            .ToList();
        var blocking = Blocking(task, workload, locks);
        if (PeriodicTask.IsOverloaded([.. others, own]))
            return null;

        var worst = 0L;
        var end = 0L;
        for (var job = 0L; job < MostJobs; job++)
        {
            var ownWork = blocking + ((job + 1) * own.Work);
            for (var before = -1L; end != before; )
            {
                before = end;
                end = ownWork + others.Sum(other => other.WorkArrivingBefore(Math.Max(1, before)));
            }

            worst = Math.Max(worst, end - (job * own.Period));
            if (end <= (job + 1) * own.Period)
                return worst;
        }

        return null;
    }

    /// <summary>
    /// How long less urgent tasks can hold it up: for one critical section under a ceiling, and for one of each such
    /// task under inheritance.
    /// </summary>
    private static Micros Blocking(TaskSpec task, Workload workload, LockRule locks)
    {
        // Under inheritance, a lock that is taken within another can pass the wait on.
        var nested = locks == LockRule.Inherit && workload.Tasks.Any(NestsLocks);
        var sections = workload
            .Tasks.Where(other => other.Priority > task.Priority)
            .Select(other => LongestSection(other, CanBlock))
            .Append(0);
        return locks == LockRule.Ceiling ? sections.Max() : sections.Sum();

        bool CanBlock(int number) => nested || workload.UsersOf(number).Any(user => user.Priority <= task.Priority);
    }

    private static bool NestsLocks(TaskSpec task) =>
        task.Steps.Where(step => step is TaskStep.Lock or TaskStep.Unlock).ToList() is var steps
        && steps.Zip(steps.Skip(1)).Any(pair => pair is (TaskStep.Lock, TaskStep.Lock));

    private static Micros LongestSection(TaskSpec task, Func<int, bool> counts)
    {
        var held = 0;
        var section = 0L;
        var longest = 0L;
        foreach (var (index, step) in task.Steps.Index())
        {
            if (step is TaskStep.Lock(var taken) && counts(taken))
                held++;
            if (step is TaskStep.Unlock(var freed) && counts(freed))
                held--;
            section = held == 0 ? 0 : section + (task.CyclesOf(index, 1) * InstructionSet.Cycle);
            longest = Math.Max(longest, section);
        }

        return longest;
    }
}
