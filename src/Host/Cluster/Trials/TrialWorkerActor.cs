using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>
/// On a node, runs the trials of one study. It asks for one for each worker, and each result that it sends asks for
/// another.
/// </summary>
internal sealed class TrialWorkerActor(Membership membership, IActorRef home, WorkerPool workers, Terminal terminal)
    : PeerLinkActor(membership, home),
        IDisposable
{
    private readonly StudyWire wire = new();
    private readonly CancellationTokenSource ended = new();
    private ScenarioSource? source;
    private int finished;

    public void Dispose() => ended.Dispose();

    protected override void Arrived(Parcel parcel)
    {
        switch (parcel)
        {
            case { Input: { } input }:
                wire.Keep(input);
                break;
            case { Study: { } study } when source is null:
                source = wire.Unpack(study);
                terminal.Line($"Doing runs of {source.Name} for {Far}, {workers.Count} at a time.");
                Send([new() { Wanted = workers.Count }]);
                break;
            case { Trial: { } trial } when source is { } known:
                var stop = ended.Token;
                _ = Task.Run(() => workers.Run(known, trial, stop), stop)
                    .PipeTo(Self, success: result => new TrialEnded(result));
                break;
            default:
                throw new InvalidDataException("it is not the next step of a study");
        }
    }

    protected override void Handle(object message)
    {
        if (message is Status.Failure failure)
            Break($"a run could not be done: {failure.Cause.GetBaseException().Message}");
        if (message is not TrialEnded { Result: { } result })
            return;
        finished++;
        Send([new() { Result = result }]);
    }

    protected override void Broken(string cause) =>
        terminal.Line($"Done with the study at {Far} after {finished:N0} runs: {cause}.");

    protected override void PostStop()
    {
        ended.Cancel();
        base.PostStop();
    }

    private sealed record TrialEnded(TrialResult? Result);
}
