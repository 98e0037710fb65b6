namespace BossActors.Supervisor;

/// <summary>
/// Passes the tasks' input and output to BOSS's dispatchers [X]. Each dispatcher has one function of theirs at a time,
/// and the tasks take their turns in the order of asking.
/// </summary>
internal sealed class TaskDevices(Boss boss, TaskControl tasks)
{
    private WorkloadState State => tasks.State;

    private int Channel => tasks.Workload.Channel;

    /// <summary>The running task asks for a function, and gives up the processor until it is done.</summary>
    /// <param name="call">The address of the words after its call.</param>
    public void Ask(TaskState task, TaskDevice device, Address call, long turn)
    {
        task.Device = device;
        task.Call = call;
        task.Turn = turn;
        State.Unserved++;
        tasks.Suspend(task, TaskPhase.InOut, TaskEventKind.InOut, (int)device);
    }

    public void ServeWaiting()
    {
        if (State.Unserved == 0)
            return;
        foreach (var device in Enum.GetValues<TaskDevice>().Where(device => State.Served[(int)device] == 0))
        {
            var waiting = State.Tasks.Where(task => task.Phase == TaskPhase.InOut && task.Device == device);
            if (waiting.MinBy(task => task.Turn) is not { } first || !TryIssue(first))
                continue;
            State.Served[(int)device] = first.Number;
            State.Unserved--;
            boss.Accounts.Call = new(RoutineEffect.Changed);
        }
    }

    public void TapeDone(int tapeChannel, TapeRequest request)
    {
        if (request.User == Channel && !new FunctionSpecification(new(request.Function)).Rewinds)
            Done(tapeChannel == ChannelNumber.TapeRead ? TaskDevice.TapeRead : TaskDevice.TapeWrite);
    }

    /// <summary>An activation whose last step this was finishes now, without waiting for the processor.</summary>
    public void Done(TaskDevice device)
    {
        if (!tasks.IsUnderWay || State.Served[(int)device] == 0)
            return;
        var task = tasks[State.Served[(int)device]];
        State.Served[(int)device] = 0;
        if (TaskCalls.IsEnd(boss.Core[task.Call + TaskCalls.WordsAfter(device)]))
            tasks.Finish(task);
        else
            tasks.Wake(task);
    }

    private bool TryIssue(TaskState task)
    {
        var first = boss.Core[task.Call];
        switch (task.Device)
        {
            case TaskDevice.TapeRead:
                return TryRead(task.Call);
            case TaskDevice.TapeWrite:
                return TryWrite(task.Call);
            default:
                var dispatcher = task.Device == TaskDevice.Printer ? boss.Printer : boss.Punch;
                dispatcher.PlaceForTask(first, Channel);
                return true;
        }
    }

    /// <summary>The reel has one block, which is read forward and backward by turns, so it never runs out.</summary>
    private bool TryRead(Address call)
    {
        var unit = UnitIn(call);
        var buffer = boss.Core[call + 1].Address;
        var words = boss.Core[call + 2].Magnitude;
        return boss.Units[unit].Blocks == 0
            ? TryPlace(boss.TapeRead, unit, TapeFunction.BlockRead, buffer)
            : TryPlace(boss.TapeRead, unit, TapeFunction.BlockReadBackward, buffer + words - 1);
    }

    /// <summary>Two reels are written by turns: one rewinds while the other fills.</summary>
    private bool TryWrite(Address call)
    {
        if (boss.Units[WriteUnit()].AtEnd)
        {
            if (!TryPlace(boss.TapeWrite, WriteUnit(), TapeFunction.Rewind, 0))
                return false;
            State.WritesOnAlternate = !State.WritesOnAlternate;
            boss.Accounts.Call = new(RoutineEffect.Changed);
        }

        return TryPlace(boss.TapeWrite, WriteUnit(), TapeFunction.GatherWrite, boss.Core[call + 2].Address);

        int WriteUnit() => UnitIn(call + (State.WritesOnAlternate ? 1 : 0));
    }

    private int UnitIn(Address entry) => boss.Files[boss.Core[entry].Magnitude % FileTable.Entries].Unit;

    private bool TryPlace(TapeDispatcher dispatcher, int unit, TapeFunction function, Address address) =>
        dispatcher.Place(Channel, FunctionSpecification.ForTape(unit, function, address)) is not null;
}
