namespace BossActors.Host.Engine;

/// <summary>
/// Whether preemptive earliest-deadline-first meets every deadline of periodic tasks that start together.
/// </summary>
internal static class EdfTest
{
    private const int MostDeadlines = 100_000;

    public static string Verdict(IReadOnlyList<PeriodicTask> tasks)
    {
        if (PeriodicTask.IsOverloaded(tasks))
            return "EDF test: fails. The load is over 1, so no policy meets every deadline.";
        if (tasks.All(task => task.Deadline >= task.Period))
            return "EDF test: passes. The load is at most 1, so EDF meets every deadline.";

        // The processor-demand test of Baruah, Rosier and Howell, over the first busy period.
        var next = tasks.Select(task => task.Deadline).ToArray();
        for (var i = 0; i < MostDeadlines; i++)
        {
            var time = next.Min();
            var due = tasks.Sum(task => task.WorkDueBy(time));
            if (due > time)
                return $"EDF test: fails. {Duration.Describe(due)} of work is due in the first {Duration.Describe(time)}.";
            if (tasks.Sum(task => task.WorkArrivingBefore(time)) <= time)
                return "EDF test: passes. The work due by any deadline fits before it, so EDF meets every one.";
            var which = Array.IndexOf(next, time);
            next[which] += tasks[which].Period;
        }

        return "EDF test: undecided, since the first busy period is too long to check.";
    }
}
