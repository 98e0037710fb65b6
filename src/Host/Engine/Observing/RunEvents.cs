namespace BossActors.Host.Engine;

/// <summary>
/// All that can be watched in a run. An event that nobody listens to costs a test for null at most.
/// <see cref="IBossObserver"/> and <see cref="ILedgerObserver"/> say when theirs are raised.
/// </summary>
internal sealed class RunEvents(Machine machine) : IMachineObserver, IBossObserver, ILedgerObserver, IInspector, ITracer
{
    private Action? executing;
    private Action? stepping;
    private SwitchHandler? switched;
    private ChargeHandler? charging;
    private bool holdsBack;

    public delegate void FunctionHandler(Interrupt interrupt, Word specification);

    public delegate void RequestHandler(int channel, int user, Word specification);

    public delegate void ChoiceHandler(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen);

    public delegate void ServiceHandler(int channel, Micros ended);

    public delegate void ServedHandler(int channel, TapeRequest request, Micros ended);

    public delegate void ReentryHandler(Resident symbiont, int channel);

    public delegate void ReleaseHandler(int channel);

    public delegate void SwitchHandler(int account);

    public delegate void ChargeHandler(int account, Micros time, int work);

    /// <summary>A function is about to go to a channel's standby location.</summary>
    public event Action<int, Word>? Dispatched;

    /// <summary>The supervisor takes the interrupt of a channel's function.</summary>
    public event Action<int, Completion>? Acknowledged;

    /// <summary>A device has ended a function.</summary>
    public event FunctionHandler? Finished;

    /// <summary>The function that is about to be told as <see cref="Finished"/> has an error.</summary>
    public event FunctionHandler? Failed;

    /// <summary>The function that is about to be told as <see cref="Finished"/> has printed, typed or punched.</summary>
    public event Action<Output>? Wrote;

    /// <summary>The machine or the operator has ended a line on the typewriter.</summary>
    public event Action<TypedLine>? Typed;

    public event Action<string>? Milestone;

    public event RequestHandler? Requested;

    public event Action? CardAnswered;

    public event ChoiceHandler? Chose;

    public event ServiceHandler? Serviced;

    public event ServedHandler? Served;

    public event ReentryHandler? Reentered;

    public event Action<Resident>? Entering;

    public event ReleaseHandler? Releasing;

    public event Action<TaskEvent>? TaskChanged;

    public event Action<string>? ProgramSaid;

    public event Action<Landing>? Due;

    /// <summary>A request leaves for a device.</summary>
    public event Action<Request>? Sent;

    public event Action<Attended>? Attended;

    /// <summary>The other events of <see cref="ITracer"/> are raised only while someone listens to this.</summary>
    public event Action Stepping
    {
        add => Trace(stepping + value);
        remove => Trace(stepping - value);
    }

    public event Action<Address, Word>? Storing;

    public event Action? Calling;

    public event Action? Returned;

    public event Action<DeviceId, Word, ImmutableArray<Word>>? Sending;

    public event Action? Interrupting;

    public event Action? Operating;

    public event Action<DeviceId?>? Transferring;

    public event Action<Address>? Reading;

    public event Action<Spot, Spot, int>? Copied;

    public event Action? RegistersRestored;

    public event SwitchHandler Switched
    {
        add => WatchLedger(switched + value, charging);
        remove => WatchLedger(switched - value, charging);
    }

    public event ChargeHandler Charging
    {
        add => WatchLedger(switched, charging + value);
        remove => WatchLedger(switched, charging - value);
    }

    /// <summary>
    /// The instruction at the counter is next. While anyone listens, the machine takes its slow path.
    /// </summary>
    public event Action Executing
    {
        add => Inspect(executing + value);
        remove => Inspect(executing - value);
    }

    /// <summary>Raised only while someone listens to <see cref="Executing"/>: see <see cref="IInspector"/>.</summary>
    public event Action? Advanced;

    bool IInspector.HoldsBack => holdsBack;

    /// <summary>Lets a listener to <see cref="Executing"/> pause the machine before that instruction.</summary>
    public void PauseBeforeInstruction()
    {
        holdsBack = true;
        machine.Pause();
    }

    /// <summary>Both the supervisor and the operator's script pass milestones.</summary>
    public void PassMilestone(string name) => Milestone?.Invoke(name);

    public void Send(Request request) => Sent?.Invoke(request);

    void IInspector.Executing()
    {
        holdsBack = false;
        executing?.Invoke();
    }

    void IInspector.Advanced() => Advanced?.Invoke();

    void IMachineObserver.Finished(Interrupt interrupt, Word specification)
    {
        if (interrupt.Output is { } output)
            Wrote?.Invoke(output);
        if ((interrupt.Indicators & Indicators.Errors) != 0)
            Failed?.Invoke(interrupt, specification);
        Finished?.Invoke(interrupt, specification);
    }

    void IMachineObserver.Dispatched(int channel, Word specification) => Dispatched?.Invoke(channel, specification);

    void IMachineObserver.Acknowledged(int channel, Completion completion) => Acknowledged?.Invoke(channel, completion);

    void IMachineObserver.Attended(Attended attended) => Attended?.Invoke(attended);

    void IMachineObserver.Typed(TypedLine line) => Typed?.Invoke(line);

    void IBossObserver.Milestone(string name) => PassMilestone(name);

    void IBossObserver.Requested(int channel, int user, Word specification) =>
        Requested?.Invoke(channel, user, specification);

    void IBossObserver.CardAnswered() => CardAnswered?.Invoke();

    void IBossObserver.Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen) =>
        Chose?.Invoke(channel, waiting, chosen);

    void IBossObserver.Serviced(int channel, Micros ended) => Serviced?.Invoke(channel, ended);

    void IBossObserver.Served(int channel, TapeRequest request, Micros ended) =>
        Served?.Invoke(channel, request, ended);

    void IBossObserver.Reentered(Resident symbiont, int channel) => Reentered?.Invoke(symbiont, channel);

    void IBossObserver.Entering(Resident symbiont) => Entering?.Invoke(symbiont);

    void IBossObserver.Releasing(int channel) => Releasing?.Invoke(channel);

    void IBossObserver.TaskChanged(TaskEvent change) => TaskChanged?.Invoke(change);

    void IBossObserver.ProgramSaid(string message) => ProgramSaid?.Invoke(message);

    void IMachineObserver.Due(Landing landing) => Due?.Invoke(landing);

    void ITracer.Stepping() => stepping?.Invoke();

    void ITracer.Storing(Address address, Word word) => Storing?.Invoke(address, word);

    void ITracer.Calling() => Calling?.Invoke();

    void ITracer.Returned() => Returned?.Invoke();

    void ITracer.Sending(DeviceId device, Word specification, ImmutableArray<Word> words) =>
        Sending?.Invoke(device, specification, words);

    void ITracer.Interrupting() => Interrupting?.Invoke();

    void ITracer.Operating() => Operating?.Invoke();

    void ITracer.Transferring(DeviceId? device) => Transferring?.Invoke(device);

    void ITracer.Reading(Address address) => Reading?.Invoke(address);

    void ITracer.Copied(Spot from, Spot to, int count) => Copied?.Invoke(from, to, count);

    void ITracer.RegistersRestored() => RegistersRestored?.Invoke();

    void ILedgerObserver.Switched(int account) => switched?.Invoke(account);

    void ILedgerObserver.Charging(int account, Micros time, int work) => charging?.Invoke(account, time, work);

    private void WatchLedger(SwitchHandler? onSwitch, ChargeHandler? onCharge)
    {
        switched = onSwitch;
        charging = onCharge;
        machine.Ledger.Observer = switched is null && charging is null ? null : this;
    }

    private void Trace(Action? onStep)
    {
        stepping = onStep;
        machine.Core.Tracer = stepping is null ? null : this;
    }

    private void Inspect(Action? onInstruction)
    {
        executing = onInstruction;
        machine.Inspector = executing is null ? null : this;
    }
}
