namespace BossActors.Host.Study;

/// <summary>Goes through a copy of a sweep, in the steps that the search usually takes.</summary>
/// <param name="isRepeat">Says whether the search will drop the sweep after its first try.</param>
internal sealed class SweepScout(DelaySweep copy, Func<DelaySweep, bool> isRepeat) : IScout
{
    private List<Micros> delays = [];

    public IReadOnlyList<Plan> Next(IReadOnlyList<TryResult> results)
    {
        foreach (var (delay, result) in delays.Zip(results))
            copy.Take(delay, result);
        delays = copy.FarOrder is not null && isRepeat(copy) ? [] : copy.Next(SystematicSearch.TriesOfEach);
        return delays.ConvertAll(copy.PlanFor);
    }
}

/// <summary>Names tries that are known beforehand.</summary>
internal sealed class WaveScout(IReadOnlyList<Plan> plans) : IScout
{
    public IReadOnlyList<Plan> Next(IReadOnlyList<TryResult> results) => results.Count == 0 ? plans : [];
}
