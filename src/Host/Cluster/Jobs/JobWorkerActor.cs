using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Cluster;

/// <summary>On a node, what the jobs of one study are about, and how they are done.</summary>
internal interface INodeWork
{
    /// <summary>Says what is being done, such as "runs of hello".</summary>
    string Subject { get; }

    /// <summary>No job may start before this has ended.</summary>
    Task Ready { get; }

    /// <summary>Returns the job's result. Several may be under way, each on a thread of its own.</summary>
    Task<Parcel> Do(Parcel job, Lazy<OwnedActors> actors, CancellationToken cancelled);

    /// <summary>Takes home's answer to something that a job has asked.</summary>
    void Hear(Parcel answer) => throw new InvalidDataException("it is not the next step of a study");
}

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
    private readonly Dictionary<long, CancellationTokenSource> unfinished = [];
    private INodeWork? work;
    private int finished;

    public void Dispose() => ended.Dispose();

    protected override void Arrived(Parcel parcel)
    {
        switch (parcel)
        {
            case { Input: { } input }:
                wire.Keep(input);
                break;
            case { Study: { } study } when work is null:
                Begin(new NodeStudy(wire.Unpack(study), study.HasJitter ? study.Jitter : null, ended.Token));
                break;
            case { Recording: { } recording } when work is null:
                var self = Self;
                Begin(new NodeReplay(recording, asked => self.Tell(new Outgoing([asked])), ended.Token));
                break;
            case { Job: > 0 } when work is not null:
                unfinished.Add(parcel.Job, CancellationTokenSource.CreateLinkedTokenSource(ended.Token));
                _ = Do(work, parcel, unfinished[parcel.Job].Token).PipeTo(Self);
                break;
            case { HasCancel: true }:
                _ = unfinished.GetValueOrDefault(parcel.Cancel)?.CancelAsync();
                break;
            default:
                (work ?? throw new InvalidDataException("the study has not begun")).Hear(parcel);
                break;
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
            case Outgoing asked:
                Send(asked.Parcels);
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

    private void Begin(INodeWork given)
    {
        work = given;
        terminal.Line($"Doing {work.Subject} for {Far}, {workers.Count} at a time.");
        _ = work.Ready.PipeTo(Self, success: () => new Ready());
    }

    private async Task<JobEnded> Do(INodeWork known, Parcel job, CancellationToken cancelled)
    {
        try
        {
            return new(job.Job, await workers.Run(actors => known.Do(job, actors, cancelled), cancelled));
        }
        catch (OperationCanceledException) when (cancelled.IsCancellationRequested)
        {
            return new(job.Job, new());
        }
    }

    /// <summary>Results go when half the jobs in hand are done, so that more come before the rest are.</summary>
    private void Keep(Parcel result)
    {
        finished++;
        if (unfinished.Remove(result.Job, out var cancellation))
            cancellation.Dispose();
        results.Add(result);
        if (results.Count >= unfinished.Count - workers.Count)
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
