namespace BossActors.Host.Engine;

/// <summary>
/// Turns what happens within a window into a list of events, up to a limit. A program that loops through a verifier
/// makes no events, only a sum of time, so the list is the same whether or not such loops are skipped.
/// </summary>
internal sealed class EventTap(Window window, int most, TapState state, Action<Happening> keep) : IRunObserver
{
    private static readonly bool[] IsPoll =
    [
        .. Enum.GetValues<DispatcherWork>().Select(work => DispatcherTimes.Polls.Contains(work)),
    ];

    private Simulation? watched;

    /// <summary>Whether it stopped short of the end of its window.</summary>
    public bool IsFull => state.Count >= most;

    /// <summary>Whether it will take no more events.</summary>
    public bool IsClosed => state.Closed != 0;

    private Simulation Simulation => watched ?? throw new InvalidOperationException("The tap is not attached.");

    private Ledger Ledger => Simulation.Machine.Ledger;

    private Micros SupervisorTime =>
        Ledger.TimeOf(Simulation.Boss.Accounts.Routines.Dispatchers)
        + Ledger.TimeOf(Simulation.Boss.Accounts.Routines.Contingency);

    public void Attach(Simulation simulation)
    {
        watched = simulation;
        if (state.Closed != 0)
            return;
        simulation.Events.Finished += Finished;
        simulation.Events.Requested += Requested;
        simulation.Events.Chose += Chose;
        simulation.Events.Serviced += Serviced;
        simulation.Events.Served += Served;
        simulation.Events.Reentered += Reentered;
        simulation.Events.TaskChanged += TaskChanged;
        simulation.Events.Switched += Switched;
        simulation.Events.Charging += Charging;
    }

    /// <summary>The last event of a list that is still open.</summary>
    public IEnumerable<Happening> Closing() => state is { Closed: 0, Count: > 0 } ? [Close()] : [];

    private void Switched(int account)
    {
        if (IsOpen())
            Add(new() { Kind = HappeningKind.Switch, Account = account });
    }

    private void Charging(int account, Micros time, int work)
    {
        var (dispatchers, contingency) = Simulation.Boss.Accounts.Routines;
        if ((work >= 0 ? IsPoll[work] : account == contingency && !state.AfterTypewriter) || !IsOpen())
            return;
        Add(
            new()
            {
                Kind = HappeningKind.Charge,
                Account = account,
                End = Simulation.Now + time,
                Detail = work + 1,
            }
        );
        if (account == dispatchers || account == contingency)
            state.Accounted += time;
    }

    private void Requested(int channel, int user, Word specification)
    {
        if (IsOpen())
            Add(
                new()
                {
                    Kind = HappeningKind.Request,
                    Channel = channel,
                    Account = Simulation.AccountOf(user),
                    Function = specification.Bits,
                }
            );
    }

    private void Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen)
    {
        if (!IsOpen())
            return;
        var choice = new Happening
        {
            Kind = HappeningKind.Choice,
            Channel = channel,
            Detail = chosen.Slot,
        };
        foreach (var one in waiting)
        {
            var asked = Simulation.Now - (one.Waited.Ticks / TimeSpan.TicksPerMicrosecond);
            choice.Candidates.Add(
                new Candidate
                {
                    Slot = one.Slot,
                    PriorityClass = one.PriorityClass,
                    Demand = one.IsDemand,
                    Principal = one.IsPrincipal,
                    Asked = asked,
                }
            );
        }

        Add(choice);
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        if (!IsOpen())
            return;
        var (ticket, cpu) = (interrupt.Ticket, Simulation.Machine.Cpu);
        var function = new Happening
        {
            Kind = HappeningKind.Function,
            Channel = ticket.Channel,
            Account = ticket.Device.Number,
            Function = specification.Bits,
            Start = ticket.Time,
            End = interrupt.Time,
            Detail = (int)interrupt.Indicators,
        };
        if (cpu.InterruptsPrevented)
            function.PreventedAt = cpu.Counter;
        Add(function);
        state.AfterTypewriter = ticket.Channel == ChannelNumber.Typewriter;
    }

    private void Serviced(int channel, Micros ended)
    {
        if (IsOpen())
            Add(
                new()
                {
                    Kind = HappeningKind.Service,
                    Channel = channel,
                    End = ended,
                }
            );
    }

    private void Served(int channel, TapeRequest request, Micros ended)
    {
        if (!IsOpen())
            return;
        Add(
            new()
            {
                Kind = HappeningKind.Served,
                Channel = channel,
                Account = Simulation.AccountOf(request.User),
                Function = request.Function,
                Asked = request.Since,
                Start = request.Started,
                End = ended,
                Detail = request.Slot,
                Demand = request.Demand,
            }
        );
    }

    private void Reentered(Resident symbiont, int channel)
    {
        if (IsOpen())
            Add(
                new()
                {
                    Kind = HappeningKind.Reentry,
                    Channel = channel,
                    Account = symbiont.Account,
                }
            );
    }

    private void TaskChanged(TaskEvent change)
    {
        if (IsOpen())
            AddTaskEvent(change);
    }

    private void AddTaskEvent(TaskEvent change)
    {
        Add(
            new()
            {
                Kind = HappeningKind.Task,
                Account = change.Task,
                Asked = change.Activation,
                Start = change.Arrival,
                Detail = (int)change.Kind,
                Function = change.Detail,
            }
        );
    }

    private bool IsOpen()
    {
        if (state.Closed != 0 || Simulation.Now < window.From)
            return false;
        if (state.Count == 0)
        {
            state.Accounted = SupervisorTime;
            Add(new() { Kind = HappeningKind.Switch, Account = Ledger.Current });
            foreach (var change in Simulation.Boss.Tasks?.Standing() ?? [])
                AddTaskEvent(change);
        }

        if (Simulation.Now < window.To && !IsFull)
            return true;
        keep(Close());
        state.Closed = Simulation.Now;
        Detach(Simulation.Events);
        return false;
    }

    private void Detach(RunEvents events)
    {
        events.Finished -= Finished;
        events.Requested -= Requested;
        events.Chose -= Chose;
        events.Serviced -= Serviced;
        events.Served -= Served;
        events.Reentered -= Reentered;
        events.TaskChanged -= TaskChanged;
        events.Switched -= Switched;
        events.Charging -= Charging;
    }

    private Happening Close() =>
        new()
        {
            Kind = HappeningKind.Close,
            Time = Simulation.Now,
            Polled = SupervisorTime - state.Accounted,
        };

    private void Add(Happening happening)
    {
        var supervisor = SupervisorTime;
        (happening.Time, happening.Polled) = (Simulation.Now, supervisor - state.Accounted);
        (state.Count, state.Accounted, state.AfterTypewriter) = (state.Count + 1, supervisor, false);
        keep(happening);
    }
}
