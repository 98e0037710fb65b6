using System.Runtime.InteropServices;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

internal enum ChangeKind : byte
{
    /// <summary>A word of core or a register got a new value.</summary>
    Set,

    /// <summary>The operator changed a word, through the routine that was running.</summary>
    Patch,
    Copy,
    Send,
    Receive,
    RegistersRestored,
}

/// <param name="Act">Its position in <see cref="SliceTrace.Acts"/>.</param>
/// <param name="Detail">The bits that were there before, or a position in the list for its kind.</param>
internal readonly record struct Change(ChangeKind Kind, int Act, Spot Spot = default, int Detail = 0);

internal sealed record Copy(Act By, Spot From, Spot To, int Count);

/// <summary>Keeps all that happens to core and the registers in a slice of a run, so that it can be undone.</summary>
internal sealed class SliceTrace : ActWatcher
{
    private readonly Word[] arithmetic = new Word[Spot.ArithmeticRegisters];
    private readonly Address[] index = new Address[Spot.Registers - Spot.ArithmeticRegisters + 1];
    private bool namesAreStale;

    public List<Act> Acts { get; } = [];

    public List<Change> Changes { get; } = [];

    public List<Copy> Copies { get; } = [];

    public List<(Ticket Ticket, Word Function)> Functions { get; } = [];

    /// <summary>Each holds from an act on.</summary>
    public List<(int Act, Naming Naming)> Namings { get; } = [];

    /// <summary>Drops the slice before, and keeps its memory.</summary>
    public override void Attach(Simulation simulation)
    {
        base.Attach(simulation);
        Acts.Clear();
        Changes.Clear();
        Copies.Clear();
        Functions.Clear();
        Namings.Clear();
        Acts.Add(Current);
        Namings.Add((0, new(simulation)));
        simulation.Machine.Cpu.Ar.CopyTo(arithmetic, 0);
        simulation.Machine.Cpu.Index.CopyTo(index, 0);
        simulation.Events.Copied += Copied;
        simulation.Events.RegistersRestored += RegistersRestored;
        simulation.Events.Sent += Sent;
        simulation.Events.Finished += (done, function) => AddFunction(ChangeKind.Receive, done.Ticket, function);
        simulation.Events.Milestone += _ => namesAreStale = true;
    }

    /// <summary>Notes what the last act has done to the registers.</summary>
    public void NoteRegisters()
    {
        var cpu = Simulation.Machine.Cpu;
        for (var i = 0; i < arithmetic.Length; i++)
        {
            if (arithmetic[i] != cpu.Ar[i])
                Add(ChangeKind.Set, Spot.Arithmetic(i), arithmetic[i].Bits);
            arithmetic[i] = cpu.Ar[i];
        }

        if (MemoryMarshal.AsBytes(index.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(cpu.Index.AsSpan())))
            return;
        for (var register = 1; register < index.Length; register++)
        {
            if (index[register] != cpu.Index[register])
                Add(ChangeKind.Set, Spot.Index(register), index[register]);
            index[register] = cpu.Index[register];
        }
    }

    protected override void OnBegun()
    {
        NoteRegisters();
        if (namesAreStale && Current.Agent == Agent.Program)
        {
            Namings.Add((Acts.Count, new(Simulation)));
            namesAreStale = false;
        }

        Acts.Add(Current);
    }

    protected override void OnStoring(Act by, Address address, Word word)
    {
        namesAreStale |= by.IsOperationalControl && address >= ExecutiveMap.DispatcherArea;
        var kind = by.Agent == Agent.Operator ? ChangeKind.Patch : ChangeKind.Set;
        Add(kind, Spot.InCore(address), Simulation.Machine.Core.Peek(address).Bits);
    }

    private void Copied(Spot from, Spot to, int count)
    {
        if (to.Kind != SpotKind.Block && Current.Agent != Agent.Program)
            NoteRegisters();
        Add(ChangeKind.Copy, to, Copies.Count);
        Copies.Add(new(Current, from, to, count));
    }

    private void RegistersRestored()
    {
        NoteRegisters();
        Add(ChangeKind.RegistersRestored);
    }

    private void Sent(Request request)
    {
        if (request is StartFunction { Words.IsEmpty: false } start)
            AddFunction(ChangeKind.Send, start.Ticket, start.Function);
    }

    private void AddFunction(ChangeKind kind, Ticket ticket, Word function)
    {
        Add(kind, detail: Functions.Count);
        Functions.Add((ticket, function));
    }

    private void Add(ChangeKind kind, Spot spot = default, int detail = 0) =>
        Changes.Add(new(kind, Acts.Count - 1, spot, detail));
}
