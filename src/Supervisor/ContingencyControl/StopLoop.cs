namespace BossActors.Supervisor;

/// <summary>
/// The contingency control routine's stop loop, in which it waits for the operator (manual V.E.4). Symbionts go on
/// meanwhile.
/// </summary>
internal sealed class StopLoop(Boss boss)
{
    /// <summary>The counter of the program that the operator's type-ins refer to.</summary>
    public Address Counter =>
        AtSucosPrompt
            ? boss.State.Suco.PrincipalStop?.Address ?? boss.State.Suco.PrincipalCounter
            : Stop?.Address ?? boss.Cpu.Counter;

    /// <summary>Whether SUCO has put a principal program aside, and waits for the operator.</summary>
    private bool AtSucosPrompt =>
        boss.State is { Holding: true, Principal: not null }
        && boss.Runner.Prompt is not null
        && !boss.Has(Quirks.TypeInsReachAbsentPrograms);

    /// <summary>
    /// The stop that the processor is looping in. One that SUCO or a memory print is working on top of does not count.
    /// </summary>
    private Frame? Stop =>
        boss.Cpu.Counter == ExecutiveMap.StopLoop && boss.TopFrame is { Kind: FrameKind.StopLoop } frame ? frame : null;

    public void Enter(Address interrupted, string message)
    {
        var cpu = boss.Cpu;
        cpu.Counter = interrupted;
        if (Stop is null)
            boss.State.Frames.Add(
                new Frame
                {
                    Kind = FrameKind.StopLoop,
                    Address = interrupted,
                    InterruptsPrevented = cpu.InterruptsPrevented,
                    Reason = message,
                }
            );
        cpu.Counter = ExecutiveMap.StopLoop;
        cpu.InterruptsPrevented = false;
        cpu.Waiting = false;
        boss.Typing.TypeOut(message);
        boss.Accounts.ChargeContingency();
    }

    /// <summary>Goes back to the stopped program. Returns false if none was stopped.</summary>
    public bool Leave()
    {
        if (Stop is not { } stop)
            return false;
        boss.State.Frames.RemoveAt(boss.State.Frames.Count - 1);
        boss.Cpu.Counter = stop.Address;
        boss.Cpu.InterruptsPrevented = stop.InterruptsPrevented;
        return true;
    }

    /// <summary>Sends the program to another address, whether or not it was stopped.</summary>
    public void LeaveFor(Address target)
    {
        while (boss.TopFrame is { Kind: FrameKind.StopLoop })
        {
            boss.Cpu.Counter = ExecutiveMap.StopLoop;
            Leave();
        }

        boss.Cpu.Counter = target;
        boss.Cpu.Waiting = false;
    }

    /// <summary>Changes where the program will go on, and leaves it stopped if it is.</summary>
    public void Redirect(Address target)
    {
        var suco = boss.State.Suco;
        if (AtSucosPrompt && suco.PrincipalStop is { } putAside)
            putAside.Address = target;
        else if (AtSucosPrompt)
            suco.PrincipalCounter = target;
        else if (boss.Runner.IsBusy)
            return;
        else if (Stop is { } stop)
            stop.Address = target;
        else
            LeaveFor(target);
    }

    /// <summary>
    /// Gives up a symbiont or an acceptance subroutine that stopped part-way, so that SUCO can take over. Returns false
    /// if what stopped was the principal program, or nothing.
    /// </summary>
    public bool Unwind()
    {
        if (Stop is null || boss.State.Frames is not [.., { Kind: not FrameKind.StopLoop }, _])
            return false;
        Leave();
        if (boss.Releases.Running is { } symbiont)
            new Residency(boss).Silence(symbiont);
        if (boss.TopFrame?.Kind == FrameKind.Symbiont)
            boss.Releases.Leave();
        else
            new Acceptance(boss).Return();

        // The message for SUCO is still waiting, and no other interrupt need ever come.
        boss.Cpu.ContingencyPending = true;
        return true;
    }
}
