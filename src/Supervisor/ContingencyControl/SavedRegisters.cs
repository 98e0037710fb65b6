namespace BossActors.Supervisor;

/// <summary>
/// Where contingency control keeps the interrupted program's registers (manual V.E.7). The order is [R]: the counter,
/// the comparison and sense indicators, whether interrupts are prevented, AR8 to AR1, and index registers 1 to 15.
/// </summary>
internal readonly struct SavedRegisters(Boss boss)
{
    private const int Words = 23;
    private const int FirstRegister = Words - Spot.Registers;

    public void Save()
    {
        if (boss.Has(Quirks.ExecutiveLacksTables))
            return;
        var environment = boss.Cpu.Environment();
        environment[0] = new StopLoop(boss).Counter;
        for (var i = 0; i < Words; i++)
            boss.Core[ExecutiveMap.SavedRegisters + i] = new(environment[i]);
        var saved = Spot.InCore(ExecutiveMap.SavedRegisters + FirstRegister);
        boss.Core.Tracer?.Copied(Spot.Arithmetic(0), saved, Spot.Registers);
    }

    /// <summary>
    /// The operator has changed a word of core. If it is one of these, the program goes on with that value.
    /// </summary>
    public void TakeChange(Address address)
    {
        var at = address - ExecutiveMap.SavedRegisters;
        if (at is < 0 or >= Words || boss.Has(Quirks.ExecutiveLacksTables))
            return;
        if (at == 0)
        {
            new StopLoop(boss).Redirect(boss.Core[address].Address);
            return;
        }

        var environment = boss.Cpu.Environment();
        environment[at] = boss.Core[address].Bits;
        boss.Cpu.RestoreEnvironment(environment);

        // The stop loop and SUCO need interrupts.
        boss.Cpu.InterruptsPrevented = false;
    }
}
