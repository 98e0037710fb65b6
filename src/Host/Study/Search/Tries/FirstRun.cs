namespace BossActors.Host.Study;

/// <summary>The run of a scenario as it is, which a search starts with.</summary>
/// <param name="StepsOfTry">The work of a usual try, which starts at a snapshot just before one of the landings.</param>
internal sealed record FirstRun(Attempt Baseline, ManualsRules Rules, long StepsOfTry)
{
    public static async Task<FirstRun> Of(TryRunner runner)
    {
        var rules = new ManualsRules();
        List<long> stepsBefore = [0];
        var baseline = await runner.Run([], watch: run =>
        {
            run.Simulation.Watch(rules);
            run.Simulation.Events.Due += _ => stepsBefore.Add(run.Tracer.Steps);
        });
        return new(baseline, rules, baseline.Work - (long)stepsBefore.Average());
    }
}
