namespace BossActors.Supervisor;

/// <summary>What holding a lock does to a task's urgency.</summary>
internal enum LockRule
{
    Plain,

    /// <summary>It is as urgent as any task that waits for it.</summary>
    Inherit,

    /// <summary>That too, and from the moment of locking it is as urgent as any task that ever uses the lock.</summary>
    Ceiling,
}

/// <summary>Rules for the processor that BOSS III did not have [X].</summary>
/// <param name="Priorities">Those of symbionts, by name.</param>
internal sealed record SchedulingSettings(
    string PolicyName,
    Func<IProcessorPolicy> Policy,
    bool Preempts,
    Micros Quantum,
    LockRule Locks,
    ImmutableDictionary<string, int> Priorities,
    Workload? Workload
)
{
    /// <summary>That of a symbiont which the scenario gives none.</summary>
    public const int LeastUrgent = 1000;

    /// <summary>Whether the manual's own rule is all that is asked for, so that no scheduler is needed.</summary>
    public bool IsManuals => Workload is null && Preempts && PolicyName == ProcessorPolicies.Boss;
}
