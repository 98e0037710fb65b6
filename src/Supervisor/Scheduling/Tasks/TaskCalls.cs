namespace BossActors.Supervisor;

/// <summary>The calls that a workload's program makes [X]. They are in core only in a run that has tasks.</summary>
internal readonly struct TaskCalls(Boss boss, Scheduler scheduler, TaskControl tasks)
{
    /// <summary>How many lines of one cycle each follow a call for a random time.</summary>
    public const int Pads = TaskPath.TurnCycles - 1;

    /// <summary>The index register that a task finds its own first address in.</summary>
    public const int CoverRegister = 3;

    /// <summary>The entry points, in words that the executive has to spare.</summary>
    public static readonly ImmutableArray<EntryPoint> EntryPoints =
    [
        At("TRUN", Routine.TaskRun, "0667"),
        At("TEND", Routine.TaskEnd, "0671"),
        At("TDRAW", Routine.TaskDraw, "0673"),
        At("TLOCK", Routine.TaskLock, "0675"),
        At("TFREE", Routine.TaskUnlock, "0767"),
        At("TMOVE", Routine.TaskInOut, "0771"),
    ];

    private static readonly Word EndCall = CallOf(Routine.TaskEnd);
    private static readonly Word UnlockCall = CallOf(Routine.TaskUnlock);

    public static Word CallOf(Routine routine) =>
        InstructionSet.Encode(Mnemonic.SLJ, EntryPoints.First(entry => entry.Routine == routine).Address);

    public static bool IsEnd(Word instruction) => instruction == EndCall;

    /// <summary>A task that is about to end or to unlock is not preempted first.</summary>
    public static bool IsLettingGo(Word instruction) => instruction == EndCall || instruction == UnlockCall;

    /// <summary>How many words follow the one that names the device.</summary>
    public static int WordsAfter(TaskDevice device) => device is TaskDevice.TapeRead or TaskDevice.TapeWrite ? 3 : 1;

    public static void WriteEntries(Core core)
    {
        foreach (var entry in EntryPoints)
            core[entry.Address + 1] = ExecutiveImage.StandFor(entry.Routine);
    }

    /// <param name="back">The line after the call.</param>
    public void Take(Routine routine, Address back)
    {
        if (
            routine == Routine.TaskRun
            && !tasks.IsEntered
            && tasks.Program is { } program
            && program == boss.Releases.Running
        )
            Release();
        else if (
            routine != Routine.TaskRun
            && tasks.OnTop is { } task
            && IsSound(routine, task, boss.Core[back].Magnitude)
        )
            TakeFrom(task, routine, back);
        else
            new StopLoop(boss).Enter(back, $"ERR {Octal.Address(back)} NOT A CALL OF A TASK");
    }

    private static EntryPoint At(string name, Routine routine, string octal) =>
        new(name, routine, Convert.ToInt32(octal, 8), Dispatchers.None);

    /// <summary>The operator can change any word of core.</summary>
    private bool IsSound(Routine routine, TaskState task, int argument) =>
        routine switch
        {
            Routine.TaskDraw => argument >= 1 && argument <= tasks.SpecOf(task).Steps.Length,
            Routine.TaskLock or Routine.TaskUnlock => argument < tasks.Workload.Locks.Length,
            Routine.TaskInOut => Enum.IsDefined((TaskDevice)argument),
            _ => true,
        };

    /// <summary>TRUN releases. The first time, it starts the workload from the table in index register 1.</summary>
    private void Release()
    {
        var table = boss.Cpu.Index[1];
        boss.Releases.Leave();
        if (!tasks.HasStarted)
            tasks.Start(table);
    }

    private void TakeFrom(TaskState task, Routine routine, Address back)
    {
        var argument = boss.Core[back].Magnitude;
        boss.Cpu.Counter = back + 1;
        if (routine == Routine.TaskDraw)
        {
            Draw(task, step: argument - 1);
            return;
        }

        // Whatever arrives at this very instant is ahead of this task's next activation.
        scheduler.LookAtClock();
        switch (routine)
        {
            case Routine.TaskEnd:
                tasks.Finish(task);
                break;
            case Routine.TaskLock:
                tasks.Locks.Lock(task, argument, call: back - 1);
                break;
            case Routine.TaskUnlock:
                tasks.Locks.Unlock(task, argument);
                scheduler.NoteChange();
                break;
            default:
                boss.Cpu.Counter += WordsAfter((TaskDevice)argument);
                tasks.Devices.Ask(task, (TaskDevice)argument, call: back + 1, scheduler.Join());
                break;
        }

        scheduler.Charge(Scheduler.CallTime);
    }

    /// <summary>Puts the count for a random time in AR8, and skips the pads that it does not need.</summary>
    private void Draw(TaskState task, int step)
    {
        var cycles = Math.Max(0, tasks.SpecOf(task).CyclesOf(step, task.Activation.Number) - TaskPath.LastTurnCycles);
        boss.Cpu.Ar[Cpu.Ar8] = new((int)(cycles / TaskPath.TurnCycles));
        boss.Cpu.Counter += Pads - (int)(cycles % TaskPath.TurnCycles);
    }
}
