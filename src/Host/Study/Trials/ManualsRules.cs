using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>
/// Watches a run for breaches of the manual's rules that make a program depend on timing, and pauses it at the first.
/// </summary>
internal sealed class ManualsRules : IRunObserver
{
    /// <summary>The reader's read-in area, and the five buffers behind it.</summary>
    private const int CardBuffers = 6;

    private readonly Touch[] reads = new Touch[Core.Largest],
        writes = new Touch[Core.Largest];
    private readonly Dictionary<(int Channel, int Function), PendingRequest> requests = [];
    private readonly HashSet<Address> notedStores = [];
    private Simulation? watched;
    private RegisterWatch? registers;
    private Touch latest;

    // The latest stretch with interrupts prevented, and the one in which the reader last finished a cycle.
    private Stretch? prevented,
        heldReader;

    public Finding? Finding { get; private set; }

    /// <summary>
    /// Stores into core that is not the program's own, nor declared as shared. They are no fault by themselves.
    /// </summary>
    public List<string> Notes { get; } = [];

    private Simulation Simulation => watched ?? throw new InvalidOperationException("Nothing is being watched.");

    public void Attach(Simulation simulation)
    {
        watched = simulation;
        registers = new(simulation.Boss);
        simulation.Events.Finished += Finished;
        simulation.Events.Requested += Requested;
        simulation.Events.Releasing += Releasing;
        simulation.Events.Stepping += Executing;
    }

    private void Executing()
    {
        var cpu = Simulation.Machine.Cpu;
        var core = Simulation.Machine.Core;
        registers?.Follow(latest.Counter);
        if (cpu.Counter < Instruction.Reach)
            return;
        var instruction = new Instruction(core[cpu.Counter]);
        if (InstructionSet.Decode(instruction) is not { } operation)
            return;

        latest = new(cpu.Now, cpu.Counter);
        if (cpu.InterruptsPrevented || operation.Mnemonic == Mnemonic.PI)
        {
            // A stretch that does not begin with PI is a type-in subroutine's.
            if (prevented is not { IsOpen: true } || !cpu.InterruptsPrevented)
                prevented = new(latest, ByTypeIn: cpu.InterruptsPrevented);
            prevented.Last = latest;
        }
        else
        {
            prevented?.IsOpen = false;
        }

        if (Access.Of(instruction, operation, cpu, core) is not { } access)
            return;
        (access.Writes ? writes : reads).AsSpan(access.First, access.Count).Fill(latest);
        if (access.Writes && !MayWrite(cpu.Counter, access) && notedStores.Add(cpu.Counter))
            NoteStore(cpu.Counter, access.First);
    }

    private void NoteStore(Address counter, Address address)
    {
        if (Simulation.Scenario.Claims.Shares(address, Simulation.Boss))
            return;
        var symbols = new Symbols(Simulation);
        Notes.Add(
            $"{Simulation.Machine.Ledger.Owner} stores into {symbols.Describe(address)}, outside its own core, at {symbols.Instruction(counter)}"
        );
    }

    private void Requested(int channel, int user, Word specification)
    {
        // A program that asks for a function again before it is done has not had its buffer back.
        if (user != User.Supervisor)
        {
            var lacksBit = !Simulation.Machine.Cpu.Ar[Cpu.Ar8].Bit(FunctionSpecification.InterruptBit);
            requests.TryAdd((channel, specification.Bits), new(new(Simulation.Now, latest.Counter), lacksBit));
        }
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        var core = Simulation.Machine.Core;
        if (ticket.Device == DeviceId.Reader)
            WatchReader(interrupt);
        if ((interrupt.Indicators & Indicators.Errors) != 0)
        {
            // After an error, what was asked of the channel may be dropped.
            foreach (var key in requests.Keys.Where(key => key.Channel == ticket.Channel).ToList())
                requests.Remove(key);
        }

        if (!requests.Remove((ticket.Channel, specification.Bits), out var made))
            return;
        var request = made.At;
        var function = new FunctionSpecification(specification);
        var fills = ticket.Device.IsTape && function.Reads;
        foreach (var address in Buffers.Of(ticket.Device, function, core, interrupt.Words.Length))
        {
            var wasWritten = writes[address].Time > request.Time;
            var touch = wasWritten ? writes[address] : reads[address];
            if (touch.Time <= request.Time || !(wasWritten || fills))
                continue;
            var verb = wasWritten ? "writes" : "reads";
            var text =
                $"at {Duration.Clock(touch.Time)} a program {verb} {new Symbols(Simulation).Describe(address)}, "
                + $"which belongs to the '{ticket.Device.Describe(specification)}' on {ticket.Device.Name} "
                + $"from its request at {Duration.Clock(request.Time)} to its end at {Duration.Clock(interrupt.Time)}";
            if (made.LacksBit)
                text +=
                    "\nthe request lacked its interrupt bit, bit 16, "
                    + "so a verifier answers ready too soon (manual IV.C.4)";
            Found("a buffer is touched while a channel owns it", text, ("requests", request), (verb, touch));
            return;
        }
    }

    private void Releasing(int channel)
    {
        if (registers?.Release(latest.Counter) is var (text, changed, interrupted))
            Found(
                "a register is changed across an interrupt",
                text,
                ("changes it", new(0, changed)),
                ("releases", latest),
                ("was interrupted", new(0, interrupted))
            );
    }

    // The reader reports an overrun a cycle after the interrupt that was held up.
    private void WatchReader(Interrupt interrupt)
    {
        var window = Simulation.Scenario.Devices.Reader.Window;
        if (
            interrupt.Indicators.Has(Indicators.Overrun)
            && heldReader is { } stretch
            && interrupt.Ticket.Time - stretch.First.Time > window
        )
        {
            var length = Duration.Describe(stretch.Last.Time - stretch.First.Time);
            var where = stretch.ByTypeIn ? ", in a type-in subroutine" : "";
            Found(
                "cards are lost",
                $"interrupts were prevented for {length} from {Duration.Clock(stretch.First.Time)}{where}, "
                    + $"and the reader can wait only {Duration.Describe(window)} (manual IV.E)",
                ("from", stretch.First),
                ("until", stretch.Last)
            );
        }

        heldReader = Simulation.Machine.Cpu.InterruptsPrevented ? prevented : null;
    }

    // The executive's tables, entry points and card buffers are there to be written in.
    private bool MayWrite(Address counter, Access access)
    {
        var boss = Simulation.Boss;
        var last = access.First + access.Count - 1;
        var buffersEnd = ExecutiveMap.DispatcherArea + (CardBuffers * ExecutiveMap.CardBufferWords);
        if (access.First >= ExecutiveMap.Load && last < buffersEnd)
            return true;
        var owner =
            boss.View.Principal is { } principal && principal.Holds(counter)
                ? principal
                : boss.Releases.Running ?? boss.Residents.FirstOrDefault(resident => resident.Holds(counter));
        return owner is null || (owner.Holds(access.First) && owner.Holds(last));
    }

    private void Found(string kind, string text, params (string Does, Touch At)[] instructions)
    {
        if (Finding is not null)
            return;
        var symbols = new Symbols(Simulation);
        var width = instructions.Max(each => each.Does.Length);
        var lines = instructions
            .Where(each => each.At.Counter > 0)
            .Select(each => $"{each.Does.PadLeft(width)}: {symbols.Instruction(each.At.Counter)}");
        Finding = new()
        {
            Kind = kind,
            Time = Simulation.Now,
            Text = text,
            Instructions = { lines },
        };
        Simulation.Machine.Pause();
    }

    private readonly record struct Touch(Micros Time, Address Counter);

    private readonly record struct PendingRequest(Touch At, bool LacksBit);

    private sealed record Stretch(Touch First, bool ByTypeIn)
    {
        public Touch Last { get; set; }

        public bool IsOpen { get; set; } = true;
    }
}
