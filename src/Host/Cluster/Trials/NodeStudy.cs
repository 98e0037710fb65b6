using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>On a node, the scenario of a sweep or a hunt, and how its jobs are done.</summary>
internal sealed class NodeStudy : INodeWork
{
    private readonly ScenarioSource source;
    private readonly CancellationToken stop;
    private readonly Task<TryBench>? bench;

    /// <param name="jitter">That of its search, if it has one.</param>
    public NodeStudy(ScenarioSource source, double? jitter, CancellationToken stop)
    {
        this.source = source;
        this.stop = stop;
        if (jitter is { } share)
            bench = Task.Run(() => SetUpBench(share), stop);
    }

    public string Subject => $"runs of {source.Name}";

    public Task Ready => bench ?? Task.CompletedTask;

    public async Task<Parcel> Do(Parcel job, Lazy<OwnedActors> actors, CancellationToken cancelled) =>
        job switch
        {
            { Trial: { } trial } => new() { Result = await Run(trial, actors, cancelled) },
            { Plan: { } plan } when bench is not null => new() { Tried = await Try(await bench, plan) },
            _ => throw new InvalidDataException("it is no job of this study"),
        };

    private static async Task<TriedParcel> Try(TryBench bench, PlanParcel plan) =>
        TryWire.From(await bench.Make(TryWire.ToPlan(plan)));

    private async Task<TrialResult> Run(Trial trial, Lazy<OwnedActors> actors, CancellationToken cancelled)
    {
        try
        {
            StudyWire.RequireNoAssembly(source, trial);
            return await TrialRunner.Run(actors.Value.System, source, trial, cancelled)
                ?? throw new OperationCanceledException(cancelled);
        }
        catch (InputException error)
        {
            return TrialRunner.Refusal(trial, error);
        }
    }

    private async Task<TryBench> SetUpBench(double jitter)
    {
        StudyWire.RequireNoAssembly(source, new());
        var runner = new TryRunner(Scenario.Read(source), stop);
        return await TryBench.SetUp(runner, await runner.Run([]), jitter);
    }
}
