namespace BossActors.Supervisor;

/// <summary>The tasks' locks, and what they do to a holder's urgency [X].</summary>
internal sealed class TaskLocks(Boss boss, TaskControl tasks, LockRule rule)
{
    /// <summary>The milestone that a run passes when tasks wait for each other in a ring.</summary>
    public const string DeadlockMilestone = "deadlock";

    private readonly ImmutableArray<Ceiling> ceilings =
    [
        .. tasks.Workload.Locks.Select((_, number) => Ceiling.Of(tasks.Workload.UsersOf(number))),
    ];

    private WorkloadState State => tasks.State;

    /// <summary>Takes a lock for the running task, or blocks it.</summary>
    /// <param name="call">The address of its call, which it makes again when it wakes.</param>
    public void Lock(TaskState task, int number, Address call)
    {
        if (State.Holders[number] == 0)
        {
            State.Holders[number] = task.Number;
            task.Held.Add(new HeldLock { Number = number, Since = boss.Cpu.Now });
            tasks.Tell(task, TaskEventKind.Locked, number);
            return;
        }

        boss.Cpu.Counter = call;
        task.AwaitedLock = number;
        tasks.Suspend(task, TaskPhase.Blocked, TaskEventKind.Blocked, number);
        LookForDeadlock(task);
    }

    /// <summary>Wakes all who wait, so that the policy decides which of them gets the lock.</summary>
    public void Unlock(TaskState task, int number)
    {
        if (task.Held.FirstOrDefault(held => held.Number == number) is not { } hold)
            return;
        task.Held.Remove(hold);
        State.Holders[number] = 0;
        tasks.Tell(task, TaskEventKind.Unlocked, number);
        foreach (var waiter in WaitersFor(number).OrderBy(waiter => waiter.PhaseSince).ToList())
            tasks.Wake(waiter);
    }

    /// <summary>A task's claim to the processor, with what its locks add.</summary>
    public Contender Raise(TaskState task, Contender claim)
    {
        if (rule == LockRule.Plain || task.Held.Count == 0)
            return claim;
        foreach (var hold in task.Held)
        {
            if (rule == LockRule.Ceiling)
                claim = MostUrgent(claim, ceilings[hold.Number].From(hold.Since));

            // Those in a ring are all blocked, so this never comes back to one that is ready.
            foreach (var waiter in WaitersFor(hold.Number))
                claim = MostUrgent(claim, Raise(waiter, tasks.OwnClaim(waiter)));
        }

        return claim;
    }

    private static Contender MostUrgent(Contender own, Contender lent) =>
        own with
        {
            Priority = Math.Min(own.Priority, lent.Priority),
            Deadline = Least(own.Deadline, lent.Deadline),
            Remaining = Least(own.Remaining, lent.Remaining),
        };

    private static TimeSpan? Least(TimeSpan? one, TimeSpan? other) => one is null || other < one ? other : one;

    private IEnumerable<TaskState> WaitersFor(int number) =>
        State.Tasks.Where(task => task.Phase == TaskPhase.Blocked && task.AwaitedLock == number);

    private void LookForDeadlock(TaskState first)
    {
        if (State.Deadlock.Length > 0)
            return;
        List<TaskState> chain = [first];
        for (var next = HolderFor(first); next != first; next = HolderFor(next))
        {
            if (next.Phase != TaskPhase.Blocked)
                return;
            chain.Add(next);
        }

        State.Deadlock = string.Join("; ", chain.Select(Describe));
        tasks.Say("DEADLOCK");
        boss.Observer?.Milestone(DeadlockMilestone);
    }

    private TaskState HolderFor(TaskState waiter) => tasks[State.Holders[waiter.AwaitedLock]];

    private string Describe(TaskState waiter) =>
        $"{tasks.SpecOf(waiter).Name} waits for {tasks.Workload.Locks[waiter.AwaitedLock]}, "
        + $"which {tasks.SpecOf(HolderFor(waiter)).Name} holds";

    /// <summary>The most urgent priority, and the shortest deadline, of the tasks that use a lock.</summary>
    private sealed record Ceiling(int Priority, Micros? Deadline)
    {
        public static Ceiling Of(IEnumerable<TaskSpec> users) =>
            new(users.Min(user => user.Priority), users.Min(user => user.Deadline));

        /// <summary>The claim of the most urgent user, had it arrived just as the lock was taken.</summary>
        public Contender From(Micros locked) =>
            new()
            {
                Priority = Priority,
                Deadline = Deadline is { } deadline ? TimeSpan.FromMicroseconds(locked + deadline) : null,
            };
    }
}
