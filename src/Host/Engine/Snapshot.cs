using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Engine;

/// <summary>The whole state of a run at one instant, with the chunks of the media that it names.</summary>
internal sealed record Snapshot(RunState State, ChunkSet Chunks)
{
    public MachineState Machine => MachineState.Parser.ParseFrom(State.Machine);

    public BossState Boss => BossState.Parser.ParseFrom(State.Boss);

    /// <summary>A machine that has just been switched on, with its reels mounted and its deck in the hopper.</summary>
    public static Snapshot AtStart(Scenario scenario)
    {
        var chunks = new ChunkSet();
        var devices = scenario.Machine.Devices.Select(device =>
            device.IsTape ? TapeDrive.Holding(scenario.Tapes[device.Number], chunks)
            : device == DeviceId.Reader ? CardReader.Holding(scenario.Deck, chunks)
            : new()
        );
        return new(new() { Operator = new(), Devices = { devices.Select(device => device.ToByteString()) } }, chunks);
    }

    /// <summary>Lets another core begin the long part of <see cref="AtStart"/>, which is naming the media.</summary>
    public static void PrepareStart(Scenario scenario)
    {
        foreach (var reel in scenario.Tapes)
            ChunkSet.HelpToName(reel.Content);
        ChunkSet.HelpToName(scenario.Deck);
    }

    /// <summary>A device that the snapshot is older than is as it comes from the factory.</summary>
    public DeviceState Device(DeviceId device) =>
        DeviceState.Parser.ParseFrom(State.Devices.ElementAtOrDefault(device.Number) ?? ByteString.Empty);

    public Medium Paper(Paper paper) => Chunks.Get(State.Papers.ElementAtOrDefault((int)paper) ?? ByteString.Empty);
}
