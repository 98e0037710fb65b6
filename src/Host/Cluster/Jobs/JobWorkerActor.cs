using Akka.Actor;
using BossActors.Host.Common;

namespace BossActors.Host.Cluster;

/// <summary>On a node, does the jobs of one study, and sends their results home in batches.</summary>
internal sealed class JobWorkerActor(Membership membership, IActorRef home, WorkerPool workers, Terminal terminal)
    : PeerLinkActor(membership, home),
        IDisposable
{
    /// <summary>No result waits longer than this for others to go with it.</summary>
    private static readonly TimeSpan HoldTime = TimeSpan.FromMilliseconds(100);

    private readonly StudyWire wire = new();
    private readonly CancellationTokenSource ended = new();
    private readonly List<Parcel> results = [];
    private NodeStudy? study;
    private int unfinished;
    private int finished;

    public void Dispose() => ended.Dispose();

    protected override void Arrived(Parcel parcel)
    {
        switch (parcel)
        {
            case { Input: { } input }:
                wire.Keep(input);
                break;
            case { Study: { } briefing } when study is null:
                study = new(wire.Unpack(briefing), briefing.HasJitter ? briefing.Jitter : null, ended.Token);
                terminal.Line($"Doing runs of {study.Name} for {Far}, {workers.Count} at a time.");
                _ = study.Ready.PipeTo(Self, success: () => new Ready());
                break;
            case { Job: > 0 } when study is { } known:
                unfinished++;
                _ = workers
                    .Run(actors => known.Do(parcel, actors), ended.Token)
                    .PipeTo(Self, success: result => new JobEnded(parcel.Job, result));
                break;
            default:
                throw new InvalidDataException("it is not the next step of a study");
        }
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case Ready:
                Send(new Parcel { Cores = workers.Count });
                break;
            case JobEnded job:
                job.Result.Job = job.Number;
                Keep(job.Result);
                break;
            case SendResults:
                SendAll();
                break;
            case Status.Failure failure:
                Break($"a run could not be done: {failure.Cause?.GetBaseException().Message}");
                break;
        }
    }

    protected override void Broken(string cause) =>
        terminal.Line($"Done with the study at {Far} after {finished:N0} runs: {cause}.");

    protected override void PostStop()
    {
        ended.Cancel();
        base.PostStop();
    }

    /// <summary>Results go when half the jobs in hand are done, so that more come before the rest are.</summary>
    private void Keep(Parcel result)
    {
        finished++;
        unfinished--;
        results.Add(result);
        if (results.Count >= unfinished - workers.Count)
            SendAll();
        else if (results.Count == 1)
            Timers.StartSingleTimer(nameof(SendResults), new SendResults(), HoldTime);
    }

    private void SendAll()
    {
        Timers.Cancel(nameof(SendResults));
        Send(results);
        results.Clear();
    }

    private sealed record Ready;

    private sealed record JobEnded(long Number, Parcel Result);

    private sealed record SendResults;
}
