using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>The part of <c>summary.json</c> that tells how a run went on a cluster.</summary>
/// <param name="Actors">Where each synchronizer and device was at the end: a node's address, or <c>home</c>.</param>
/// <param name="Messages">All that crossed, in both directions.</param>
/// <param name="WaitedSeconds">How long the processor could not go on, for want of an answer.</param>
internal sealed record ClusterSummary(
    OrderedDictionary<string, string> Actors,
    ImmutableArray<NodeSummary> Nodes,
    long Messages,
    double WaitedSeconds,
    ImmutableArray<RecoverySummary> Recoveries
)
{
    /// <summary>The functions whose answers a device had offered before they were asked for.</summary>
    public long Foreseen { get; init; }

    /// <summary>The requests whose answers had yet to come from a node.</summary>
    public long Awaited { get; init; }

    public void Show(Terminal terminal)
    {
        var rows = Nodes.Select(node =>
            new[]
            {
                node.Address,
                Held(node.Address, "lost"),
                $"{node.Sent:N0}",
                $"{node.Received:N0}",
                $"{node.Bytes / 1e6:N1}",
            }
        );
        terminal.Table(
            [
                ["Node", "Actors", "Sent", "Received", "MB"],
                [Placement.Home, Held(Placement.Home, "", "processor")],
                .. rows,
            ],
            textColumns: 2
        );
        terminal.Line($"{Messages:N0} messages crossed, and the processor waited {WaitedSeconds:0.00} s for them.");
        terminal.Line($"{Foreseen:N0} answers were offered beforehand, and {Awaited:N0} had to be waited for.");
        terminal.Line();
    }

    private string Held(string node, string otherwise, params string[] more) =>
        string.Join(
            ", ",
            more.Append(Placement.Describe(Actors.Where(actor => actor.Value == node).Select(actor => actor.Key)))
                .Where(text => text.Length > 0)
                .DefaultIfEmpty(otherwise)
        );
}

/// <param name="Sent">The messages from home to the node.</param>
internal sealed record NodeSummary(string Address, long Sent, long Received, long Bytes);

/// <summary>A node was lost at one simulated time, and the run went back to another.</summary>
internal sealed record RecoverySummary(string Node, string Cause, double AtSeconds, double BackToSeconds);
