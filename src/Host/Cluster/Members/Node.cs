using System.Diagnostics;
using System.Net;
using Akka.Actor;

namespace BossActors.Host;

/// <summary>
/// A process that takes work from others until it is stopped. Akka.Cluster never takes back a member that it has dropped,
/// so a node that has hung or been cut off joins again with a new actor system.
/// </summary>
/// <param name="more">Settings to lay over <c>hocon/cluster.conf</c>.</param>
internal sealed class Node(MemberSettings settings, IPEndPoint listen, ImmutableSortedSet<string> roles, Terminal terminal, string more = "")
{
    /// <summary>Beyond this many, nodes that have left are forgotten.</summary>
    private const int MostNeighbours = 16;

    /// <summary>Nodes are often started together, so the one to join is given time to come up.</summary>
    private static readonly TimeSpan ContactTime = TimeSpan.FromSeconds(20), Glance = TimeSpan.FromMilliseconds(500);

    /// <summary>The other nodes that this one has known, with the last news of each.</summary>
    private readonly OrderedDictionary<IPEndPoint, string> neighbours = [];

    public async Task Run(CancellationToken stopped)
    {
        for (var first = true; ; first = false)
        {
            await using var membership = new Membership(settings, listen, roles, Environment.ProcessorCount, terminal.Warn, more);
            if (listen.Port == 0) listen = membership.Self;
            membership.System.ActorOf(Props.Create<ReceptionActor>(membership, terminal).WithDispatcher(Membership.Dispatcher), Membership.Reception);
            if (first) await Join(membership, stopped);
            else if (!await Rejoin(membership, stopped)) continue;

            terminal.Line($"Node {membership.Self} is up, {(roles.IsEmpty ? "with no role" : $"as {string.Join(" and ", roles)}")}.");
            terminal.Line(await Serve(membership, stopped));
        }
    }

    private async Task Join(Membership membership, CancellationToken stopped)
    {
        var contact = settings.Contact ?? membership.Self;
        for (var waited = Stopwatch.StartNew(); !contact.Equals(membership.Self); await Task.Delay(Glance, stopped))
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
        var known = neighbours.Keys.Prepend(settings.Contact).OfType<IPEndPoint>().Where(node => !node.Equals(membership.Self)).ToList();
        var answers = await Task.WhenAll(known.Select(node => membership.Greet(node, stopped)));
        try
        {
            await membership.Join(known.Where((_, i) => IsJoinable(answers[i])).FirstOrDefault(membership.Self), stopped);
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
        for (; membership.IsMember; await Task.Delay(Glance, stopped))
        {
            TellNews(membership);
            if (settings.Contact is not { } contact || membership.Members.Contains(contact) || membership.HasRuns) continue;
            if (await membership.Greet(contact, stopped) is { } hello && IsJoinable(hello) && !hello.Members.Contains($"{membership.Self}"))
                return $"Node {contact} can be reached again. Joining it.";
        }

        return "The others have dropped this node. Joining again.";
    }

    private void TellNews(Membership membership)
    {
        var (answering, members) = (membership.Nodes.Select(node => node.Address).Where(node => !node.Equals(membership.Self)).ToList(), membership.Members);
        foreach (var node in answering.Union(neighbours.Keys).ToList())
        {
            var news = answering.Contains(node) ? "is in the cluster" : members.Contains(node) ? "does not answer" : "has left the cluster";
            if (neighbours.GetValueOrDefault(node) != news) terminal.Line($"Node {node} {neighbours[node] = news}.");
        }

        if (neighbours.Count > MostNeighbours && neighbours.Keys.Except(members).FirstOrDefault() is { } gone) neighbours.Remove(gone);
    }

    private bool IsJoinable(Hello? hello) => hello is { Members.Count: > 0 } && hello.Version == settings.Version;
}
