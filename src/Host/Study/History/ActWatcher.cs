using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Follows who is at work in a machine, for watchers of core to build on.</summary>
internal abstract class ActWatcher : IRunObserver
{
    private Simulation? watched;
    private Act beforeTransfer;
    private bool isInRoutine;
    private bool isPatching;

    protected Simulation Simulation => watched ?? throw new InvalidOperationException("The watcher is not attached.");

    protected Act Current { get; private set; }

    /// <summary>Whether a look at core is BOSS's or a channel's, and not the interpreter's or an observer's.</summary>
    protected bool LooksCount { get; private set; }

    public virtual void Attach(Simulation simulation)
    {
        watched = simulation;
        var cpu = simulation.Machine.Cpu;
        var events = simulation.Events;
        Current = new(cpu.Now, Agent.Operator);
        Listen(on: true);
        events.Interrupting += () => Begin(new(cpu.Now, Agent.Interrupt, cpu.Counter));
        events.Finished += (done, _) => Begin(new(cpu.Now, Agent.Channel, Which: done.Ticket.Device.Number));
        events.Calling += Calling;
        events.Returned += Returned;
        events.Operating += Operating;
        events.Transferring += Transferring;
        events.Storing += Storing;
    }

    /// <summary>While nobody listens for instructions, the machine traces nothing and keeps to its fast path.</summary>
    protected void Listen(bool on)
    {
        Simulation.Events.Stepping -= Stepping;
        if (on)
            Simulation.Events.Stepping += Stepping;
    }

    /// <summary><see cref="Current"/> has just changed to an act that is no part of another.</summary>
    protected virtual void OnBegun() { }

    /// <summary>The word still has its old value.</summary>
    protected abstract void OnStoring(Act by, Address address, Word word);

    protected virtual void OnReturned() { }

    private void Begin(Act act)
    {
        Current = act;
        OnBegun();
    }

    private void Stepping()
    {
        var machine = Simulation.Machine;
        Begin(new(machine.Cpu.Now, Agent.Program, machine.Cpu.Counter, machine.Ledger.Current));
    }

    private void Calling()
    {
        var cpu = Simulation.Machine.Cpu;
        var core = Simulation.Machine.Core;
        var routine = new Instruction(core.Peek(cpu.Counter)).M;
        var isCall = Current.Agent == Agent.Program && MnemonicAt(Current.At) == Mnemonic.SLJ;
        Begin(
            isCall
                ? Current with
                {
                    Agent = Agent.Routine,
                    Which = routine,
                }
                : new(cpu.Now, Agent.Routine, Which: routine)
        );
        isInRoutine = true;
        LooksCount = true;
    }

    private void Returned()
    {
        isInRoutine = false;
        LooksCount = false;
        OnReturned();
    }

    private void Operating()
    {
        if (isInRoutine)
            isPatching = true;
        else
            Begin(new(Simulation.Now, Agent.Operator));
    }

    private void Transferring(DeviceId? device)
    {
        LooksCount = device is not null || isInRoutine;
        if (device is not { } moving)
        {
            Current = beforeTransfer;
            return;
        }

        beforeTransfer = Current;
        Current = new(Current.Time, Agent.Channel, Which: moving.Number);
    }

    private void Storing(Address address, Word word)
    {
        OnStoring(isPatching ? new(Current.Time, Agent.Operator) : Current, address, word);
        isPatching = false;
    }

    private Mnemonic? MnemonicAt(Address address) =>
        InstructionSet.Decode(new(Simulation.Machine.Core.Peek(address)))?.Mnemonic;
}
