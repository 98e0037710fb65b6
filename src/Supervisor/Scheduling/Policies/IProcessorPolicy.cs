namespace BossActors.Supervisor;

/// <summary>A task or a symbiont that could use the processor now. Its times are on the machine's clock.</summary>
public readonly record struct Contender
{
    /// <summary>The name of the task, or of the symbiont.</summary>
    public string Name { get; init; }

    /// <summary>Whether it has the processor, so that choosing another preempts it.</summary>
    public bool IsRunning { get; init; }

    /// <summary>1 is the most urgent. A lock that it holds may have raised this.</summary>
    public int Priority { get; init; }

    /// <summary>When it should have finished, if it has a deadline. A lock may have brought this forward.</summary>
    public TimeSpan? Deadline { get; init; }

    /// <summary>The computing that its activation has left. Null for a symbiont.</summary>
    public TimeSpan? Remaining { get; init; }

    /// <summary>When its activation arrived, or when it last woke from input, output or a lock.</summary>
    public TimeSpan ReadySince { get; init; }

    /// <summary>Its place in the order of joining the queue. At the end of a quantum it joins again.</summary>
    public long Turn { get; init; }

    /// <summary>A task's number, from 1, or minus a symbiont's channel.</summary>
    internal int Party { get; init; }
}

/// <summary>
/// Decides which task or symbiont has the processor. The principal program has what they leave. BOSS III had no such
/// choice. A policy must depend only on what it is shown and on what it saves, or runs will not replay.
/// </summary>
public interface IProcessorPolicy
{
    /// <summary>Whether it is also asked at the end of each <c>dispatch.quantum</c>.</summary>
    bool UsesQuantum => false;

    /// <summary>Picks the one to run. It is asked whenever the queue has changed.</summary>
    /// <param name="ready">At least one: the tasks in the scenario's order, and then the symbionts.</param>
    Contender Choose(ReadOnlySpan<Contender> ready);

    /// <summary>Whatever the policy remembers between choices, for a checkpoint.</summary>
    byte[] Save() => [];

    /// <summary>Takes back what <see cref="Save"/> returned.</summary>
    void Restore(ReadOnlySpan<byte> saved) { }
}
