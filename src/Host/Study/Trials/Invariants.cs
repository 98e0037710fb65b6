namespace BossActors.Host;

/// <summary>Watches every instruction of a run for the mistakes that make a program depend on timing, and pauses the run at the first.</summary>
internal sealed class Invariants : IRunObserver, IInspector
{
    private readonly Touch[] reads = new Touch[Core.Largest], writes = new Touch[Core.Largest];
    private readonly Dictionary<(int Channel, int Function), Touch> requests = [];
    private readonly HashSet<int> supervisorUnits = [];
    private Simulation? watched;
    private RegisterWatch? registers;
    private Touch latest, prevented;

    public Finding? Finding { get; private set; }

    /// <summary>The tape units that the supervisor has written on.</summary>
    public IReadOnlySet<int> SupervisorUnits => supervisorUnits;

    private Simulation Simulation => watched ?? throw new InvalidOperationException("Nothing is being watched.");

    public void Attach(Simulation simulation) => (watched, registers, simulation.Machine.Inspector) = (simulation, new(simulation.Boss), this);

    /// <summary>What was found, which at the end of a run includes its not having finished.</summary>
    public IEnumerable<Finding> Conclude()
    {
        if (Finding is null && Simulation.Operator.Outcome != Outcome.Done)
        {
            var why = Simulation.Operator.Failure is { Length: > 0 } failure ? failure : $"the run had not ended when it should long have: {Situation.Describe(Simulation.Boss)}";
            Found("no progress", why, ("last ran", latest));
        }

        return Finding is null ? [] : [Finding];
    }

    public void Executing()
    {
        var (cpu, core) = (Simulation.Machine.Cpu, Simulation.Machine.Core);
        registers?.Follow(latest.Counter);
        if (cpu.Counter < Instruction.Reach || new Instruction(core[cpu.Counter]) is var instruction && InstructionSet.Decode(instruction) is not { } operation) return;

        latest = new(cpu.Now, cpu.Counter);
        if (operation.Mnemonic == Mnemonic.PI && !cpu.InterruptsPrevented) prevented = latest;
        if (Access.Of(instruction, operation, cpu, core) is not { } access) return;
        (access.Writes ? writes : reads).AsSpan(access.First, access.Count).Fill(latest);
        if (access.Writes && !MayWrite(cpu.Counter, access))
            Found("a program writes outside its own core", $"{Simulation.Machine.Ledger.Owner} stores into {new Symbols(Simulation).Describe(access.First)}", ("stores", latest));
    }

    public void Requested(int channel, int user, Word specification)
    {
        if (user != User.Supervisor) requests[(channel, specification.Bits)] = latest with { Time = Simulation.Now };
        else if (new FunctionSpecification(specification) is { Writes: true } function) supervisorUnits.Add(function.Unit);
    }

    public void Finished(Interrupt interrupt, Word specification)
    {
        var (ticket, core) = (interrupt.Ticket, Simulation.Machine.Core);
        if (interrupt.Indicators.HasFlag(Indicators.Overrun) && ticket.Time > prevented.Time && Simulation.Scenario.Devices.Faults.All(fault => fault.Kind != FaultKind.ReaderOverrun))
            Found("cards are lost", "the reader's next function came too late, because interrupts were prevented for too long", ("prevents interrupts", prevented));
        if ((interrupt.Indicators & Indicators.Errors) != 0 || !requests.Remove((ticket.Channel, specification.Bits), out var request)) return;

        var function = new FunctionSpecification(specification);
        var fills = ticket.Device.IsTape && function.Reads;
        foreach (var address in Buffers.Of(ticket.Device, function, core, interrupt.Words.Length))
        {
            var (verb, touch) = writes[address].Time > request.Time ? ("writes", writes[address]) : ("reads", reads[address]);
            if (touch.Time <= request.Time || (verb == "reads" && !fills)) continue;
            Found(
                "a buffer is touched while a channel owns it",
                $"at {Duration.Clock(touch.Time)} a program {verb} {new Symbols(Simulation).Describe(address)}, "
                + $"which belongs to the '{FunctionNames.Of(ticket.Device, specification)}' on {ticket.Device} from its request at {Duration.Clock(request.Time)} to its end at {Duration.Clock(interrupt.Time)}",
                ("requests", request), (verb, touch));
            return;
        }
    }

    public void Releasing(int channel)
    {
        if (registers?.Release(latest.Counter) is var (text, changed, interrupted))
            Found("a register is changed across an interrupt", text, ("changes it", new(0, changed)), ("releases", latest), ("was interrupted", new(0, interrupted)));
    }

    // The executive's tables, entry points and card buffers are there to be written in.
    private bool MayWrite(Address counter, Access access)
    {
        var (boss, last) = (Simulation.Boss, access.First + access.Count - 1);
        if (access.First >= ExecutiveMap.Load && last < ExecutiveMap.DispatcherArea + (6 * ExecutiveMap.CardBufferWords)) return true;
        var owner = boss.State.Principal is { } principal && principal.Holds(counter) ? principal : boss.Releases.Running ?? boss.Residents.FirstOrDefault(resident => resident.Holds(counter));
        return owner is null || (owner.Holds(access.First) && owner.Holds(last));
    }

    private void Found(string kind, string text, params (string Does, Touch At)[] instructions)
    {
        if (Finding is not null) return;
        var symbols = new Symbols(Simulation);
        var lines = instructions.Where(each => each.At.Counter > 0).Select(each => $"{each.Does}: {symbols.Instruction(each.At.Counter)}");
        Finding = new() { Kind = kind, Time = Simulation.Now, Text = text, Instructions = { lines } };
        Simulation.Machine.Pause();
    }

    private readonly record struct Touch(Micros Time, Address Counter);
}
