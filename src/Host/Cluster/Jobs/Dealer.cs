using System.Diagnostics;
using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using BossActors.Host.Common;

namespace BossActors.Host.Cluster;

/// <summary>
/// Deals the jobs of one study to all the nodes of a cluster, whichever those are from moment to moment. It works only
/// within <see cref="Turn"/>, so results are handed over one at a time, to the caller that waits there.
/// </summary>
/// <param name="patience">How long it goes on with no node at work.</param>
internal sealed class Dealer(Membership membership, Terminal terminal, TimeSpan patience) : IAsyncDisposable
{
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(45),
        PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly Channel<StudyNews> news = Channel.CreateUnbounded<StudyNews>(new() { SingleReader = true });
    private readonly OrderedDictionary<IPEndPoint, int> finished = [];
    private readonly Dictionary<IPEndPoint, (IActorRef Link, NodeLoad Load)> nodes = [];
    private readonly JobQueue jobs = new();
    private readonly Stopwatch idle = new();
    private List<Parcel> briefing = [];
    private Timer? poll;

    public Terminal Terminal => terminal;

    public bool IsDone => jobs.Unfinished == 0;

    /// <summary>Whether every node that it knows has said how many cores it has.</summary>
    public bool AreAllReady => nodes.Values.All(node => node.Load.Cores > 0);

    public int Cores => nodes.Values.Sum(node => node.Load.Cores);

    /// <summary>How many jobs each node has done, or null if none has done any.</summary>
    public string? Tally =>
        finished.Count == 0 ? null : string.Join(", ", finished.Select(node => $"{node.Value:N0} on {node.Key}"));

    /// <summary>Answers what a node asks in the course of a job. A node that comes back has a new link.</summary>
    public Func<IActorRef, Parcel, Parcel>? Answer { get; set; }

    /// <summary>How many jobs should be unfinished at a time, for every node to get full batches.</summary>
    public int Width => 2 * nodes.Values.Sum(node => node.Load.Appetite);

    public static async Task<Dealer> Join(ClusterVisit visit, Terminal terminal, CancellationToken interrupted) =>
        new(await visit.Join(interrupted), terminal, UsualPatience);

    /// <summary>Says what each node gets before its first job, and starts to send it. Only the first call counts.</summary>
    public void Brief(IEnumerable<Parcel> parcels)
    {
        if (poll is not null)
            return;
        briefing = [.. parcels];
        poll = new(_ => news.Writer.TryWrite(new LookAround()), null, PollInterval, PollInterval);
        LinkNewNodes();
    }

    public void Add(Job job) => jobs.Add(job);

    /// <summary>Drops every unfinished job. The results of those that nodes have will be ignored.</summary>
    public void Withdraw() => jobs.Clear();

    /// <summary>Drops one job, and stops the node that is doing it.</summary>
    public void Withdraw(Job job)
    {
        if (jobs.Remove(job) is { } node)
            Send(node, new() { Cancel = job.Parcel.Job });
    }

    /// <summary>Has something done within a turn. Only this may be called from another thread.</summary>
    public void Post(Action errand) => news.Writer.TryWrite(new Errand(errand));

    /// <summary>Deals out what it can, waits for news, and sees to all that has come.</summary>
    public async Task Turn(CancellationToken stop)
    {
        Deal();
        if (jobs.AnyLent)
            idle.Reset();
        try
        {
            await news.Reader.WaitToReadAsync(stop);
        }
        catch (OperationCanceledException)
        {
            return;
        }

        var looksAround = false;
        while (!stop.IsCancellationRequested && news.Reader.TryRead(out var item))
        {
            looksAround |= item is LookAround;
            SeeTo(item);
        }

        if (!looksAround)
            return;

        // A node that has a link but no job is still being sent the files, and its link breaks if that stalls.
        if (nodes.Count == 0 && !IsDone)
            await FindNodes(stop);
        LinkNewNodes();
    }

    public async ValueTask DisposeAsync()
    {
        poll?.Dispose();
        foreach (var (link, _) in nodes.Values)
            membership.System.Stop(link);
        await membership.DisposeAsync();
    }

    private void SeeTo(StudyNews item)
    {
        switch (item)
        {
            case WorkerReady ready:
                nodes[ready.Node].Load.Cores = ready.Cores;
                break;
            case JobDone done:
                nodes[done.Node].Load.Finish(done.Result);
                if (jobs.Settle(done.Node, done.Result.Job) is not { } job)
                    break;
                finished[done.Node] = finished.GetValueOrDefault(done.Node) + 1;
                job.Done(done.Result);
                break;
            case WorkerAsks asks when Answer is not null:
                Send(asks.Node, Answer(nodes[asks.Node].Link, asks.Question));
                break;
            case Errand errand:
                errand.Act();
                break;
            case WorkerLost lost:
                nodes.Remove(lost.Loss.Node);
                terminal.Warn($"{lost.Loss.Message}; runs to do again: {jobs.Recall(lost.Loss)}");
                break;
        }
    }

    private void Send(IPEndPoint node, Parcel parcel) => nodes[node].Link.Tell(new Outgoing([parcel]));

    private void Deal()
    {
        var mostForEachCore = jobs.Unfinished / (2 * Math.Max(1, Cores));
        foreach (var (node, (link, load)) in nodes)
        {
            List<Parcel> batch = [];
            while (jobs.Next is { } job && load.HasRoomFor(job, mostForEachCore))
            {
                jobs.Lend(node);
                load.Give(job);
                batch.Add(job.Parcel);
            }

            if (batch.Count > 0)
                link.Tell(new Outgoing(batch));
        }
    }

    private void LinkNewNodes()
    {
        foreach (var node in membership.Nodes.Select(node => node.Address).Where(node => !nodes.ContainsKey(node)))
        {
            var props = Props.Create<StudyLinkActor>(membership, node, news.Writer);
            var link = membership.System.ActorOf(props.WithDispatcher(Membership.Dispatcher));
            link.Tell(new Outgoing(briefing));
            nodes[node] = (link, new());
        }
    }

    /// <summary>
    /// A node that is started again begins a new cluster, and one that has dropped this process never takes it back.
    /// Either way it must join anew.
    /// </summary>
    private async Task FindNodes(CancellationToken stop)
    {
        if (!idle.IsRunning)
            terminal.Warn(
                $"no node is at work; waiting up to {patience.TotalSeconds} s for one at {membership.Settings.Contact}"
            );
        idle.Start();
        if (idle.Elapsed > patience)
            throw new NetworkException(
                $"no node has been at work for {patience.TotalSeconds} s; once there is one, the same command takes up a sweep where it was"
            );
        if (membership.Nodes.Count > 0)
            return;
        try
        {
            // The new member cannot bind a port that the old one still has.
            var old = membership;
            if (old.Settings.Listen is { Port: > 0 })
                await old.DisposeAsync();
            membership = await Membership.Visit(old.Settings, threads: 1, stop);
            await old.DisposeAsync();
        }
        catch (Exception error) when (error is NetworkException or OperationCanceledException)
        {
            // It is tried again until patience runs out, or the study is stopped.
        }
    }
}
