using System.Text;

namespace BossActors.Supervisor;

/// <summary>
/// One task. Its random times depend only on the seed, its name and the activation's number, so every policy meets
/// the same work.
/// </summary>
/// <param name="Every">The time between arrivals, or null if they are listed.</param>
/// <param name="At">The listed arrivals, in order.</param>
/// <param name="Deadline">From each arrival.</param>
internal sealed record TaskSpec(
    string Name,
    TimeLaw? Every,
    Micros Offset,
    ImmutableArray<Micros> At,
    int Priority,
    Micros? Deadline,
    ImmutableArray<TaskStep> Steps,
    long Seed
)
{
    /// <summary>As much as a count in AR8 lasts, in round figures.</summary>
    public const Micros LongestCompute = 200 * Duration.Second;

    private const int ArrivalStream = -1;

    private readonly long ownSeed = (long)Digest.Add((ulong)Seed, Encoding.UTF8.GetBytes(Name));

    public IEnumerable<TimeLaw> Computes => Steps.OfType<TaskStep.Compute>().Select(step => step.Time);

    public double MeanWork =>
        Computes.Sum(time => time is TimeLaw.Fixed exact ? CyclesOf(exact) * InstructionSet.Cycle : time.Mean);

    /// <summary>The time between its arrivals, if that is fixed.</summary>
    public Micros? Period => (Every as TimeLaw.Fixed)?.Time;

    public bool DoesInputOrOutput =>
        Steps.Any(step => step is TaskStep.Read or TaskStep.Write or TaskStep.Print or TaskStep.Punch);

    public static long CyclesOf(TimeLaw.Fixed time) => Math.Max(1, time.Time / InstructionSet.Cycle);

    /// <summary>When an activation arrives, from the workload's start.</summary>
    /// <param name="number">From 1.</param>
    /// <param name="before">When the one before it arrived.</param>
    public Micros Arrival(long number, Micros before) =>
        Every switch
        {
            null => number <= At.Length ? Offset + At[(int)number - 1] : Duration.Never,
            TimeLaw.Fixed period => Offset + ((number - 1) * period.Time),
            _ => (number == 1 ? Offset : before) + (Draw(Every, ArrivalStream, number) * InstructionSet.Cycle),
        };

    /// <summary>The cycles that a step computes for in an activation.</summary>
    public long CyclesOf(int step, long number) =>
        Steps[step] switch
        {
            TaskStep.Compute { Time: TimeLaw.Fixed time } => CyclesOf(time),
            TaskStep.Compute random => Math.Clamp(
                Draw(random.Time, step, number),
                TaskPath.LastTurnCycles,
                LongestCompute / InstructionSet.Cycle
            ),
            _ => 0,
        };

    /// <summary>All the computing of an activation.</summary>
    public Micros WorkOf(long number)
    {
        var cycles = 0L;
        for (var step = 0; step < Steps.Length; step++)
            cycles += CyclesOf(step, number);
        return cycles * InstructionSet.Cycle;
    }

    /// <returns>Whole cycles.</returns>
    private long Draw(TimeLaw law, int stream, long number) =>
        (long)Math.Round(law.Draw(RandomStream.At(ownSeed, stream, number)) / InstructionSet.Cycle);
}
