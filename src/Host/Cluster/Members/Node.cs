using System.Diagnostics;
using System.Net;
using Akka.Actor;
using BossActors.Host.Common;

namespace BossActors.Host.Cluster;

/// <summary>
/// A process that takes work from others until it is stopped. Akka.Cluster never takes back a member that it has
/// dropped, so a node that has hung or been cut off joins again with a new actor system.
/// </summary>
/// <param name="jobs">How many trials it runs at a time.</param>
internal sealed class Node(
    MemberSettings settings,
    IPEndPoint listen,
    ImmutableSortedSet<string> roles,
    int jobs,
    Terminal terminal
)
{
    /// <summary>Beyond this many, nodes that have left are forgotten.</summary>
    private const int MostNeighbours = 16;

    /// <summary>Nodes are often started together, so the one to join is given time to come up.</summary>
    private static readonly TimeSpan ContactTime = TimeSpan.FromSeconds(20),
        PollInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Between two checks that it is still in the right cluster. A quarantine must have run out by then
    /// (<c>hocon/cluster.conf</c>).
    /// </summary>
    private static readonly TimeSpan CheckTime = TimeSpan.FromSeconds(3);

    /// <summary>The other nodes that this one has known, with the last news of each.</summary>
    private readonly OrderedDictionary<IPEndPoint, string> neighbours = [];

    public async Task Run(CancellationToken stopped)
    {
        await using var workers = new WorkerPool(jobs);
        for (var first = true; ; first = false)
        {
            // A later attempt that fails is made again, so nothing is gained by a long wait.
            var attempt = first ? settings : settings with { JoinTime = MemberSettings.UsualJoinTime };
            await using var membership = new Membership(attempt, listen, roles, threads: 1, terminal.Warn);
            if (listen.Port == 0)
                listen = new(listen.Address, membership.Self.Port);
            membership.System.ActorOf(
                Props.Create<ReceptionActor>(membership, workers, terminal).WithDispatcher(Membership.Dispatcher),
                Membership.Reception
            );
            if (first)
                await Join(membership, stopped);
            else if (!await Rejoin(membership, stopped))
                continue;

            terminal.Line(
                $"Node {membership.Self} is up, {(roles.IsEmpty ? "with no role" : $"as {string.Join(" and ", roles)}")}."
            );
            terminal.Line(await Serve(membership, stopped));
        }
    }

    private async Task Join(Membership membership, CancellationToken stopped)
    {
        var contact = settings.Contact ?? membership.Self;
        for (
            var waited = Stopwatch.StartNew();
            !contact.Equals(membership.Self);
            await Task.Delay(PollInterval, stopped)
        )
        {
            try
            {
                await Endpoints.Knock(contact, stopped);
                break;
            }
            catch (NetworkException) when (waited.Elapsed < ContactTime)
            {
                // It may not be listening yet.
            }
        }

        await membership.Join(contact, stopped);
    }

    /// <summary>Joins the first node of old that answers, or else starts a cluster of its own.</summary>
    private async Task<bool> Rejoin(Membership membership, CancellationToken stopped)
    {
        var known = neighbours
            .Keys.Prepend(settings.Contact)
            .OfType<IPEndPoint>()
            .Where(node => !node.Equals(membership.Self))
            .ToList();
        var answers = await Task.WhenAll(known.Select(node => membership.Greet(node, stopped)));
        try
        {
            await membership.Join(
                known.Where((_, i) => IsJoinable(answers[i])).FirstOrDefault(membership.Self),
                stopped
            );
            return true;
        }
        catch (NetworkException error)
        {
            terminal.Warn(error.Message);
            return false;
        }
    }

    /// <summary>Returns the reason for joining again.</summary>
    private async Task<string> Serve(Membership membership, CancellationToken stopped)
    {
        for (var sinceCheck = Stopwatch.StartNew(); membership.IsMember; await Task.Delay(PollInterval, stopped))
        {
            TellNews(membership);
            if (sinceCheck.Elapsed < CheckTime)
                continue;
            if (await Stranger(membership, stopped) is { } node && !membership.HasLinks)
                return $"This node is no longer in one cluster with {node}. Joining again.";
            sinceCheck.Restart();
        }

        return "The others have dropped this node. Joining again.";
    }

    /// <summary>
    /// Returns a node that should be in one cluster with this one, and is not. A member that was dropped while it hung
    /// is never told so, and its heartbeats are still answered, so it has to ask.
    /// </summary>
    private async Task<IPEndPoint?> Stranger(Membership membership, CancellationToken stopped)
    {
        var other = membership
            .Nodes.Select(node => node.Address)
            .FirstOrDefault(node => !node.Equals(membership.Self) && !node.Equals(settings.Contact));
        foreach (var node in new[] { settings.Contact, other }.OfType<IPEndPoint>())
        {
            if (await membership.Greet(node, stopped) is { } hello && IsJoinable(hello))
                return hello.Members.Contains($"{membership.Self}") && membership.Members.Contains(node) ? null : node;
        }

        return null;
    }

    private void TellNews(Membership membership)
    {
        var answering = membership
            .Nodes.Select(node => node.Address)
            .Where(node => !node.Equals(membership.Self))
            .ToList();
        var members = membership.Members;
        foreach (var node in answering.Union(neighbours.Keys).ToList())
        {
            var news =
                answering.Contains(node) ? "is in the cluster"
                : members.Contains(node) ? "does not answer"
                : "has left the cluster";
            if (neighbours.GetValueOrDefault(node) != news)
                terminal.Line($"Node {node} {neighbours[node] = news}.");
        }

        if (neighbours.Count > MostNeighbours && neighbours.Keys.Except(members).FirstOrDefault() is { } gone)
            neighbours.Remove(gone);
    }

    private bool IsJoinable(Hello? hello) => hello is { Members.Count: > 0 } && hello.Version == settings.Version;
}
