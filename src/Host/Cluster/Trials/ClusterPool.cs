using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>
/// Has the trials and the tries of one study done on the nodes of a cluster. Its links stay open from one round to the
/// next, so the scenario's files go to each node once.
/// </summary>
internal sealed class ClusterPool(Dealer dealer) : ITrialPool, ITryDealer
{
    public int Width => dealer.Width;

    /// <param name="trials">They are checked before anything is sent.</param>
    public static async Task<ITrialPool> Join(
        ClusterVisit visit,
        ScenarioSource source,
        IEnumerable<Trial> trials,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        var combinations = trials.DistinctBy(trial =>
            string.Join('\n', trial.Overrides.Where(set => !set.StartsWith("seed=", StringComparison.Ordinal)))
        );
        foreach (var trial in combinations)
            StudyWire.RequireNoAssembly(source, trial);
        return new ClusterPool(await Dealer.Join(visit, terminal, interrupted));
    }

    public async Task Run(
        ScenarioSource source,
        IReadOnlyList<Trial> trials,
        Action<TrialResult> done,
        CancellationToken stop
    )
    {
        dealer.Brief(StudyWire.Pack(source));
        foreach (var trial in trials)
            dealer.Add(new(new() { Trial = trial }, () => Describe(trial), result => done(result.Result)));
        while (!dealer.IsDone && !stop.IsCancellationRequested)
            await dealer.Turn(stop);
    }

    public ITryDealer DealerFor(ScenarioSource source, double jitter)
    {
        dealer.Brief(StudyWire.Pack(source, jitter));
        return this;
    }

    public void Ask(Plan plan, long rank, Action<TryResult> done)
    {
        var parcel = new Parcel { Plan = TryWire.From(plan) };
        var job = new Job(parcel, () => Describe(plan), result => done(TryWire.ToResult(plan, result.Tried)));
        dealer.Add(job with { Rank = rank });
    }

    public Task Turn(CancellationToken stop) => dealer.Turn(stop);

    public void Withdraw() => dealer.Withdraw();

    public ValueTask DisposeAsync()
    {
        if (dealer.Tally is { } tally)
            dealer.Terminal.Line($"Runs by node: {tally}.");
        return dealer.DisposeAsync();
    }

    private static string Describe(Trial trial) =>
        $"the run with {string.Join(' ', trial.Overrides.DefaultIfEmpty("no changes"))}";

    private static string Describe(Plan plan) =>
        $"a try that moves {string.Join(" and ", plan.Moves.Select(move => ScheduleText.Describe(move.Line.Of)))}";
}
