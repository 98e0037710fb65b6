using System.Diagnostics;
using System.Net;
using System.Threading.Channels;
using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>
/// Runs the trials of one study on all the nodes of a cluster, whichever those are from moment to moment. Home only
/// deals them out. Its links stay open from one batch of trials to the next, so the scenario's files go to each node
/// once.
/// </summary>
/// <param name="patience">How long it goes on with no node at work.</param>
internal sealed class ClusterPool(Membership membership, Terminal terminal, TimeSpan patience) : ITrialPool
{
    private static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(45),
        PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly Channel<WorkerMessage> news = Channel.CreateUnbounded<WorkerMessage>();
    private readonly OrderedDictionary<IPEndPoint, int> finished = [];
    private readonly Dictionary<IPEndPoint, (IActorRef Link, int Wanted)> links = [];

    /// <param name="trials">They are checked before the cluster is joined.</param>
    public static async Task<ITrialPool> Join(
        MemberSettings settings,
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
        return new ClusterPool(await Membership.Visit(settings, threads: 1, interrupted), terminal, UsualTimeout);
    }

    public async Task Run(
        ScenarioSource source,
        IReadOnlyList<Trial> trials,
        Action<TrialResult> done,
        CancellationToken stop
    )
    {
        var book = new TrialQueue(trials);
        var idle = new Stopwatch();
        SupplyAll(book);
        while (!book.IsDone && !stop.IsCancellationRequested)
        {
            foreach (var node in membership.Nodes.Select(node => node.Address).Where(node => !links.ContainsKey(node)))
                links[node] = (
                    membership.System.ActorOf(
                        Props
                            .Create<StudyLinkActor>(membership, node, source, news.Writer)
                            .WithDispatcher(Membership.Dispatcher)
                    ),
                    0
                );

            await Deal(book, done, stop);
            if (book.AnyLent)
                idle.Reset();

            // A node that has a link but no trial is still being sent the files, and its link breaks if that stalls.
            if (links.Count == 0 && !stop.IsCancellationRequested)
                await FindNodes(idle, stop);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (finished.Count > 0)
            terminal.Line(
                $"Runs by node: {string.Join(", ", finished.Select(node => $"{node.Value:N0} on {node.Key}"))}."
            );
        foreach (var (link, _) in links.Values)
            membership.System.Stop(link);
        await membership.DisposeAsync();
    }

    /// <summary>
    /// A node that is started again begins a new cluster, and one that has dropped this process never takes it back.
    /// Either way it must join anew.
    /// </summary>
    private async Task FindNodes(Stopwatch idle, CancellationToken stop)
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
            var old = membership;
            membership = await Membership.Visit(old.Settings, threads: 1, stop);
            await old.DisposeAsync();
        }
        catch (Exception error) when (error is NetworkException or OperationCanceledException)
        {
            // It is tried again until patience runs out, or the study is stopped.
        }
    }

    /// <summary>Answers the nodes until it is time to look for new ones.</summary>
    private async Task Deal(TrialQueue book, Action<TrialResult> done, CancellationToken stop)
    {
        using var glance = CancellationTokenSource.CreateLinkedTokenSource(stop);
        glance.CancelAfter(PollInterval);
        try
        {
            while (!book.IsDone)
            {
                switch (await news.Reader.ReadAsync(glance.Token))
                {
                    case TrialsWanted wanted:
                        Supply(book, wanted.Node, wanted.Count);
                        break;
                    case TrialDone trial when book.Settle(trial.Node, trial.Result.Number):
                        Supply(book, trial.Node, 1);
                        finished[trial.Node] = finished.GetValueOrDefault(trial.Node) + 1;
                        done(trial.Result);
                        break;
                    case WorkerLost lost:
                        links.Remove(lost.Node);
                        terminal.Warn($"{lost.Loss.Message}; runs to do again: {book.Recall(lost.Loss)}");
                        SupplyAll(book);
                        break;
                }
            }
        }
        catch (OperationCanceledException) when (glance.IsCancellationRequested)
        {
            // The caller looks at why.
        }
    }

    private void SupplyAll(TrialQueue book)
    {
        foreach (var node in links.Keys.ToList())
            Supply(book, node, 0);
    }

    /// <summary>
    /// What a node wants and cannot have now is remembered, for the next batch or the trials of a node that is lost.
    /// </summary>
    private void Supply(TrialQueue book, IPEndPoint node, int more)
    {
        var (link, wanted) = links[node];
        for (wanted += more; wanted > 0 && book.Lend(node) is { } trial; wanted--)
            link.Tell(new RunTrial(trial));
        links[node] = (link, wanted);
    }
}
