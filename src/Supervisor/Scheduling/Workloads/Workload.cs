namespace BossActors.Supervisor;

/// <summary>The tasks of a scenario [X].</summary>
/// <param name="Locks">The names of the locks, by their numbers.</param>
/// <param name="Lasts">Nothing arrives at or after this time from the start.</param>
/// <param name="Channel">That of the arrival clock, and so of the program that holds the tasks.</param>
internal sealed record Workload(ImmutableArray<TaskSpec> Tasks, ImmutableArray<string> Locks, Micros Lasts, int Channel)
{
    /// <summary>The name of the symbiont that holds the tasks.</summary>
    public const string ProgramName = "TASKS";

    /// <summary>The share of the processor that the tasks' computing asks for, on average.</summary>
    public double Load => Tasks.Sum(task => task.MeanWork * RateOf(task));

    /// <summary>No arrival is later than this.</summary>
    public Micros LastArrivalBound =>
        Lasts != Duration.Never ? Lasts : Tasks.Max(task => task.Offset + task.At.LastOrDefault());

    /// <summary>Arrivals in a microsecond. Those that are listed count as spread over the whole workload.</summary>
    public double RateOf(TaskSpec task) =>
        task.Every is { } every ? 1 / every.Mean
        : Lasts == Duration.Never ? 0
        : task.At.Count(time => task.Offset + time < Lasts) / (double)Lasts;

    public IEnumerable<TaskSpec> UsersOf(int lockNumber) =>
        Tasks.Where(task => task.Steps.Contains(new TaskStep.Lock(lockNumber)));
}

/// <summary>One thing that a task does.</summary>
internal abstract record TaskStep
{
    internal sealed record Compute(TimeLaw Time) : TaskStep;

    internal sealed record Read(int Words) : TaskStep;

    internal sealed record Write(int Words) : TaskStep;

    internal sealed record Print : TaskStep;

    internal sealed record Punch : TaskStep;

    internal sealed record Lock(int Number) : TaskStep;

    internal sealed record Unlock(int Number) : TaskStep;
}
