namespace BossActors.Supervisor;

/// <summary>Chronicles hold these numbers, so add only at the end.</summary>
internal enum TaskEventKind
{
    Arrived,
    Ready,
    Running,

    /// <summary>It waits for the lock in the detail.</summary>
    Blocked,

    /// <summary>It waits for the <see cref="TaskDevice"/> in the detail.</summary>
    InOut,
    Finished,
    Locked,
    Unlocked,
}

/// <summary>Something that has happened to a task.</summary>
/// <param name="Task">Its number, from 1.</param>
/// <param name="Activation">The number of the activation, from 1.</param>
/// <param name="Arrival">When that arrived, on the machine's clock.</param>
internal readonly record struct TaskEvent(
    TaskEventKind Kind,
    int Task,
    long Activation,
    Micros Arrival,
    int Detail = 0
);
