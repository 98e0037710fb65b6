namespace BossActors.Host.Study;

/// <summary>Makes the tries that a search asks for, one wave at a time.</summary>
internal interface ITryMaker
{
    /// <summary>Says what will probably be asked for from now on, in order. It can only change the speed.</summary>
    void Expect(IEnumerable<IScout> scouts);

    /// <param name="triesLeft">How many more the search expects to ask for, at most.</param>
    /// <returns>In the order of the plans. They are of no use if the search was stopped.</returns>
    Task<TryResult[]> Make(IReadOnlyList<Plan> plans, int triesLeft);
}

/// <summary>Goes ahead of one part of a search, and names the tries that it will probably want.</summary>
internal interface IScout
{
    /// <param name="results">Those of the plans that it named last.</param>
    /// <returns>None once it has come to its end.</returns>
    IReadOnlyList<Plan> Next(IReadOnlyList<TryResult> results);
}

/// <summary>Makes each wave on the cores of this process.</summary>
internal sealed class LocalTries(TryBench bench, int jobs) : ITryMaker
{
    public void Expect(IEnumerable<IScout> scouts) { }

    public async Task<TryResult[]> Make(IReadOnlyList<Plan> plans, int triesLeft)
    {
        var results = new TryResult[plans.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = jobs };
        await Parallel.ForAsync(0, plans.Count, options, async (i, _) => results[i] = await bench.Make(plans[i]));
        return results;
    }
}
