namespace BossActors.Host.Engine;

/// <summary>
/// The mean responses of tasks with Poisson arrivals, in the steady state of one processor: an M/G/1 queue.
/// </summary>
internal static class QueueingTheory
{
    /// <summary>First come, first served: the Pollaczek–Khinchine formula.</summary>
    public static double InOrderOfArrival(TaskSpec task, IReadOnlyList<TaskSpec> all) =>
        task.MeanWork + (ResidualWork(all) / (1 - Load(all)));

    /// <summary>Priorities with no preemption: Cobham's formula.</summary>
    public static double ByPriority(TaskSpec task, IReadOnlyList<TaskSpec> all) =>
        task.MeanWork + (ResidualWork(all) / (1 - Load(Above(task, all))) / (1 - Load(AtLeast(task, all))));

    /// <summary>Priorities, where a task that is preempted later goes on from where it was.</summary>
    public static double ByPreemptivePriority(TaskSpec task, IReadOnlyList<TaskSpec> all)
    {
        var ahead = ResidualWork(AtLeast(task, all)) / (1 - Load(AtLeast(task, all)));
        return (task.MeanWork + ahead) / (1 - Load(Above(task, all)));
    }

    private static IEnumerable<TaskSpec> Above(TaskSpec task, IEnumerable<TaskSpec> all) =>
        all.Where(other => other.Priority < task.Priority);

    private static IEnumerable<TaskSpec> AtLeast(TaskSpec task, IEnumerable<TaskSpec> all) =>
        all.Where(other => other.Priority <= task.Priority);

    private static double Rate(TaskSpec task) => 1 / (task.Every?.Mean ?? double.PositiveInfinity);

    private static double Load(IEnumerable<TaskSpec> tasks) => tasks.Sum(task => Rate(task) * task.MeanWork);

    /// <summary>What an arrival finds left of the activation in hand, on average.</summary>
    private static double ResidualWork(IEnumerable<TaskSpec> tasks) =>
        tasks.Sum(task => Rate(task) * (task.Computes.Sum(time => time.Variance) + (task.MeanWork * task.MeanWork)))
        / 2;
}
