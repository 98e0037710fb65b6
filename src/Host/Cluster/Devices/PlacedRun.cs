using System.Diagnostics;
using System.Net;
using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Cluster;

/// <summary>
/// A run whose devices are on the nodes of a cluster. It chooses the nodes, and chooses again when one is lost.
/// </summary>
internal sealed class PlacedRun(Membership membership, Scenario scenario, Terminal terminal)
    : IRemoteParts,
        IAsyncDisposable
{
    /// <summary>A node that has only just joined may not be known everywhere yet.</summary>
    private static readonly TimeSpan RoleTime = TimeSpan.FromSeconds(5);

    /// <summary>The node for each role. A role that has none is played at home.</summary>
    private readonly SortedDictionary<string, IPEndPoint> chosen = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<IPEndPoint, TrafficCounter> traffic = [];
    private readonly List<RecoverySummary> recoveries = [];

    public ActorSystem System => membership.System;

    public Stopwatch Waiting { get; } = new();

    public ClusterSummary Summary =>
        new(
            new(
                Placement
                    .ActorsOf(scenario.Devices)
                    .Select(actor => KeyValuePair.Create(actor, NodeOf(actor)?.ToString() ?? Placement.Home))
            ),
            [
                .. traffic.Values.Select(count => new NodeSummary(
                    $"{count.Node}",
                    count.Sent,
                    count.Received,
                    count.Bytes
                )),
            ],
            traffic.Values.Sum(count => count.Sent + count.Received),
            Waiting.Elapsed.TotalSeconds,
            [.. recoveries]
        )
        {
            Foreseen = traffic.Values.Sum(count => count.Foreseen),
            Awaited = traffic.Values.Sum(count => count.Awaited),
        };

    /// <summary>Joins a cluster, and finds a node for each role.</summary>
    public static async Task<PlacedRun> Join(
        ClusterVisit visit,
        bool quiet,
        Scenario scenario,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        if (scenario.Placement.Roles.IsEmpty)
            terminal.Warn("the scenario has no placement, so every device runs here; try --set placement.tapes=ROLE");

        var run = new PlacedRun(await visit.Join(interrupted), scenario, terminal);
        try
        {
            await run.Choose(quiet, interrupted);
            return run;
        }
        catch
        {
            await run.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Gives the roles of a lost node to others that have them, or takes them home. It is not used again, so a run
    /// cannot fail for ever.
    /// </summary>
    public void Replace(NodeLostException lost, Micros at, Micros backTo)
    {
        Waiting.Stop();
        recoveries.Add(new($"{lost.Node}", lost.Cause, Duration.Seconds(at), Duration.Seconds(backTo)));
        var roles = chosen.Keys.Where(role => chosen[role].Equals(lost.Node)).ToList();
        foreach (var role in roles)
        {
            if (Candidate(role) is { } survivor)
                chosen[role] = survivor;
            else
                chosen.Remove(role);
        }

        terminal.Warn(
            $"{lost.Message}; going back to the checkpoint at {Duration.Clock(backTo)}, with {Whereabouts(roles)}"
        );
    }

    public RemoteProxies Open(IActorContext parent, ImmutableArray<Device> devices, Action<Exception> fail)
    {
        var proxies = RemoteProxies.None;
        foreach (var node in chosen.Values.Distinct())
        {
            traffic.TryAdd(node, new(node));
            var link = Props.Create<DeviceLinkActor>(membership, node, fail).WithDispatcher(Membership.Dispatcher);
            var setup = SetUpDevices.Of(scenario.Devices, devices, actor => node.Equals(NodeOf(actor)));
            proxies = StandInActor.AddTo(proxies, parent, parent.ActorOf(link), setup, traffic[node], fail);
        }

        return proxies;
    }

    public ValueTask DisposeAsync() => membership.DisposeAsync();

    private async Task Choose(bool quiet, CancellationToken interrupted)
    {
        var roles = scenario.Placement.Roles.Values.Distinct().Order(StringComparer.Ordinal).ToList();
        await Membership.Await(() => roles.TrueForAll(role => Candidate(role) is not null), RoleTime, interrupted);
        foreach (var role in roles)
            chosen[role] = Candidate(role) ?? throw Missing(role);
        if (!quiet && roles.Count > 0)
            terminal.Line($"Running with {Whereabouts(roles)}.");
    }

    private NetworkException Missing(string role)
    {
        var offered = membership.Nodes.SelectMany(node => node.Roles).Distinct().Order(StringComparer.Ordinal).ToList();
        return new(
            $"no node has the role '{role}'{Suggestion.For(role, offered)}\n"
                + $"the cluster has {(offered.Count == 0 ? "no roles" : string.Join(", ", offered))}; add a node with: boss node --join {membership.Settings.Contact} --role {role}"
        );
    }

    private IPEndPoint? Candidate(string role) =>
        membership
            .Nodes.FirstOrDefault(node =>
                node.Roles.Contains(role) && !recoveries.Exists(recovery => recovery.Node == $"{node.Address}")
            )
            ?.Address;

    private IPEndPoint? NodeOf(string actor) =>
        scenario.Placement.Roles.TryGetValue(actor, out var role) ? chosen.GetValueOrDefault(role) : null;

    private string Whereabouts(IEnumerable<string> roles) =>
        string.Join(
            " and ",
            roles.Select(role => chosen.TryGetValue(role, out var node) ? $"{role} on {node}" : $"{role} at home")
        );
}
