namespace BossActors.Host.Engine;

/// <summary>Keeps every activation of a workload's tasks, in the order in which they finish.</summary>
internal sealed class ActivationLog(Simulation simulation, Medium earlier) : IRunObserver
{
    private readonly MediumBuilder finished = new(earlier);

    public Medium Finished => finished.ToMedium();

    /// <summary>Those that have finished, and then those that are under way.</summary>
    public IEnumerable<Activation> All => Entries.Read(finished, Activation.Parser).Concat(UnderWay);

    private IEnumerable<Activation> UnderWay =>
        simulation.Boss.Tasks is { HasStarted: true } tasks
            ? tasks.State.Tasks.Where(task => task.Phase != TaskPhase.Idle).Select(task => task.Activation)
            : [];

    /// <summary>An activation that is under way has missed its deadline once that has passed.</summary>
    public bool HasMissed(Activation activation)
    {
        var tasks = simulation.Boss.Tasks;
        var end = activation.HasFinish ? activation.Finish : simulation.Now - (tasks?.State.Start ?? 0);
        return end - activation.Arrival > tasks?.Workload.Tasks[activation.Task - 1].Deadline;
    }

    public void Attach(Simulation watched)
    {
        if (watched.Boss.Tasks is not { } tasks)
            return;
        watched.Events.TaskChanged += change =>
        {
            if (change.Kind == TaskEventKind.Finished)
                Entries.Append(finished, tasks[change.Task].Activation);
        };
    }
}
