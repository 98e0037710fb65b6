namespace BossActors.Supervisor;

/// <summary>BOSS III: its parts, and the way in to each from an entry point or an interrupt.</summary>
internal sealed class Boss : ISupervisor
{
    public Boss(Machine machine, BossSettings settings, BossState saved)
    {
        Machine = machine;
        Settings = settings;
        State = saved.Clone();
        State.Load ??= new();
        State.Suco ??= new();
        while (State.Units.Count < DeviceId.TapeUnits)
            State.Units.Add(new TapeUnitState());
        Accounts = new(this);
        Releases = new(this);
        TapeRead = new(this, State.TapeRead ??= new(), TapeSide.Read(settings));
        TapeWrite = new(this, State.TapeWrite ??= new(), TapeSide.Write(settings));
        Punch = new(this, State.Punch ??= new(), OutputSide.Punch);
        Printer = new(this, State.Printer ??= new(), OutputSide.Printer);
        Reader = new(this, State.Reader ??= new());
        Typing = new(this, State.Typing ??= new());
        Runner = new(this);
        Files = new(machine.Core, asksByUnit: !machine.Has(Quirks.MountsAreNotWithdrawn));
        Units = new(this);

        // A checkpoint that has a scheduler may hold symbionts that only a scheduler can take up again.
        if (!settings.Scheduling.IsManuals || State.Scheduler is not null)
            Scheduler = new(this, settings.Scheduling);
        Machine.TaskPath.IsInUse = Scheduler is { TaskIsOnTop: true };
    }

    public Machine Machine { get; }

    public Cpu Cpu => Machine.Cpu;

    public Core Core => Machine.Core;

    public BossSettings Settings { get; }

    public BossState State { get; }

    public IBossObserver? Observer { get; set; }

    public Accounts Accounts { get; }

    public Releases Releases { get; }

    public TapeDispatcher TapeRead { get; }

    public TapeDispatcher TapeWrite { get; }

    public OutputDispatcher Punch { get; }

    public OutputDispatcher Printer { get; }

    public ReaderDispatcher Reader { get; }

    public Typing Typing { get; }

    public Runner Runner { get; }

    public FileTable Files { get; }

    public TapeUnits Units { get; }

    /// <summary>Null under the manual's own rule for the processor.</summary>
    public Scheduler? Scheduler { get; }

    /// <summary>Null if the scenario has no tasks.</summary>
    public TaskControl? Tasks => Scheduler?.Tasks;

    /// <summary>Whatever interrupted last and has not yet given the processor back.</summary>
    public Frame? TopFrame => State.Frames.Count == 0 ? null : State.Frames[^1];

    public IEnumerable<Resident> Residents =>
        State.Principal is { } principal ? State.Symbionts.Prepend(principal) : State.Symbionts;

    /// <summary>Whatever <see cref="Settle"/> does shows in one of these.</summary>
    private SettledState Settled =>
        new(State.TypeIns.Count, State.Frames.Count, Machine.Ledger.Current, State.MessageIndicator);

    public bool Has(Quirks quirk) => Machine.Has(quirk);

    public TapeDispatcher Dispatcher(int tapeChannel) => tapeChannel == ChannelNumber.TapeRead ? TapeRead : TapeWrite;

    /// <summary>The program that a dispatcher knows by a number, or null for the supervisor itself.</summary>
    public Resident? ProgramOf(int user) =>
        user == User.Principal ? State.Principal
        : user == User.Supervisor ? null
        : Releases.On(user);

    public BossState Save()
    {
        TapeRead.SavePolicy();
        TapeWrite.SavePolicy();
        Scheduler?.SavePolicy();
        return State.Clone();
    }

    public void Repeat(int charge, long times) => Accounts.Repeat(charge, times);

    public RoutineCall Run(Instruction entry)
    {
        Accounts.Call = new(RoutineEffect.Changed);

        // An SLJ or an interrupt has left the caller's counter in the word before.
        var back = Core[Cpu.Counter - 1].Address;
        var user = entry.Register is >= ChannelNumber.FirstGeneralPurpose and <= ChannelNumber.Last
            ? entry.Register
            : User.Principal;
        switch ((Routine)entry.M)
        {
            case Routine.InputOutputInterrupt:
                AnalyzeInterrupt(back);
                break;
            case Routine.ReadRequest:
                TapeRead.Request(user, back);
                break;
            case Routine.ReadVerify:
                TapeRead.Verify(back);
                break;
            case Routine.WriteRequest:
                TapeWrite.Request(user, back);
                break;
            case Routine.WriteVerify:
                TapeWrite.Verify(back);
                break;
            case Routine.CardRequest:
                Reader.Request(back);
                break;
            case Routine.PunchRequest:
                Punch.Request(back);
                break;
            case Routine.PunchVerify:
                Punch.Verify(back);
                break;
            case Routine.PrintRequest:
                Printer.Request(back);
                break;
            case Routine.PrintVerify:
                Printer.Verify(back);
                break;
            case Routine.ReadRelease:
                Releases.Release(ChannelNumber.TapeRead, back + TapeReleaseLine.Return);
                break;
            case Routine.WriteRelease:
                Releases.Release(ChannelNumber.TapeWrite, back + TapeReleaseLine.Return);
                break;
            case Routine.CardRelease:
                Releases.Release(Reader.Channel, back + PaperReleaseLine.Return);
                break;
            case Routine.PunchRelease:
                Releases.Release(Punch.Channel, back + PaperReleaseLine.Return);
                break;
            case Routine.PrintRelease:
                Releases.Release(Printer.Channel, back + PaperReleaseLine.Return);
                break;
            case Routine.LoadCover:
                Releases.LoadCover(back);
                break;
            case Routine.Contingency:
                new ContingencyRoutine(this).Interrupt(back);
                break;
            case Routine.ProcessorError:
                ProcessorErrorRoutine.Interrupt(this, back);
                break;
            case Routine.Error:
                new StopLoop(this).Enter(back, $"ERR {Octal.Address((back - 1) & Word.AddressMask)}");
                break;
            case Routine.Accepted when TopFrame?.Kind == FrameKind.Acceptance:
                new Acceptance(this).Return();
                break;
            case Routine.Boot:
                new Boot(this).Start();
                break;
            case Routine.Work:
                Runner.Work();
                break;
            case >= Routine.Load and <= Routine.DiagnosticDump:
                new PrincipalCalls(this).Take((Routine)entry.M, back);
                break;
            case >= Routine.ClaimToRead and <= Routine.Yield when !Has(Quirks.ExecutiveLacksTables):
                new FileClaims(this).Take((Routine)entry.M);
                break;
            case >= Routine.TaskRun and <= Routine.TaskInOut when Scheduler is { Tasks: { } tasks }:
                new TaskCalls(this, Scheduler, tasks).Take((Routine)entry.M, back);
                break;
            default:
                return new(RoutineEffect.Missing);
        }

        Cpu.Counter &= Word.AddressMask;
        if (Accounts.Call.Effect == RoutineEffect.Changed)
        {
            Settle();
            return new(RoutineEffect.Changed);
        }

        var before = Settled;
        Settle();
        return Settled == before ? Accounts.Call : new(RoutineEffect.Changed);
    }

    /// <summary>The basic interrupt analyzer (manual IV.B). Its time is part of each dispatcher's.</summary>
    private void AnalyzeInterrupt(Address interrupted)
    {
        (Cpu.Counter, Cpu.InInputOutputInterrupt) = (interrupted, false);
        var channels = Machine.Channels;
        if (!channels.AnyInterrupting)
        {
            if (Cpu.AlarmIsDue)
                Scheduler?.Interrupt();
            else
                Accounts.ChargeContingency();
            return;
        }

        var channel = channels.FirstInterrupting;
        var completion = channels.Acknowledge(channel);
        Observer?.Serviced(channel, completion.Ended);
        switch (channels.WiringOf(channel)?.Kind)
        {
            case ChannelKind.TapeRead:
                TapeRead.Interrupt(completion);
                break;
            case ChannelKind.TapeWrite:
                TapeWrite.Interrupt(completion);
                break;
            case ChannelKind.Reader:
                Reader.Interrupt(completion);
                break;
            case ChannelKind.Punch:
                Punch.Interrupt(completion);
                break;
            case ChannelKind.Printer:
                Printer.Interrupt(completion);
                break;
            case ChannelKind.Added when Scheduler is { Tasks: { } tasks } && tasks.Workload.Channel == channel:
                Scheduler.Interrupt();
                tasks.Arrivals.SetClock();
                break;
            default:
                Accounts.ChargeContingency();
                break;
        }
    }

    /// <summary>After any routine: lets in a type-in or a symbiont that has been waiting its chance.</summary>
    private void Settle()
    {
        // The processor is about to boot, and must not be taken from that by what is left of the last session.
        if (Cpu.Counter == 0)
            return;
        if (State.TypeIns.Count > 0)
            new TypeIns(this).InterpretNext();
        if (State is { Parking: true, Holding: false })
        {
            State.Parking = false;
            TapeRead.Unpark();
            TapeWrite.Unpark();
        }

        Releases.Reenter();
        if (State.ToStop != 0)
            new TapeLosses(this).StopLoser();
        Accounts.FollowControl();
        Machine.TaskPath.IsInUse = Scheduler is { TaskIsOnTop: true };
    }

    private readonly record struct SettledState(int TypeIns, int Frames, int Account, bool MessageIndicator);
}
