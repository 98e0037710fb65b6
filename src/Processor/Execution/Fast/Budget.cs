namespace BossActors.Processor;

/// <summary>
/// How far a stretch of fast code may run. The host has few registers, so one number counts down both the cycles
/// (above) and the instructions (below). It is negative once the cycles are spent.
/// </summary>
internal static class Budget
{
    public const long Cycle = 1 << CountBits;

    /// <summary>Few enough that the count of instructions cannot reach into the cycles.</summary>
    public const long MostCycles = Cycle / 2;

    private const int CountBits = 24;

    public static long Of(long cycles) => (cycles * Cycle) - 1;

    public static long Cost(int cycles) => (cycles * Cycle) + 1;

    /// <summary>
    /// Moves the clock and the count on by what was spent, and returns how many instructions that was.
    /// </summary>
    public static long Settle(Cpu cpu, long spent)
    {
        cpu.Now += (spent >> CountBits) * InstructionSet.Cycle;
        cpu.Instructions += spent & (Cycle - 1);
        return spent & (Cycle - 1);
    }
}
