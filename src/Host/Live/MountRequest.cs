using System.Text.RegularExpressions;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>A change of reel that the supervisor has typed a message about.</summary>
/// <param name="Text">The message, without its unit.</param>
/// <param name="Line">What sees to it, or null if no reel has the sticker, so that the operator must bring one.</param>
internal sealed partial record MountRequest(string Text, string? Line)
{
    private const int RecentMessages = 50;

    /// <summary>
    /// The latest request for a unit, unless the operator has changed its reel since, or the script looks after that
    /// unit.
    /// </summary>
    public static MountRequest? Unanswered(TimeTravel travel, int unit)
    {
        var recent = travel.Logbook.Lines.Take(travel.LinesTyped).TakeLast(RecentMessages);
        var last = recent.LastOrDefault(line =>
            !line.ByOperator && Message().Match(line.Text).Groups["unit"].Value == $"{unit:00}"
        );
        if (last is not { } asked)
            return null;
        if (
            travel.Scenario.Script.Any(order =>
                order is Order.At at
                    ? at.Time > asked.Time && at.Time <= travel.Now && Changes(at.Order)
                    : Changes(order)
            )
        )
            return null;

        var parts = Message().Match(asked.Text).Groups;
        return new(
            parts["text"].Value,
            parts["reel"].Value switch
            {
                "" => $"dismount {unit}",
                "BLANK" or "SCRATCH" => $"mount {unit} blank",
                var sticker => travel.Simulation.Operator.Library.Has(sticker) ? $"mount {unit} reel {sticker}" : null,
            }
        );

        bool Changes(Order order) => ((order as Order.Mount)?.Unit ?? (order as Order.Fetch)?.Unit) == unit;
    }

    [GeneratedRegex(@"^(?<text>MOUNT (?<reel>\S+)|DISMOUNT)(?: ON)? (?<unit>\d\d)$")]
    private static partial Regex Message();
}
