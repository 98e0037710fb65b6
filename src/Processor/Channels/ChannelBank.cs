namespace BossActors.Processor;

/// <summary>The processor's end of the channels: their standby locations, indicators and counters.</summary>
internal sealed class ChannelBank
{
    private readonly Machine machine;
    private readonly ChannelState[] channels;
    private readonly ChannelWiring?[] wiring = new ChannelWiring?[ChannelNumber.Typewriter + 1];
    private readonly Spares?[] spares = new Spares?[ChannelNumber.Last + 1];
    private readonly Recycler<Completion> completions = new();

    // A bit for each channel with something in Finished, so that the run loop need not look at them all.
    private int interrupting;

    public ChannelBank(Machine machine, IList<ChannelState> saved, IEnumerable<ChannelWiring> wires)
    {
        this.machine = machine;
        while (saved.Count <= ChannelNumber.Last)
            saved.Add(new());
        channels = [.. saved];
        foreach (var wire in wires)
            wiring[wire.Channel] = wire;
        for (var channel = 0; channel < channels.Length; channel++)
            NoteInterrupt(channel);
    }

    /// <summary>
    /// Whether a device is done with a function once it has answered, so that a channel can use its <see cref="Spares"/>.
    /// A stand-in for a remote device answers before the function has left.
    /// </summary>
    public bool DevicesAreAtHand { get; set; }

    public bool AnyInterrupting => interrupting != 0;

    /// <summary>The lowest-numbered channel that wants attention.</summary>
    public int FirstInterrupting => int.TrailingZeroCount(interrupting);

    public ChannelWiring? WiringOf(int channel) => wiring[channel];

    public int ChannelOf(ChannelKind kind) => Array.FindIndex(wiring, wire => wire?.Kind == kind);

    public Address MemoryCounter(int channel) => channels[channel].MemoryCounter;

    public Word TapeControlWord(int channel) => new(channels[channel].TapeControlWord);

    public long FunctionsFinished(int channel) => channels[channel].FunctionsFinished;

    public Indicators IndicatorsOf(int channel) =>
        channels[channel]
            .Finished.Aggregate(
                channels[channel].Interlock ? Indicators.StandbyInterlock : Indicators.None,
                (all, one) => all | (Indicators)one.Indicators
            );

    /// <summary>
    /// Puts a function in the standby location, from where the synchronizer takes it as soon as it is free.
    /// </summary>
    public void LoadStandby(int channel, Word function)
    {
        machine.Observer?.Dispatched(channel, function);
        machine.Core[channel] = function;
        channels[channel].Interlock = true;
        TakeStandby(channel, machine.Cpu.Now);
    }

    /// <summary>Resets indicators. Resetting the interlock withdraws the function that is standing by.</summary>
    public void Reset(int channel, Indicators which)
    {
        var state = channels[channel];
        if (which.Has(Indicators.StandbyInterlock))
            state.Interlock = false;
        for (var i = state.Finished.Count - 1; i >= 0; i--)
        {
            if ((state.Finished[i].Indicators &= ~(int)which) == 0)
                state.Finished.RemoveAt(i);
        }

        EndInterrupt(channel);
    }

    /// <summary>
    /// Hands over the indicators of the earliest finished function, and resets them. After an error the standby
    /// function is withdrawn. The completion is only good until the next function ends.
    /// </summary>
    public Completion Acknowledge(int channel)
    {
        var state = channels[channel];
        var completion = state.Finished[0];
        state.Finished.RemoveAt(0);
        machine.Observer?.Acknowledged(channel, completion);
        if (((Indicators)completion.Indicators & Indicators.Errors) != 0)
            state.Interlock = false;
        EndInterrupt(channel);
        completions.Return(completion);
        return completion;
    }

    /// <summary>What the CLEAR key does. Functions under way run to their end, but nothing comes of them.</summary>
    public void Clear()
    {
        foreach (var state in channels)
        {
            state.Interlock = false;
            state.Abandoned = state.Active;
            state.Finished.Clear();
        }

        interrupting = 0;
    }

    public void Finish(Interrupt interrupt, FunctionSpecification function)
    {
        var channel = interrupt.Ticket.Channel;
        var state = channels[channel];
        state.Active = false;
        state.FunctionsFinished++;
        if (!state.Abandoned && wiring[channel] is { } wire)
        {
            var transfer = new Transfer(machine.Core, state);
            machine.Core.Tracer?.Transferring(interrupt.Ticket.Device);
            var stored = transfer.In(wire.Kind, function, interrupt.Read);
            machine.Core.Tracer?.Transferring(null);
            if (!machine.IsFreeOfOverheads)
                machine.Ledger.StealCycles(stored + (interrupt.Moved ? state.WordsOut : 0));
            if (transfer.OutsideCore)
                machine.Cpu.RaiseProcessorError(channel);
            if (function.Interrupts || (interrupt.Indicators & Indicators.Errors) != 0)
            {
                var completion = completions.Take();
                completion.Started = interrupt.Ticket.Time;
                completion.Ended = interrupt.Time;
                completion.Sequence = interrupt.Ticket.Sequence;
                completion.Words = stored;
                Report(channel, function, interrupt.Indicators, completion);
            }
        }

        state.Abandoned = false;
        TakeStandby(channel, interrupt.Time);
    }

    private void Report(int channel, FunctionSpecification function, Indicators indicators, Completion completion)
    {
        completion.Function = function.Word.Bits;
        completion.Indicators = (int)(indicators | Indicators.Finished);
        completion.MemoryCounter = channels[channel].MemoryCounter;
        channels[channel].Finished.Add(completion);
        NoteInterrupt(channel);
    }

    private void EndInterrupt(int channel)
    {
        machine.Cpu.InInputOutputInterrupt = false;
        NoteInterrupt(channel);
        TakeStandby(channel, machine.Cpu.Now);
    }

    private void NoteInterrupt(int channel) =>
        interrupting =
            channels[channel].Finished.Count > 0 ? interrupting | (1 << channel) : interrupting & ~(1 << channel);

    private void TakeStandby(int channel, Micros time)
    {
        var state = channels[channel];
        if (state.Active || !state.Interlock)
            return;
        if (state.Finished.Count > 0 && ((Indicators)state.Finished[^1].Indicators & Indicators.Errors) != 0)
            return;

        state.Interlock = false;
        var function = new FunctionSpecification(machine.Core[channel]);
        if (wiring[channel] is not { } wire)
        {
            if (state.Finished.Count == 0)
                Report(channel, function, Indicators.NotReady, new() { Started = time, Ended = time });
            return;
        }

        var own = DevicesAreAtHand ? spares[channel] ??= new() : Spares.None;
        var transfer = new Transfer(machine.Core, state);
        machine.Core.Tracer?.Transferring(wire.DeviceFor(function.Word));
        var words = transfer.Out(wire, function, own);
        machine.Core.Tracer?.Transferring(null);
        if (transfer.OutsideCore)
            machine.Cpu.RaiseProcessorError(channel);
        state.Active = true;
        state.WordsOut = words.Length;
        machine.Core.Tracer?.Sending(wire.DeviceFor(function.Word), function.Word, words);
        machine.Agenda.Start(wire, time, function.Word, words, own);
    }
}
