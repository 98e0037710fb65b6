namespace BossActors.Host.Study;

/// <summary>
/// Makes and judges the tries of one search. Home and each node set up their own from the scenario, and get the same.
/// </summary>
internal sealed record TryBench(TryRunner Runner, Judge Judge)
{
    /// <summary>How many steps a try saves by starting from a snapshot, on average.</summary>
    public long StepsSaved { get; private init; }

    /// <param name="baseline">The scenario as it is.</param>
    public static async Task<TryBench> SetUp(TryRunner runner, Attempt baseline, double jitter)
    {
        runner.GiveUp = (Micros)(baseline.End * (1 + (2 * jitter))) + (10 * Duration.Second);
        var stepsSaved = await runner.Prepare(baseline);
        var judge = new Judge(baseline) { CutOff = await runner.StreamsCutOff(baseline) };
        return new(runner, judge) { StepsSaved = stepsSaved };
    }

    public async Task<TryResult> Make(Plan plan)
    {
        var attempt = await Runner.Run(plan);
        return TryResult.Of(attempt, Judge.FaultIn(attempt), plan.IsParent);
    }
}
