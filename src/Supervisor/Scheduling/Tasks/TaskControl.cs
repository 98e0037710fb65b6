namespace BossActors.Supervisor;

/// <summary>
/// Takes each task of a workload through its activations [X]. The tasks are parts of one symbiont, and each has a
/// nine-word save area of its own.
/// </summary>
internal sealed class TaskControl
{
    private readonly Boss boss;
    private readonly Scheduler scheduler;
    private readonly SchedulerState saved;

    public TaskControl(Boss boss, Scheduler scheduler, Workload workload, LockRule lockRule)
    {
        this.boss = boss;
        this.scheduler = scheduler;
        saved = boss.State.Scheduler;
        Workload = workload;
        IdleAccount = boss.Machine.Ledger.Open("no task is ready", AccountKind.Idle);
        Locks = new(boss, this, lockRule);
        Devices = new(boss, this);
        Arrivals = new(boss, this);
    }

    public Workload Workload { get; }

    /// <summary>That of the time which neither a task nor a program wants.</summary>
    public int IdleAccount { get; }

    public TaskLocks Locks { get; }

    public TaskDevices Devices { get; }

    public TaskArrivals Arrivals { get; }

    public bool HasStarted => saved.Workload is not null;

    public bool IsUnderWay => saved.Workload is { Ended: false };

    public WorkloadState State => saved.Workload ?? throw new InvalidOperationException("The tasks have not started.");

    /// <summary>The symbiont that holds the tasks, if it is in core.</summary>
    public Resident? Program =>
        boss.Releases.On(Workload.Channel) is { Name: Workload.ProgramName } program ? program : null;

    /// <summary>Whether a task has been given the processor, though a stop may since have come on top of it.</summary>
    public bool IsEntered => saved.Workload is { Running: > 0 };

    /// <summary>The task that has the processor, if one has.</summary>
    public TaskState? OnTop =>
        IsEntered && boss.TopFrame is { Kind: FrameKind.Symbiont } frame && frame.Channel == Workload.Channel
            ? this[State.Running]
            : null;

    private Micros Now => boss.Cpu.Now;

    public TaskState this[int number] => State.Tasks[number - 1];

    public TaskSpec SpecOf(TaskState task) => Workload.Tasks[task.Number - 1];

    /// <param name="table">The address of the clock's two words, then of each task's start and save area.</param>
    public void Start(Address table)
    {
        saved.Workload = new()
        {
            Start = Now,
            ClockWords = table,
            Holders = { new int[Workload.Locks.Length] },
            Served = { new int[Enum.GetValues<TaskDevice>().Length] },
        };
        foreach (var (i, spec) in Workload.Tasks.Index())
        {
            var row = table + WideTime.Words + (2 * i);
            State.Tasks.Add(
                new TaskState
                {
                    Number = i + 1,
                    Account = boss.Machine.Ledger.Open(spec.Name, AccountKind.Task),
                    First = boss.Core[row].Address,
                    SaveArea = boss.Core[row + 1].Address,
                    Activation = new(),
                }
            );
        }

        Arrivals.Start();
        EndIfDone();
    }

    /// <summary>The tasks' program has been killed, or the machine booted.</summary>
    public void Forget()
    {
        saved.Workload = null;
        boss.Printer.ForgetTask();
        boss.Punch.ForgetTask();
    }

    public void TakeArrivals()
    {
        if (IsUnderWay)
            Arrivals.Take();
    }

    /// <summary>Does what was put off while the symbionts were held.</summary>
    public void Attend()
    {
        // SUCO gives up a symbiont that has stopped part-way.
        if (IsEntered && Program is not { Running: true })
            Forget();
        if (IsUnderWay)
            Devices.ServeWaiting();
    }

    /// <summary>Makes the next activation of an idle task ready, if it has arrived.</summary>
    public void BeginNext(TaskState task)
    {
        var last = task.Activation;
        if (task.Phase != TaskPhase.Idle || last.Number == task.Arrived)
            return;
        var spec = SpecOf(task);
        var number = last.Number + 1;
        task.Activation = new()
        {
            Task = task.Number,
            Number = number,
            Arrival = spec.Arrival(number, last.Arrival),
            Work = spec.WorkOf(number),
        };
        task.AccountAtArrival = boss.Machine.Ledger.TimeOf(task.Account);
        Wake(task);
        task.ReadySince = State.Start + task.Activation.Arrival;
    }

    public void Wake(TaskState task)
    {
        task.ReadySince = Now;
        task.Turn = scheduler.Join();
        Enter(task, TaskPhase.Ready, TaskEventKind.Ready);
    }

    public void AddReady(List<Contender> ready)
    {
        // The symbiont can be in use beneath a stop loop.
        if (!IsUnderWay || Program is not { } program || (program.Running && OnTop is null))
            return;
        var tasks = State.Tasks;
        for (var i = 0; i < tasks.Count; i++)
        {
            if (tasks[i].Phase is TaskPhase.Ready or TaskPhase.Running)
                ready.Add(Locks.Raise(tasks[i], OwnClaim(tasks[i])));
        }
    }

    /// <summary>How urgent a task is, apart from its locks.</summary>
    public Contender OwnClaim(TaskState task)
    {
        var spec = SpecOf(task);
        var computed = boss.Machine.Ledger.TimeOf(task.Account) - task.AccountAtArrival;
        return new()
        {
            Party = task.Number,
            Name = spec.Name,
            IsRunning = task.Phase == TaskPhase.Running,
            Priority = spec.Priority,
            Deadline = spec.Deadline is { } deadline ? Span(State.Start + task.Activation.Arrival + deadline) : null,
            Remaining = Span(Math.Max(0, task.Activation.Work - computed)),
            ReadySince = Span(task.ReadySince),
            Turn = task.Turn,
        };
    }

    public void Run(int number)
    {
        var task = this[number];
        var cpu = boss.Cpu;
        boss.Releases.EnterFor(
            Program ?? throw new InvalidOperationException("The tasks are not in core."),
            task.Account
        );
        State.Running = number;
        cpu.IsHalfway = task.Halfway;
        if (task.Activation.HasStart)
        {
            new SaveArea(boss.Core, task.SaveArea).RestoreTo(cpu);
        }
        else
        {
            cpu.Counter = cpu.Index[TaskCalls.CoverRegister] = task.First;
            task.PhaseSince = Now;
            task.Activation.Start = Now - State.Start;
        }

        Enter(task, TaskPhase.Running, TaskEventKind.Running);
    }

    public void Preempt() => Suspend(this[State.Running], TaskPhase.Ready, TaskEventKind.Ready);

    /// <summary>Takes the processor from the running task, which will go on from its counter.</summary>
    public void Suspend(TaskState task, TaskPhase phase, TaskEventKind kind, int detail = 0)
    {
        new SaveArea(boss.Core, task.SaveArea).SaveFrom(boss.Cpu);
        GiveUpProcessor(task);
        Enter(task, phase, kind, detail);
    }

    public void Finish(TaskState task)
    {
        if (task.Phase == TaskPhase.Running)
            GiveUpProcessor(task);
        task.Activation.Finish = Now - State.Start;
        Enter(task, TaskPhase.Idle, TaskEventKind.Finished);

        // Under a quantum, its next activation joins the queue behind whatever has arrived meanwhile.
        BeginNext(task);
        EndIfDone();
    }

    public void Tell(TaskState task, TaskEventKind kind, int detail) =>
        boss.Observer?.TaskChanged(EventOf(task, kind, detail));

    /// <summary>The events that would bring an observer who starts now up to date.</summary>
    public IEnumerable<TaskEvent> Standing()
    {
        foreach (var task in saved.Workload?.Tasks.Where(task => task.Phase != TaskPhase.Idle) ?? [])
        {
            foreach (var hold in task.Held)
                yield return EventOf(task, TaskEventKind.Locked, hold.Number);
            yield return task.Phase switch
            {
                TaskPhase.Ready => EventOf(task, TaskEventKind.Ready, 0),
                TaskPhase.Running => EventOf(task, TaskEventKind.Running, 0),
                TaskPhase.Blocked => EventOf(task, TaskEventKind.Blocked, task.AwaitedLock),
                _ => EventOf(task, TaskEventKind.InOut, (int)task.Device),
            };
        }
    }

    /// <summary>Types a message in the form that the standard symbionts use.</summary>
    public void Say(string text) => boss.Typing.TypeOut($"{Workload.Channel:00} {Workload.ProgramName} {text}");

    private static TimeSpan Span(Micros time) => new(time * TimeSpan.TicksPerMicrosecond);

    private TaskEvent EventOf(TaskState task, TaskEventKind kind, int detail) =>
        new(kind, task.Number, task.Activation.Number, State.Start + task.Activation.Arrival, detail);

    private void GiveUpProcessor(TaskState task)
    {
        task.Halfway = boss.Cpu.IsHalfway;
        boss.Cpu.IsHalfway = false;
        State.Running = 0;
        boss.Releases.Leave();
        scheduler.NoteChange();
    }

    private void Enter(TaskState task, TaskPhase phase, TaskEventKind kind, int detail = 0)
    {
        var activation = task.Activation;
        var spent = Now - task.PhaseSince;
        if (task.Phase == TaskPhase.Ready)
            activation.Preempted += spent;
        else if (task.Phase == TaskPhase.Blocked)
            activation.Blocked += spent;
        else if (task.Phase == TaskPhase.InOut)
            activation.InOut += spent;
        task.Phase = phase;
        task.PhaseSince = Now;
        Tell(task, kind, detail);
    }

    private void EndIfDone()
    {
        if (State.NextArrival != Duration.Never || State.Tasks.Any(task => task.Phase != TaskPhase.Idle))
            return;
        State.Ended = true;
        boss.Observer?.Milestone($"end-{Workload.ProgramName}");
        Say("DONE");
    }
}
