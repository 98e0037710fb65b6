namespace BossActors.Supervisor;

/// <summary>The basic dispatcher of the punch or of the printer (manual IV.A.2 and IV.A.3).</summary>
internal sealed class OutputDispatcher(Boss boss, OutputDispatcherState state, OutputSide side)
{
    /// <summary>The active function and the one in the standby location.</summary>
    private const int Places = 2;

    public int Channel { get; } = boss.Machine.Channels.ChannelOf(side.Kind);

    public bool IsIdle => state.Issued.Count == 0 && state.SupervisorFunction == 0;

    public bool SupervisorFailed => state.SupervisorFailed;

    private bool HasFailed => state.Failed.Count > 0;

    private Word Reservation
    {
        get => boss.Core[side.Reservation].Absolute;
        set => boss.Core[side.Reservation] = value;
    }

    /// <summary>Forgets a program that has ended, or all of them at a fresh start.</summary>
    public void Reset()
    {
        state.Issued.Clear();
        state.Failed.Clear();
        state.Waiting = false;
        state.SupervisorFunction = 0;
        Reservation = Word.Zero;
    }

    /// <summary>PCRQ and PRRQ: the first line back is the deferred return, the second the accepted.</summary>
    public void Request(Address back)
    {
        var function = boss.Cpu.Ar[Cpu.Ar8].Absolute.With(FunctionSpecification.InterruptBit, true);
        var accepted = !HasFailed && state.Issued.Count < Places;
        if (HasFailed)
        {
            // Nothing is done until the program has seen the error; this request shares its fate.
            if (!state.Failed.Contains(function.Bits))
                state.Failed.Add(function.Bits);
        }
        else if (accepted)
        {
            Issue(function);
        }
        else if (Reservation == Word.Zero)
        {
            Reservation = function;
        }
        else
        {
            state.Waiting = true;
            boss.Cpu.Waiting = true;
            return;
        }

        boss.Observer?.Requested(Channel, boss.Releases.Running?.Channel ?? User.Principal, function);
        accepted &= !state.Waiting;
        state.Waiting = false;
        Return(back + (accepted ? RequestLine.Accepted : RequestLine.Deferred));
        boss.Accounts.Charge(accepted ? side.Accepted : side.Deferred);
    }

    /// <summary>PCVF and PRVF: the lines back are error, not ready and ready.</summary>
    public void Verify(Address back)
    {
        var function = boss.Cpu.Ar[Cpu.Ar8].Absolute;
        if (state.Failed.Contains(function.Bits))
        {
            state.Failed.Clear();
            boss.Cpu.Ar[Cpu.Ar4] = new(state.Error);
            Return(back + OutputVerifyLine.Error);
            boss.Accounts.Charge(side.Error);
            return;
        }

        if (PlaceOf(function) is { } place)
        {
            Return(back + OutputVerifyLine.NotReady);
            boss.Accounts.ChargeNotReady(side.NotReady(place));
        }
        else
        {
            Return(back + OutputVerifyLine.Ready);
            boss.Accounts.ChargeReady(side.Ready);
        }
    }

    /// <summary>
    /// Prints a line for the supervisor, apart from what any program has asked for. The channel must be idle.
    /// </summary>
    public void IssueForSupervisor(Word function)
    {
        state.SupervisorFunction = function.Bits;
        boss.Machine.Channels.LoadStandby(Channel, function);
    }

    /// <summary>
    /// Takes a function for a task [X]. It has the next free place, between those of the device's owner.
    /// </summary>
    public void PlaceForTask(Word function, int user)
    {
        state.TaskFunction = function.Bits;
        state.TaskTold = false;
        boss.Observer?.Requested(Channel, user, function);
        TryIssueTask();
    }

    public void ForgetTask() => state.TaskFunction = 0;

    public void Interrupt(Completion completion)
    {
        var errors = (Indicators)completion.Indicators & Indicators.Errors;
        if (completion.Function == state.SupervisorFunction)
        {
            state.SupervisorFunction = 0;
            state.SupervisorFailed = errors != Indicators.None;
        }
        else if (state.Issued.Count > 0 && state.Issued[0] == completion.Function)
        {
            if (completion.Function == state.TaskFunction)
                TellTask(errors);
            if (errors == Indicators.None)
                Advance();
            else
                Fail(errors);
            new ExecutiveTables(boss).ShowActive(Channel, state.Issued is [var active, ..] ? active : 0);
            boss.Releases.Interrupted(Channel);
        }

        boss.Accounts.Charge(side.Interrupt);
    }

    /// <summary>Follows a symbiont that is moved while it has an error still to see.</summary>
    public void Relocate(Resident symbiont, int distance)
    {
        for (var i = 0; i < state.Failed.Count; i++)
            state.Failed[i] = symbiont.Follow(new(state.Failed[i]), distance).Bits;
    }

    /// <summary>Where a function is in the order active, standby, reserved. Null if it is done with.</summary>
    private int? PlaceOf(Word function)
    {
        var place = state.Issued.IndexOf(function.Bits);
        if (place >= 0)
            return place;
        return function == Reservation && function != Word.Zero ? Places : null;
    }

    private void Advance()
    {
        state.Issued.RemoveAt(0);
        if (TryIssueTask())
            return;
        if (Reservation != Word.Zero)
            Issue(Reservation.With(FunctionSpecification.InterruptBit, true));
        Reservation = Word.Zero;
    }

    private void Fail(Indicators errors)
    {
        state.Failed.Add(state.Issued);
        if (Reservation != Word.Zero)
            state.Failed.Add(Reservation.Bits);
        state.Issued.Clear();
        state.Error = (int)errors;
        Reservation = Word.Zero;
        state.Failed.Remove(state.TaskFunction);
        TryIssueTask();
    }

    private bool TryIssueTask()
    {
        if (state.TaskFunction == 0 || state.Issued.Count >= Places || state.Issued.Contains(state.TaskFunction))
            return false;
        Issue(new(state.TaskFunction));
        return true;
    }

    /// <summary>A task's function that fails is issued again until it works.</summary>
    private void TellTask(Indicators errors)
    {
        if (errors == Indicators.None)
        {
            state.TaskFunction = 0;
            boss.Tasks?.Devices.Done(side.Kind == ChannelKind.Punch ? TaskDevice.Punch : TaskDevice.Printer);
        }
        else if (errors.Has(Indicators.Fault) && !state.TaskTold)
        {
            state.TaskTold = true;
            boss.Tasks?.Say($"CHECK {side.Kind.ToString().ToUpperInvariant()}");
        }
    }

    private void Issue(Word function)
    {
        state.Issued.Add(function.Bits);
        new ExecutiveTables(boss).ShowActive(Channel, state.Issued[0]);
        boss.Machine.Channels.LoadStandby(Channel, function);
    }

    private void Return(Address line)
    {
        boss.Cpu.Counter = line;
        boss.Releases.Asked(Channel, moreToSee: HasFailed);
    }
}
