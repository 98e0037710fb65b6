namespace BossActors.Supervisor;

/// <summary>Finds out what caused a contingency interrupt, and sees to it (manual V.E).</summary>
internal readonly struct ContingencyRoutine(Boss boss)
{
    /// <summary>
    /// The octal constant 037777, which marks the overflow before it as a request to type (manual V.B.1).
    /// </summary>
    private const int PlannedOverflow = 0x3FFF;

    /// <summary>A message with no carriage return is cut off after this many characters [R].</summary>
    private const int LongestMessage = 256;

    private const Contingency Errors = Contingency.Overflow | Contingency.IllegalOperation | Contingency.ClockFailure;

    public void Interrupt(Address interrupted)
    {
        var cpu = boss.Cpu;
        cpu.Counter = interrupted;
        boss.Accounts.ChargeContingency();

        // Keys pressed between LOAD and RUN are for BOOT to look at.
        if (interrupted == 0 && (cpu.Contingencies & Errors) == 0)
            return;
        new SavedRegisters(boss).Save();

        // A release indicator that was left on for a symbiont is the symbiont's to reset (V.E.6).
        var causes = cpu.Contingencies;
        var (released, wasOn) = boss.Machine.Console.TakeRelease();
        cpu.Contingencies &=
            boss.State.MessageIndicator && (wasOn || !released) ? Contingency.KeyboardRelease : Contingency.None;

        if (causes.HasFlag(Contingency.Typewriter))
            boss.Typing.CharacterInterrupt();
        if (released && causes.HasFlag(Contingency.KeyboardRelease))
            boss.Typing.KeyboardRelease();
        if (causes.HasFlag(Contingency.KeyboardRequest))
            boss.Typing.KeyboardRequest();
        if (causes.HasFlag(Contingency.Stop))
            boss.State.TypeIns.Add(TypeIns.StopKey);

        var errors = causes & Errors;
        if ((errors & ~Contingency.ClockFailure) != 0 && boss.Core[interrupted].Bits == PlannedOverflow)
        {
            cpu.Counter = interrupted + (boss.Typing.IsBusy ? 1 : 2);
            if (!boss.Typing.IsBusy)
                TypeForProgram(Message());
            else if (
                !released
                && (causes & ~(Contingency.Overflow | Contingency.IllegalOperation | Contingency.KeyboardRelease)) == 0
            )
                boss.Accounts.NoteBusyTypewriter();
            errors &= Contingency.ClockFailure;
        }

        if (errors != Contingency.None)
            new StopLoop(boss).Enter(
                cpu.Counter,
                $"{Octal.Address(Core.ContingencyCell + 1)} CONTING. {Octal.Address(cpu.Counter)} 00 00 {Octal.Address((int)errors)}"
            );
    }

    private void TypeForProgram(string message)
    {
        boss.Observer?.ProgramSaid(message);
        boss.Typing.TypeOut(message);
    }

    private string Message()
    {
        var text = CharacterSet.Decode(
            boss.Core.Read(boss.Cpu.Ar[Cpu.Ar1].Address, LongestMessage / CharacterSet.PerWord)
        );
        return text.IndexOf(CharacterSet.CarriageReturn) is >= 0 and var end ? text[..end] : text;
    }
}
