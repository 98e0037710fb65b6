namespace BossActors.Host.Study;

/// <summary>
/// Makes and judges the tries of one search. Whoever needs one sets it up from the scenario, and gets the same.
/// </summary>
internal sealed record TryBench(TryRunner Runner, Judge Judge)
{
    /// <summary>When a try of a scenario counts as hung.</summary>
    public static Micros GiveUpFor(Attempt baseline, double jitter) =>
        (Micros)(baseline.End * (1 + (2 * jitter))) + (10 * Duration.Second);

    /// <param name="baseline">The scenario as it is.</param>
    public static async Task<TryBench> SetUp(TryRunner runner, Attempt baseline, double jitter)
    {
        runner.GiveUp = GiveUpFor(baseline, jitter);
        await runner.Prepare(baseline);
        var judge = new Judge(baseline) { CutOff = await runner.StreamsCutOff(baseline) };
        return new(runner, judge);
    }

    public async Task<TryResult> Make(Plan plan)
    {
        var attempt = await Runner.Run(plan);
        return TryResult.Of(attempt, Judge.FaultIn(attempt), plan.IsParent);
    }
}
