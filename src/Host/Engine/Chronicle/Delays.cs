using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>Picks out and names the delays of a run.</summary>
internal static class Delays
{
    /// <summary>
    /// An interrupt that is taken within this time has only waited for a routine or the transfer of a block to end, and
    /// a symbiont that releases within it has only done its work.
    /// </summary>
    private const Micros Prompt = 5 * Duration.Millisecond;

    /// <summary>The longest few of each kind. An interrupt whose wait lost cards is told once, as that.</summary>
    public static IEnumerable<Delay> MostTelling(IEnumerable<Delay> delays, int each) =>
        delays
            .OrderByDescending(delay => delay.Kind == DelayKind.LostCards)
            .DistinctBy(delay =>
                (delay.Kind == DelayKind.LostCards ? DelayKind.Processor : delay.Kind, delay.Channel, delay.From)
            )
            .Where(delay =>
                delay.Kind is not (DelayKind.Processor or DelayKind.Principal) || delay.To - delay.From > Prompt
            )
            .GroupBy(delay => delay.Kind)
            .OrderBy(kind => kind.Key)
            .SelectMany(kind =>
                kind.OrderByDescending(delay => delay.To - delay.From).ThenBy(delay => delay.From).Take(each)
            );

    public static string Headline(Delay delay, Scenario scenario) =>
        (delay.Kind, ChannelName(delay.Channel, scenario)) switch
        {
            (DelayKind.Tape, var channel) => $"A {channel} request waited for its synchronizer",
            (DelayKind.Processor, var channel) => $"An interrupt from the {channel} waited for the processor",
            (DelayKind.MissedCycle, var channel) => $"The {channel} missed its cycle",
            (DelayKind.Principal, _) => "The principal program waited for a symbiont to release",
            _ => "The reader missed its cycle and lost cards",
        };

    public static string ChannelName(int channel, Scenario scenario) =>
        scenario.Machine.Wiring.FirstOrDefault(wire => wire.Channel == channel) switch
        {
            { Kind: ChannelKind.TapeRead } => "tape read",
            { Kind: ChannelKind.TapeWrite } => "tape write",
            { } wire => wire.Type.Name,
            null => $"channel {channel}",
        };
}
