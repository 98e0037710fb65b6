using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A read or a store of a word of core, or of a register that BOSS does not save.</summary>
/// <param name="At">The address of the instruction, or 0 if there is none.</param>
internal readonly record struct Touch(Party Party, Address Address, bool Stores, int Value, Address At);

/// <summary>Works out who reads and stores which words in a run, and tells <see cref="Conflicts"/>.</summary>
internal sealed class AccessTracer(Simulation simulation, Conflicts conflicts, IEnumerable<Party> known) : IRunObserver
{
    /// <summary>The supervisor, the operator, and channels that put words in core.</summary>
    public static readonly Party System = new(-1, 1, "BOSS");

    /// <summary>Channels that take words from core.</summary>
    public static readonly Party Channel = new(-2, 2, "a channel");

    private const int FixedParties = 3;
    private const int DeepestHandler = 2;
    private const int FirstUnsaved = SaveArea.IndexRegisters + 1;

    /// <summary>The scenario's invariants, which look when the processor changes hands.</summary>
    private static readonly Party Monitor = new(-3, 4, "an invariant");

    private readonly List<Party> parties = [.. known.Select(party => party with { })];
    private readonly Cpu cpu = simulation.Machine.Cpu;
    private readonly Core core = simulation.Machine.Core;
    private Party current = System;
    private Address at;
    private int storesToCome;
    private bool savesRegister;
    private Address call;

    /// <summary>Raised for every access, if anyone listens.</summary>
    public event Action<Touch>? Touched;

    /// <summary>
    /// A measure of the host's work: the instructions that were really carried out, and the routines.
    /// </summary>
    public long Steps { get; private set; }

    /// <summary>When the latest instruction started.</summary>
    public Micros StepStarted { get; private set; }

    /// <summary>When a program last read the clock, or 0.</summary>
    public Micros ClockRead { get; private set; }

    /// <summary>Whose instruction is being carried out.</summary>
    public Party Current => current;

    public IEnumerable<Party> Parties => parties.Select(party => party with { });

    private ulong NextBit => 1UL << Math.Min(63, FixedParties + parties.Count);

    public void Attach(Simulation watched)
    {
        current = FindParty();
        var events = watched.Events;
        events.Stepping += Step;
        events.Storing += Storing;
        events.Calling += Calling;
        events.Returned += Returned;
        events.Sending += Sending;
        events.Releasing += _ => EndTurn(current);
        events.Requested += (_, user, _) => NoteTime(user != User.Supervisor);
        events.ProgramSaid += _ => NoteTime(true);
        events.Finished += (interrupt, _) =>
            NoteTime(interrupt.Ticket.Device != DeviceId.Typewriter && conflicts.Times.Count > 0);
    }

    private void NoteTime(bool counts)
    {
        if (counts && !simulation.Boss.View.IsHolding)
            conflicts.NoteTime(cpu.Now);
    }

    private void Step()
    {
        Steps++;
        StepStarted = cpu.Now;
        at = cpu.Counter;
        storesToCome = 0;
        if (at == OwnHandler.Entry || current.IsHandler)
            FollowHandler();
        var instruction = new Instruction(core[at]);
        if (InstructionSet.Decode(instruction) is not { } operation)
            return;

        // One program can patch another.
        conflicts.Read(current, at, at, cpu);
        UseRegisters(instruction, operation);
        if (instruction.Indirect)
            FollowIndirection(instruction);
        if (Access.Of(instruction, operation, cpu, core) is not { } access)
            return;
        savesRegister = current.Found is not null && SavesRegister(instruction, operation);
        storesToCome = access.Writes ? access.Count : 0;

        // A store through a field select keeps the rest of the word.
        if (access.Writes && !(instruction.Indirect && Operand.Of(instruction, cpu, core).Select is not null))
            return;
        for (var i = 0; i < access.Count; i++)
            Read(current, access.First + i, core[access.First + i].Bits);
    }

    /// <summary>A program's own handler has to save those that BOSS would, too.</summary>
    private bool SavesRegister(Instruction instruction, Operation operation) =>
        operation.Mnemonic switch
        {
            Mnemonic.SX => instruction.Register >= FirstUnsaved || current.IsHandler,
            Mnemonic.SA => current.IsHandler && current.HasAsFound(instruction.Register, cpu),
            _ => false,
        };

    private void FollowHandler()
    {
        if (current.HasLeft)
            current = FindParty();
        if (at == OwnHandler.Entry && cpu.InInputOutputInterrupt && current.HandlerLevel < DeepestHandler)
        {
            current = HandlerOf(current) ?? Add(current.NewHandler(NextBit));
            current.WayBack = core[Core.InputOutputCell].Address;
            current.HasLeft = false;
            current.Found = cpu.Environment();
        }

        if (current.WayBack is { } wayBack && OwnHandler.IsLeaving(wayBack, cpu, core))
            LeaveHandler();
    }

    private void LeaveHandler()
    {
        conflicts.NoteSpoiled(current.Spoiled(cpu));
        foreach (var (register, value) in current.LeftChanged(cpu))
            Store(current, register, value);
        current.Borrowed = 0;
        current.HasLeft = true;
    }

    private void FollowIndirection(Instruction instruction)
    {
        foreach (var address in Access.ControlWords(instruction, cpu, core))
        {
            Read(current, address, core[address].Bits);
            ReadIndex(new ControlWord(core[address]).Index);
        }
    }

    private void UseRegisters(Instruction instruction, Operation operation)
    {
        ReadIndex(instruction.Index);
        switch (operation.Mnemonic)
        {
            case Mnemonic.SX when current.Found is null:
                ReadIndex(instruction.Register);
                break;
            case Mnemonic.IX or Mnemonic.IXC or Mnemonic.LX when instruction.Register >= FirstUnsaved:
                if (operation.Mnemonic != Mnemonic.LX)
                    ReadIndex(instruction.Register);
                SetRegister(WordTable.IndexRegisters + instruction.Register, IndexAfter(instruction, operation));
                break;
            case Mnemonic.RCK:
                ClockRead = cpu.Now;
                break;
            case Mnemonic.JS:
                var sense = operation.OperandFor(instruction.Register);
                ReadRegister(WordTable.SenseIndicators + sense, (cpu.Sense >> (sense - 1)) & 1);
                break;
            case Mnemonic.SS or Mnemonic.RS:
                SetRegister(
                    WordTable.SenseIndicators + operation.OperandFor(instruction.Register),
                    operation.Mnemonic == Mnemonic.SS ? 1 : 0
                );
                break;
        }
    }

    private int IndexAfter(Instruction instruction, Operation operation)
    {
        var operand = core.Peek(Operand.Of(instruction, cpu, core).Last);
        return operation.Mnemonic == Mnemonic.LX
            ? operand.Address
            : Arithmetic.Stepped(cpu.Index[instruction.Register], operand);
    }

    private void ReadIndex(int register)
    {
        if (register >= FirstUnsaved)
            ReadRegister(WordTable.IndexRegisters + register, cpu.Index[register]);
    }

    private void ReadRegister(Address register, int value)
    {
        if ((current.Borrowed & (1u << (register - WordTable.IndexRegisters))) == 0)
            Read(current, register, value);
    }

    /// <summary>
    /// For one who has interrupted another, only what is left at the end of its turn counts as stored. But a
    /// program's own handler sets sense indicators to tell it something.
    /// </summary>
    private void SetRegister(Address register, int value)
    {
        if (current.Found is null || (current.IsHandler && register > WordTable.SenseIndicators))
            Store(current, register, value);
        else
            current.Borrowed |= 1u << (register - WordTable.IndexRegisters);
    }

    private void Read(Party party, Address address, int value)
    {
        conflicts.Read(party, address, party.Key < 0 ? 0 : at, cpu);
        Touched?.Invoke(new(party, address, Stores: false, value, party.Key < 0 ? 0 : at));
    }

    private void Store(Party party, Address address, int value)
    {
        conflicts.Store(party, address, value, party.Key < 0 ? 0 : at, cpu);
        Touched?.Invoke(new(party, address, Stores: true, value, party.Key < 0 ? 0 : at));
    }

    private void Storing(Address address, Word word)
    {
        if (storesToCome > 0)
        {
            storesToCome--;
            if (!savesRegister)
                current.Stores ^= Mix.Of((ulong)address, core[address].Bits) ^ Mix.Of((ulong)address, word.Bits);
            Store(current, address, word.Bits);
        }
        else if (!simulation.Boss.View.IsHolding)
        {
            // What SUCO loads, clears and reads back is the same whenever it does so.
            Store(System, address, word.Bits);
        }
    }

    private void Calling()
    {
        Steps++;
        storesToCome = 0;
        var cell = cpu.Counter - 1;
        var isCall = cell >= ExecutiveMap.LoadCover && current.Key >= 0;
        call = isCall ? core[cell].Address : 0;
        if (isCall)
            Read(current, cell, call);
        else if (cpu.Counter == ExecutiveMap.Accepted)
            EndTurn(current);
    }

    private void Returned()
    {
        // A handler may pass an interrupt on to BOSS, who then goes back for it.
        if (current.WayBack == cpu.Counter && !current.HasLeft)
            LeaveHandler();
        var caller = current;
        current = FindParty();
        if (current != caller)
            LookAtInvariants();
        else if (call != 0)
            conflicts.Answer(current, call, cpu);
    }

    private void LookAtInvariants()
    {
        foreach (var term in simulation.Scenario.Claims.Invariants.SelectMany(invariant => invariant.Terms))
        {
            if (term.Word.In(simulation.Boss) is { } address)
                conflicts.Read(Monitor, address & Word.AddressMask, 0, cpu);
        }
    }

    private void Sending(DeviceId device, Word specification, ImmutableArray<Word> words)
    {
        if (words.IsEmpty || device.IsAdded || simulation.Boss.Runner.IsBusy)
            return;
        foreach (var address in Buffers.Of(device, new(specification), core, 0))
            Read(Channel, address, core[address].Bits);
    }

    private void EndTurn(Party party)
    {
        if (party.Found is null || party.IsHandler)
            return;
        foreach (var (register, value) in party.LeftChanged(cpu))
            Store(party, register, value);
        party.Found = null;
        party.Borrowed = 0;
    }

    private Party FindParty()
    {
        var frame = simulation.Boss.TopFrame;
        var ledger = simulation.Machine.Ledger;
        var key = (2 * ledger.Current) + (frame?.Kind == FrameKind.Acceptance ? 1 : 0);
        var party = key == current.Key ? current : parties.Find(other => other.Key == key);
        party ??= Add(new(key, NextBit, key % 2 == 0 ? ledger.Owner : $"{ledger.Owner}'s type-in subroutine"));
        if (party.Found is null && frame is { Kind: not FrameKind.StopLoop })
        {
            party.Found = cpu.Environment();
            party.Depth = simulation.Boss.View.Frames.Count;
        }

        while (OwnHandler.IsInPlace(core) && HandlerOf(party) is { HasLeft: false } handler)
            party = handler;
        return party;
    }

    private Party? HandlerOf(Party party) => parties.Find(other => other.Key == party.HandlersKey);

    private Party Add(Party party)
    {
        parties.Add(party);
        return party;
    }
}
