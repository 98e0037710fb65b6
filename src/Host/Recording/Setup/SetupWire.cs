using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>
/// Converts a scenario that has been read to and from what a recording keeps of it. A recording is never read from its
/// source files again, so a change to a reader, the assembler, a default or a symbiont cannot reach it.
/// </summary>
internal sealed class SetupWire(ChunkSet chunks)
{
    private readonly OrderWire orders = new(chunks);

    /// <summary>Returns the name of the medium that holds it. What was done by hand has events of its own.</summary>
    public ByteString Put(Scenario scenario)
    {
        var reels = scenario.Reels.OrderBy(reel => reel.Key, StringComparer.Ordinal);
        var setup = new StoredSetup
        {
            Settings = SettingWire.From(scenario.Settings),
            Programs = { scenario.Programs.Select(program => ProgramWire.Put(program, chunks)) },
            Deck = chunks.Put(scenario.Deck),
            Tapes = { scenario.Tapes.Select(reel => orders.From(reel)) },
            Reels = { reels.Select(reel => orders.From(reel.Value, reel.Key)) },
            Script = { scenario.Script.Where(order => order is not Order.At { Event: not null }).Select(orders.From) },
            Warnings = { scenario.Warnings },
        };
        return chunks.Put(Medium.Of(setup.ToByteArray()));
    }

    public Scenario Get(ByteString name, ScenarioSource source, int model)
    {
        var setup = StoredSetup.Parser.ParseFrom(chunks.Get(name).ToArray());

        // A key that is newer than the recording takes its default, which is to do nothing.
        var settings = ScenarioSource.Bare([]).Settings().Merge(SettingWire.ToSetting(setup.Settings).Object);
        var scenario = new Scenario(source, settings, model)
        {
            Programs = [.. setup.Programs.Select(program => ProgramWire.Get(program, chunks))],
            Deck = chunks.Get(setup.Deck),
            Tapes = [.. setup.Tapes.Select(orders.ToReel)],
            Reels = setup.Reels.ToImmutableDictionary(reel => reel.Sticker, orders.ToReel),
            Script = [.. setup.Script.Select(orders.ToOrder)],
            Warnings = [.. setup.Warnings],
        };
        return ScenarioReader.WithClaims(scenario);
    }
}
