using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Live;

/// <summary>Says who reads and stores each word, in the terms of <c>boss history</c>.</summary>
/// <param name="touch">Takes the act, the address, and the word to be stored or null for a read.</param>
/// <param name="ended">Is told which act has just ended, so that any changed register is its doing.</param>
internal sealed class AccessFeed(Action<Act, Address, Word?> touch, Action<Act> ended) : ActWatcher
{
    private Act last;
    private Naming? names;
    private bool wantsReads;

    /// <summary>For the programs as they now stand in core.</summary>
    public Naming Names => names ??= new(Simulation);

    public override void Attach(Simulation simulation)
    {
        base.Attach(simulation);
        simulation.Events.Reading += Reading;
        Switch(on: false, reads: false);
    }

    /// <summary>While it is on, the machine takes its slow path.</summary>
    public void Switch(bool on, bool reads)
    {
        var core = Simulation.Machine.Core;
        core.WatchReads(0, reads ? core.Size : 0);
        wantsReads = reads;
        names = null;
        Listen(on);
    }

    public void EndAct() => ended(last);

    protected override void OnBegun()
    {
        EndAct();
        last = Current;
        if (wantsReads && Current.Agent == Agent.Program)
            ReadOperand(Simulation.Machine.Cpu, Simulation.Machine.Core);
    }

    protected override void OnStoring(Act by, Address address, Word word) => touch(by, address, word);

    protected override void OnReturned()
    {
        if (Current.IsOperationalControl)
            names = null;
    }

    private void Reading(Address address)
    {
        if (LooksCount)
            touch(Current, address, null);
    }

    private void ReadOperand(Cpu cpu, Core core)
    {
        var instruction = new Instruction(core.Peek(Current.At));
        if (InstructionSet.Decode(instruction) is not { Address: not AddressUse.None } operation)
            return;
        foreach (var address in Access.ControlWords(instruction, cpu, core))
            touch(Current, address, null);
        if (Access.Of(instruction, operation, cpu, core) is not { Writes: false } operand)
            return;
        for (var i = 0; i < operand.Count; i++)
            touch(Current, operand.First + i, null);
    }
}
