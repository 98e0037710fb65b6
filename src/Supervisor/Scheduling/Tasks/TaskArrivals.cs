namespace BossActors.Supervisor;

/// <summary>
/// Keeps the arrival clock set for the next arrival of any task, and counts those that have come [X].
/// </summary>
internal sealed class TaskArrivals(Boss boss, TaskControl tasks)
{
    private WorkloadState State => tasks.State;

    public void Start()
    {
        foreach (var task in State.Tasks)
            Foresee(task, before: 0);
        State.NextArrival = Soonest().NextArrival;
        Take();
        SetClock();
    }

    /// <summary>Takes in every arrival up to now: the earliest first, and equals in the scenario's order.</summary>
    public void Take()
    {
        while (State.NextArrival <= boss.Cpu.Now)
        {
            var task = Soonest();
            task.Arrived++;
            boss.Observer?.TaskChanged(new(TaskEventKind.Arrived, task.Number, task.Arrived, task.NextArrival));
            Foresee(task, before: task.NextArrival - State.Start);
            State.NextArrival = Soonest().NextArrival;
            tasks.BeginNext(task);
        }
    }

    public void SetClock()
    {
        if (!tasks.IsUnderWay || State.NextArrival == Duration.Never)
            return;
        WideTime.Write(boss.Core, State.ClockWords, State.NextArrival);
        var function = new Word(State.ClockWords).With(FunctionSpecification.InterruptBit, true);
        boss.Machine.Channels.LoadStandby(tasks.Workload.Channel, function);
    }

    private void Foresee(TaskState task, Micros before)
    {
        var arrival = tasks.SpecOf(task).Arrival(task.Arrived + 1, before);
        task.NextArrival = arrival < tasks.Workload.Lasts ? State.Start + arrival : Duration.Never;
    }

    private TaskState Soonest()
    {
        var all = State.Tasks;
        var soonest = all[0];
        for (var i = 1; i < all.Count; i++)
        {
            if (all[i].NextArrival < soonest.NextArrival)
                soonest = all[i];
        }

        return soonest;
    }
}
