namespace BossActors.Processor;

/// <summary>The hardware that a machine is built from, and the faults that its processor will suffer.</summary>
internal sealed record MachineSettings(
    int CoreSize,
    ImmutableArray<ChannelWiring> Wiring,
    ImmutableArray<Fault> Faults,
    long Seed
)
{
    public Quirks Quirks { get; init; }

    public ImmutableArray<Postponement> Schedule { get; init; } = [];

    /// <summary>Whether transfers, interrupts and the dispatchers take none of the processor's time [X].</summary>
    public bool IsFreeOfOverheads { get; init; }

    /// <summary>Every device, in the order of their numbers, up to the last that is wired to a channel.</summary>
    public ImmutableArray<DeviceId> Devices
    {
        get
        {
            var last = Wiring.Select(wire => wire.AddedDevice.Number).Append(DeviceId.StandardCount - 1).Max();
            return [.. Enumerable.Range(0, last + 1).Select(number => new DeviceId(number))];
        }
    }
}

/// <summary>Why <see cref="Machine.Advance"/> returned.</summary>
internal enum Progress
{
    /// <summary>The time asked for has come, or someone called <see cref="Machine.Pause"/>.</summary>
    Paused,

    /// <summary>Going further needs an answer that has not arrived.</summary>
    Blocked,
}

/// <summary>
/// The processor in virtual time: it runs instructions, takes interrupts, and applies the devices' answers in order.
/// </summary>
internal sealed class Machine
{
    private const int CoreChunk = 2048 * WordBytes.PerWord;
    private readonly MachineState state;
    private readonly ProcessorFaults faults;
    private readonly Quirks quirks;
    private long skipped;
    private bool pauseRequested;

    /// <param name="saved">A saved state, or an empty one for a machine just switched on.</param>
    /// <param name="send">Takes each request on its way to a device.</param>
    public Machine(MachineSettings settings, MachineState saved, ChunkSet chunks, Action<Request> send)
    {
        state = saved.Clone();
        EventDigest = new(state.Digest);
        quirks = settings.Quirks;
        IsFreeOfOverheads = settings.IsFreeOfOverheads;
        Cpu = Cpu.Restore(state.Cpu ?? new());
        Core = new(settings.CoreSize);
        var address = 0;
        foreach (var chunk in chunks.Get(state.Core).Chunks)
        {
            Core.Write(address, WordBytes.ToWords(chunk.Bytes.Span));
            address += chunk.Length / WordBytes.PerWord;
        }

        Ledger = new(state.Ledger ??= new(), Cpu);
        Devices = settings.Devices;
        Agenda = new(state.Agenda ?? new(), Devices.Length, chunks, send);
        Channels = new(this, state.Channels, settings.Wiring);
        Console = new(this, state.Console ??= new());
        Interpreter = new(this);
        Fast = new(this);
        Loops = new(this);
        Schedule = new(this, state.Schedule ??= new(), settings.Schedule);
        TaskPath = new(this, Finish);
        faults = new(this, state.Faults, settings.Faults, settings.Seed);
        while (state.Tallies.Count < Devices.Length)
            state.Tallies.Add(new DeviceTally());
    }

    public ImmutableArray<DeviceId> Devices { get; }

    public Cpu Cpu { get; }

    public Core Core { get; }

    public EventDigest EventDigest { get; }

    public Ledger Ledger { get; }

    public Agenda Agenda { get; }

    public ChannelBank Channels { get; }

    public OperatorConsole Console { get; }

    public Interpreter Interpreter { get; }

    public FastPath Fast { get; }

    public WaitingLoops Loops { get; }

    public TaskPath TaskPath { get; }

    public Schedule Schedule { get; }

    public bool IsFreeOfOverheads { get; }

    /// <summary>
    /// Whether to carry out every instruction from its definition, and skip nothing but <c>J $</c>. The result is the
    /// same.
    /// </summary>
    public bool Plain { get; set; }

    public ISupervisor? Supervisor { get; set; }

    public IOperator? Operator { get; set; }

    public IMachineObserver? Observer { get; set; }

    public ISampler? Sampler { get; set; }

    public IInspector? Inspector { get; set; }

    /// <summary>
    /// How many instructions of waiting loops were accounted for without being interpreted, since this object was made.
    /// </summary>
    public long SkippedInstructions => skipped + Loops.Skipped;

    /// <summary>The hash of every event so far, and of the present state.</summary>
    public ulong DigestNow =>
        Digest.Add(
            Digest.Add(EventDigest.Value, [Cpu.Now, Cpu.Instructions, .. Cpu.Environment().Select(bits => (long)bits)]),
            Core.Words
        );

    private bool InputOutputInterruptIsDue =>
        (Channels.AnyInterrupting || Cpu.AlarmIsDue) && !Cpu.InterruptsPrevented && !Cpu.InInputOutputInterrupt;

    /// <summary>
    /// With no overheads, much can happen in one instant. A pause comes after it all, as a breakpoint does.
    /// </summary>
    private bool FreeWorkIsDue =>
        IsFreeOfOverheads
        && !Cpu.Halted
        && (Agenda.NextTime <= Cpu.Now || InputOutputInterruptIsDue || TaskPath.IsAtFreeCall);

    /// <summary>Whether the run keeps a behaviour of an earlier model.</summary>
    public bool Has(Quirks quirk) => (quirks & quirk) != 0;

    /// <summary>Counts instructions of a loop that were accounted for without being interpreted.</summary>
    public void CountSkipped(long instructions)
    {
        Cpu.Instructions += instructions;
        skipped += instructions;
    }

    public DeviceTally TallyOf(DeviceId device) => state.Tallies[device.Number];

    /// <summary>Makes <see cref="Advance"/> return before the next instruction or event.</summary>
    public void Pause() => pauseRequested = true;

    /// <summary>Adds something that the operator did to the digest.</summary>
    public void NoteEvent(int kind, int detail) => EventDigest.Add(Cpu.Now, kind, detail);

    /// <summary>
    /// Runs to the first instruction boundary at or after a time. Where a run is paused makes no difference to it.
    /// </summary>
    public Progress Advance(Micros until)
    {
        while (!pauseRequested && (Cpu.Now < until || (Cpu.Now == until && FreeWorkIsDue)))
        {
            var (deviceTime, operatorTime) = (Agenda.NextTime, Operator?.NextTime ?? Duration.Never);
            var sampleTime = Sampler?.NextSample ?? Duration.Never;
            if (sampleTime <= Cpu.Now)
            {
                Sampler?.Sample();
            }
            else if (deviceTime <= Cpu.Now && deviceTime <= operatorTime)
            {
                if (Agenda.IsBlocked)
                    return Progress.Blocked;
                if (Agenda.Take(Schedule) is { } due)
                    Apply(due.Answer, due.Function);
            }
            else if (operatorTime <= Cpu.Now)
            {
                Loops.Forget();
                Core.Tracer?.Operating();
                Operator?.Act();
            }
            else
            {
                Compute(
                    Math.Min(Math.Min(deviceTime, operatorTime), Math.Min(Math.Min(until, sampleTime), faults.Strike()))
                );
            }

            Inspector?.Advanced();
        }

        // Whoever asked for the pause may change the machine.
        Loops.Forget();
        pauseRequested = false;
        return Progress.Paused;
    }

    /// <summary>Saves the state. Every request must have been answered.</summary>
    /// <param name="withCore">Naming the chunks of core is most of the work. Without them it cannot be restored.</param>
    public MachineState Save(ChunkSet chunks, bool withCore = true)
    {
        var saved = state.Clone();
        saved.Digest = EventDigest.Value;
        saved.Cpu = Cpu.Save();
        saved.Agenda = Agenda.Save(chunks);
        saved.Core = chunks.Put(withCore ? Medium.Of(WordBytes.From(Core.Words), CoreChunk) : Medium.Empty);
        return saved;
    }

    private void Compute(Micros limit)
    {
        if (Cpu.Alarm > Cpu.Now)
            limit = Math.Min(limit, Cpu.Alarm);
        if (!Cpu.Halted && TakeInterrupt())
        {
            Loops.NoteInterrupt();
            Finish(Interpreter.Step());
        }
        else if (Cpu.Halted || Cpu.Waiting || Interpreter.InStopLoop)
        {
            Idle(limit);
        }
        else if (TaskPath.IsInUse)
        {
            Loops.Forget();
            TaskPath.Run(limit);
        }
        else if (Inspector is { } inspector)
        {
            Loops.Forget();
            inspector.Executing();
            if (!inspector.HoldsBack)
                Finish(Interpreter.Step());
        }
        else if (Plain)
        {
            Finish(StepUntil(limit));
        }
        else
        {
            // A routine that changed nothing cannot have brought the limit nearer, so there is no need to work it out
            // again.
            while (
                Finish(Cpu.Now < Loops.NextLook ? RunUntil(Math.Min(limit, Loops.NextLook)) : Loops.Follow(limit))
                && Cpu.Now < limit
                && !Cpu.ContingencyPending
            ) { }
        }
    }

    private Exit RunUntil(Micros limit) => Core.Tracer is null ? Fast.Run(limit) : StepUntil(limit);

    private Exit StepUntil(Micros limit)
    {
        var exit = Exit.None;
        while (exit == Exit.None && Cpu.Now < limit)
            exit = Interpreter.Step();
        return exit;
    }

    private void Idle(Micros limit)
    {
        if (Agenda.NextTime == Duration.Never && !faults.AnyTimed && Cpu.Alarm <= Cpu.Now)
        {
            Operator?.NoticeRest();
            if (pauseRequested)
                return;
        }

        if (Cpu.Halted || Cpu.Waiting)
        {
            Cpu.Now = limit;
            return;
        }

        var jumps = (limit - Cpu.Now + InstructionSet.Cycle - 1) / InstructionSet.Cycle;
        Cpu.Now += jumps * InstructionSet.Cycle;
        CountSkipped(jumps);
    }

    /// <summary>
    /// Runs the routine that the interpreter stopped at, if it did. Returns whether nothing has happened that needs
    /// attention.
    /// </summary>
    private bool Finish(Exit exit)
    {
        if (exit != Exit.Routine)
            return exit == Exit.None;
        var routine = Cpu.Counter;
        var began = Cpu.Now;
        var entry = new Instruction(Core[routine]);
        Core.Tracer?.Calling();
        var call = Supervisor?.Run(entry) ?? default;
        Core.Tracer?.Returned();
        if (call.Effect == RoutineEffect.Missing)
        {
            Cpu.Counter++;
            Interpreter.Execute(entry);
        }
        else if (!Plain && Inspector is null)
        {
            Loops.Note(call, routine, took: Cpu.Now - began);
        }

        return call.Effect is not (RoutineEffect.Missing or RoutineEffect.Changed);
    }

    private bool TakeInterrupt()
    {
        Address cell;
        if (Cpu.ProcessorErrorPending)
            (cell, Cpu.ProcessorErrorPending) = (Core.ProcessorErrorCell, false);
        else if (Cpu.ContingencyPending)
            (cell, Cpu.ContingencyPending) = (Core.ContingencyCell, false);
        else if (InputOutputInterruptIsDue)
            (cell, Cpu.InInputOutputInterrupt) = (Core.InputOutputCell, true);
        else
            return false;

        Core.Tracer?.Interrupting();
        Core[cell] = new(Cpu.Counter);
        (Cpu.Counter, Cpu.Waiting) = (cell + 1, false);
        return true;
    }

    private void Apply(Answer answer, Word function)
    {
        Loops.Forget();
        var ticket = answer.Ticket;
        EventDigest.Add(answer.Time, ticket.Channel, ticket.Sequence, ticket.Time, ticket.Device.Number, function.Bits);
        if (answer is Attended attended)
        {
            Observer?.Attended(attended);
            Operator?.Receive(attended);
        }

        if (answer is not Interrupt interrupt)
            return;

        EventDigest.Add((long)interrupt.Indicators);
        EventDigest.Add(interrupt.Read);
        if (interrupt.Output is { } output)
            EventDigest.Add(output.Bytes.Span);
        Count(interrupt);
        Observer?.Finished(interrupt, function);
        if (ticket.Channel != ChannelNumber.Typewriter)
        {
            Channels.Finish(interrupt, new(function));
            Console.ContinueLoad();
        }
        else if (Console.Finish(interrupt, function) is { } line)
        {
            Observer?.Typed(line);
            Operator?.Read(line);
        }
    }

    private void Count(Interrupt interrupt)
    {
        var tally = TallyOf(interrupt.Ticket.Device);
        tally.Busy += interrupt.Time - interrupt.Ticket.Time;
        if ((interrupt.Indicators & Indicators.Errors & ~Indicators.NotReady) != 0)
            tally.Errors++;
        if (!interrupt.Moved)
            return;
        if (tally.Count++ == 0)
            tally.FirstStart = interrupt.Ticket.Time;
        tally.LastEnd = interrupt.Time;
    }
}
