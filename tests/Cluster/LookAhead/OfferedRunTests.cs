using Akka.Actor;
using BossActors.Tests.Storm;
using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>Whole runs whose devices make offers, against runs at home. BOSS_OFFERS sets how many.</summary>
public sealed class OfferedRunTests
{
    private static readonly int Nights =
        int.Parse(Environment.GetEnvironmentVariable("BOSS_OFFERS") ?? "300", null) / 15;

    private static readonly string[] Held = ["reader", "punch", "printer", "tape0", "tape2", "tape10", "tape11"];

    /// <summary>One thread, so that a seed gives one order of arrival.</summary>
    private static readonly ActorSystem Actors = ActorSystems.Create(threads: 1);

    [Fact]
    public async Task A_stormy_night_ends_as_at_home_wherever_its_devices_are_and_whenever_they_are_lost()
    {
        await using var stage = new Stage(Model.Present);
        var foreseen = 0L;
        for (var seed = 1; seed <= Nights; seed++)
        {
            var dice = new Dice(seed);
            var scenario = Shaken(await stage.Play(seed), dice);
            var (expected, end) = await AtHome(scenario);

            // Each life is lost a while after its checkpoint, with offers out and functions that its node never saw.
            Snapshot checkpoint = null;
            foreach (var until in new[] { end * dice.Between(10, 50) / 100, end * 3 / 4, Duration.Never })
            {
                var nodes = new PretendNodes(scenario, PlacementOf(dice), seed);
                using var life = new Simulation(Actors, scenario, checkpoint, [], nodes);
                await life.RunThrough(until).WaitAsync(Tools.Patience);
                checkpoint = await life.Save();
                await life.RunThrough(life.Now + dice.Milliseconds(1, 3000));
                await life.Stop();
                foreseen += nodes.Traffic.Foreseen;
            }

            Assert.True(expected.State.Equals(checkpoint.State), $"night {seed}");
        }

        Assert.InRange(foreseen, 200 * Nights, long.MaxValue);
    }

    [Theory]
    [InlineData("running on"), InlineData("from rest"), InlineData("data"), InlineData("feed"), InlineData("mark")]
    public async Task A_wrong_offer_would_show_in_the_digest(string mistake)
    {
        var scenario = Example("list-deck", "limit=40s");
        var (expected, _) = await AtHome(scenario);
        Assert.Equal(expected.Machine.Digest, await DigestWith(_ => { }));

        var digest = await DigestWith(offer =>
        {
            if (mistake == "running on" && offer.HasRunningOn)
                offer.RunningOn++;
            if (mistake == "from rest" && offer.HasFromRest)
                offer.FromRest++;
            if (mistake == "data" && !offer.Data.IsEmpty)
                offer.Data = ByteString.CopyFrom([.. offer.Data.Span[..^1], (byte)(offer.Data[^1] ^ 1)]);
            if (mistake == "feed")
                offer.Feed = ByteString.CopyFromUtf8("\n");
            if (mistake == "mark")
                offer.Indicators |= (int)Indicators.OffLoadPoint;
        });

        Assert.NotEqual(expected.Machine.Digest, digest);

        async Task<ulong> DigestWith(Action<Offer> tamper)
        {
            var nodes = new PretendNodes(scenario, _ => 1, seed: 1) { Tamper = tamper };
            using var run = new Simulation(Actors, scenario, null, [], nodes);
            await run.RunThrough();
            return (await run.Save()).Machine.Digest;
        }
    }

    [Fact]
    public async Task Under_full_load_nineteen_functions_in_twenty_need_no_round_trip()
    {
        var scenario = Example("full-load", "vars.minutes=1");
        var nodes = new PretendNodes(scenario, _ => 1, seed: 1);
        using var run = new Simulation(Actors, scenario, null, [], nodes);

        await run.RunThrough();

        Assert.Equal((await AtHome(scenario)).End.State, (await run.Save()).State);
        Assert.InRange(nodes.Traffic.Awaited, 1, nodes.Traffic.Foreseen / 19);
    }

    private static Scenario Example(string name, params string[] overrides) =>
        Scenario.Read(ScenarioSource.FromDisk(Repository.Example(name), overrides));

    /// <summary>A night as it was played, with jitter, a schedule and holds laid over it.</summary>
    private static Scenario Shaken(PlayedNight played, Dice dice)
    {
        var holds = Dice.Several(dice.Between(0, 3), () => Hold(dice)).SelectMany(lines => lines);
        var files = new InputFiles(diskGeneration: null);
        foreach (var (name, content) in NightFiles.Of(played.Night, [.. holds, .. played.Evidence.Script]))
            files.Add(0, name, content);
        var moves = Dice.Several(dice.Between(0, 4), () => Move(dice));
        string[] overrides = [$"jitter={dice.OneOf("0", "0.01", "0.1")}", $"schedule=[{string.Join(", ", moves)}]"];
        return Scenario.Read(ScenarioSource.Of(NightFiles.ScenarioName, overrides, files));
    }

    private static string[] Hold(Dice dice)
    {
        var (device, start) = (dice.OneOf(Held), dice.Between(1, 40_000));
        return [$"at {start}ms hold {device}", $"at {start + dice.Between(1, 900)}ms deliver {device}"];
    }

    private static string Move(Dice dice) =>
        dice.Percent(25)
            ? $"{{ device = {dice.OneOf(Held)}, later = 3% }}"
            : $"{{ device = {dice.OneOf(Held)}, function = {dice.Between(1, 20)}, later = 5ms }}";

    /// <summary>Everything on one node, or else each actor anywhere.</summary>
    private static Func<string, int> PlacementOf(Dice dice)
    {
        var isScattered = dice.Percent(50);
        var nodes = Placement.Actors.ToDictionary(actor => actor, _ => isScattered ? dice.Between(0, 2) : 1);
        return actor => nodes[actor];
    }

    private static async Task<(Snapshot End, Micros Time)> AtHome(Scenario scenario)
    {
        using var run = new Simulation(Actors, scenario, null);
        await run.RunThrough();
        return (await run.Save(), run.Now);
    }
}
