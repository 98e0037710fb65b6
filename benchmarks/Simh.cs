namespace BossActors.Benchmarks;

/// <summary>A simulator of the SIMH package, set to load, add, store, compare and jump for ever.</summary>
/// <param name="Steps">Enough instructions for about two seconds.</param>
internal sealed record Simh(string Name, int Steps, string Loop)
{
    // CAS skips two words while the count is the lower.
    public static readonly Simh I7094 = new(
        "i7094",
        300_000_000,
        """
        d -m 100 CLA 200
        d -m 101 ADD 201
        d -m 102 STO 200
        d -m 103 CAS 202
        d -m 106 TRA 100
        d 201 1
        d 202 377777777777
        d PC 100
        """
    );

    // DCA leaves the accumulator clear, so the first TAD is a load. This machine compares only with zero.
    public static readonly Simh Pdp8 = new(
        "pdp8",
        700_000_000,
        """
        d -m 200 TAD 220
        d -m 201 TAD 221
        d -m 202 DCA 220
        d -m 203 SMA
        d -m 204 JMP 200
        d 221 1
        d PC 200
        """
    );

    /// <summary>Instructions a second, without the time that it takes to start and end.</summary>
    public async Task<double> Speed(Workshop workshop) =>
        Steps / (await Time(workshop, Steps) - await Time(workshop, 1));

    private async Task<double> Time(Workshop workshop, int steps)
    {
        await File.WriteAllTextAsync(workshop["loop.ini"], $"{Loop}\nstep {steps}\nquit\n");
        var run = await workshop.Execute(Name, "loop.ini");
        return run.Output.Contains("Step expired", StringComparison.Ordinal)
            ? run.Seconds
            : throw new IOException($"{Name} left its loop:\n{run.Output}");
    }
}
