namespace BossActors.Supervisor;

/// <summary>
/// The nine words in a symbiont that hold the registers of the program it has interrupted: the counter, the comparison
/// indicators, the four arithmetic registers, and index registers 1 to 3 (manual IV.A.1.d).
/// </summary>
internal readonly struct SaveArea(Core core, Address first)
{
    public const int Words = FirstIndexWord + IndexRegisters;

    /// <summary>How many index registers are saved, from number 1. A symbiont must restore the others itself.</summary>
    public const int IndexRegisters = 3;

    private const int ArithmeticRegisters = 4;
    private const int RegisterWords = ArithmeticRegisters + IndexRegisters;
    private const int CounterWord = 0;
    private const int ComparisonWord = 1;
    private const int FirstArithmeticWord = 2;
    private const int FirstIndexWord = FirstArithmeticWord + ArithmeticRegisters;
    private const Comparison AllComparisons = Comparison.Low | Comparison.Equal | Comparison.Greater;

    public void SaveFrom(Cpu cpu)
    {
        core[first + CounterWord] = new(cpu.Counter);
        core[first + ComparisonWord] = new((int)cpu.Comparison);
        core.Write(first + FirstArithmeticWord, cpu.Ar);
        for (var i = 0; i < IndexRegisters; i++)
            core[first + FirstIndexWord + i] = new(cpu.Index[i + 1]);
        core.Tracer?.Copied(Spot.Arithmetic(0), Spot.InCore(first + FirstArithmeticWord), RegisterWords);
    }

    public void RestoreTo(Cpu cpu)
    {
        cpu.Counter = core[first + CounterWord].Address;
        cpu.Comparison = (Comparison)core[first + ComparisonWord].Bits & AllComparisons;
        for (var i = 0; i < ArithmeticRegisters; i++)
            cpu.Ar[i] = core[first + FirstArithmeticWord + i];
        for (var i = 0; i < IndexRegisters; i++)
            cpu.Index[i + 1] = core[first + FirstIndexWord + i].Address;
        core.Tracer?.Copied(Spot.InCore(first + FirstArithmeticWord), Spot.Arithmetic(0), RegisterWords);
    }
}
