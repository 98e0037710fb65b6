namespace BossActors.Supervisor;

/// <summary>Types out a processor error and goes into the stop loop (manual VI.A).</summary>
internal static class ProcessorErrorRoutine
{
    public static void Interrupt(Boss boss, Address interrupted)
    {
        var message =
            $"{Octal.Address(boss.Cpu.Counter)} PROC ERR {Octal.Address(interrupted)} 00 00 {Octal.Address(boss.Cpu.ProcessorErrors)}";
        boss.Cpu.ProcessorErrors = 0;
        new StopLoop(boss).Enter(interrupted, message);
    }
}
