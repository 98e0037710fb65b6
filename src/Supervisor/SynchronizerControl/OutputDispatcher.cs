namespace BossActors.Supervisor;

/// <summary>How the punch's dispatcher differs from the printer's.</summary>
/// <param name="Interrupt">
/// The first of its times. The others follow in the order of <see cref="DispatcherWork"/>.
/// </param>
internal sealed record OutputSide(ChannelKind Kind, Address Reservation, DispatcherWork Interrupt)
{
    public static readonly OutputSide Punch = new(
        ChannelKind.Punch,
        ExecutiveMap.PunchReservation,
        DispatcherWork.PunchInterrupt
    );
    public static readonly OutputSide Printer = new(
        ChannelKind.Printer,
        ExecutiveMap.PrinterReservation,
        DispatcherWork.PrinterInterrupt
    );

    public DispatcherWork Deferred => Interrupt + 1;

    public DispatcherWork Accepted => Interrupt + 2;

    public DispatcherWork Ready => Interrupt + 3;

    public DispatcherWork Error => Interrupt + 7;

    /// <summary>
    /// The verifier looks at the active function, the standby and the reservation in turn, and takes longer the later
    /// it finds its own.
    /// </summary>
    public DispatcherWork NotReady(int place) => Interrupt + 4 + place;
}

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
        (state.Waiting, state.SupervisorFunction, Reservation) = (false, 0, Word.Zero);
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
            (state.Waiting, boss.Cpu.Waiting) = (true, true);
            return;
        }

        boss.Observer?.Requested(Channel, boss.Releases.Running?.Channel ?? User.Principal, function);
        (accepted, state.Waiting) = (accepted && !state.Waiting, false);
        Return(back + (accepted ? 1 : 0));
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
            Return(back);
            boss.Accounts.Charge(side.Error);
            return;
        }

        var place =
            state.Issued.IndexOf(function.Bits) is >= 0 and var issued ? issued
            : function == Reservation && function != Word.Zero ? Places
            : -1;
        Return(back + (place < 0 ? 2 : 1));
        if (place < 0)
            boss.Accounts.ChargeReady(side.Ready);
        else
            boss.Accounts.ChargeNotReady(side.NotReady(place));
    }

    /// <summary>
    /// Prints a line for the supervisor, apart from what any program has asked for. The channel must be idle.
    /// </summary>
    public void IssueForSupervisor(Word function)
    {
        state.SupervisorFunction = function.Bits;
        boss.Machine.Channels.LoadStandby(Channel, function);
    }

    public void Interrupt(Completion completion)
    {
        var errors = (Indicators)completion.Indicators & Indicators.Errors;
        if (completion.Function == state.SupervisorFunction)
        {
            (state.SupervisorFunction, state.SupervisorFailed) = (0, errors != Indicators.None);
        }
        else if (state.Issued.Count > 0 && state.Issued[0] == completion.Function)
        {
            if (errors == Indicators.None)
                Advance();
            else
                Fail(errors);
            new ExecutiveTables(boss).ShowActive(Channel, state.Issued.FirstOrDefault());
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

    private void Advance()
    {
        state.Issued.RemoveAt(0);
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
        (state.Error, Reservation) = ((int)errors, Word.Zero);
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
