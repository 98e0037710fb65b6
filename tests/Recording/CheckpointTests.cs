using Google.Protobuf;

namespace BossActors.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Examples => [.. Repository.ExampleNames];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Examples))]
    public async Task Each_checkpoint_runs_on_to_the_next_byte_for_byte(string example)
    {
        await scratch.Record(scratch["runs.db"], example, "--set", "checkpoint-interval=20s");
        using var store = Store.Open(scratch["runs.db"], create: false);
        var run = RecordedRun.Find(store, "last");
        var scenario = run.Scenario;

        Assert.True(run.Checkpoints.Length >= 3);
        foreach (var (from, to) in run.Checkpoints.Zip(run.Checkpoints.Skip(1)))
        {
            using var simulation = new Simulation(Bench.Actors, scenario, run.Restore(from));
            await CheckpointPlan.Advance(simulation, Duration.Never);
            Assert.Equal(run.StateOf(to), (await simulation.Save()).State.ToByteArray());
        }
    }

    [Fact]
    public async Task A_snapshot_at_any_instant_runs_on_to_the_same_state()
    {
        var deck = scratch.Write("deck.txt", string.Join('\n', Decks.Random(60, seed: 1)));
        var scenario = Scenario.Read(
            ScenarioSource.FromDisk(
                Repository.Example("bad-night"),
                [$"reader.deck={deck}", "jitter=0.02", "dispatch.policy=round-robin"]
            )
        );
        var random = new Random(11);
        var caught = new HashSet<string>();
        using var whole = new Simulation(Bench.Actors, scenario, null);
        for (var before = await whole.Save(); !whole.IsOver; )
        {
            var until = whole.Now + random.Next(1, 600_000);
            using var restored = new Simulation(Bench.Actors, scenario, Stored(before));
            await Task.WhenAll(whole.RunThrough(until), restored.RunThrough(until));
            before = await whole.Save();
            Assert.Equal(before.State.ToByteArray(), (await restored.Save()).State.ToByteArray());

            var boss = whole.Boss.State;
            if (boss.TapeRead.Issued.Count > 0 || boss.TapeWrite.Issued.Count > 0)
                caught.Add("a tape block");
            if (boss.Typing.Rest.Length > 0)
                caught.Add("a type-out");
            if (boss.Typing.KeyboardOpen && boss.Typing.TypedIn.Length > 0)
                caught.Add("a type-in");
            if (boss.Steps.Any(step => step.ToStep() is Step.Examine or Step.Distribute))
                caught.Add("a SUCO load");
            if (boss.Reader.Committed.Count > 0)
                caught.Add("cards in the reader");
        }

        Assert.Equal(
            ["a SUCO load", "a tape block", "a type-in", "a type-out", "cards in the reader"],
            caught.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task Checkpoints_come_at_the_interval_at_job_boundaries_at_rerun_points_and_by_name()
    {
        var shift = await NamesOf("night-shift", "--set", "checkpoint-interval=1m");
        Assert.Equal(
            ["at-0:01:00", "at-0:02:00", "at-0:03:00"],
            shift.Where(name => name.StartsWith("at-", StringComparison.Ordinal))
        );
        Assert.Subset(
            shift.ToHashSet(),
            new HashSet<string> { "start", "start-SORT", "end-SORT", "cards-read", "end" }
        );
        Assert.Contains(await NamesOf("payroll"), name => name.StartsWith("rerun-point", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_store_grows_with_the_media_and_with_the_checkpoints_but_not_with_their_product()
    {
        File.WriteAllBytes(scratch["noise.tap"], TapeFile.Of(Enumerable.Range(0, 250).Select(Noise)).ToArray());
        var sizes = new List<long>();
        foreach (var interval in new[] { "1h", "1s" })
        {
            await scratch.Record(
                scratch["runs.db"],
                "list-deck",
                "--set",
                $"tapes.9={scratch["noise.tap"]}",
                "--set",
                $"checkpoint-interval={interval}"
            );
            using var store = Store.Open(scratch["runs.db"], create: false);
            sizes.Add(store.Size(scratch.Summary().Run));
        }

        // Each of over 20 more checkpoints names the reel, which no compression can get below 750 kB. Together they
        // cost less than one more copy.
        Assert.True(scratch.Summary().SimulatedSeconds > 20);
        Assert.InRange(sizes[0], 750_000, 2_500_000);
        Assert.InRange(sizes[1] - sizes[0], 1, 750_000);

        static Word[] Noise(int seed) =>
            new Random(seed) is var random
                ? [.. Enumerable.Range(0, 1000).Select(_ => new Word(random.Next(1 << 25)))]
                : [];
    }

    /// <summary>
    /// The snapshot as it comes back from bytes, sharing nothing with the simulation that it was taken from.
    /// </summary>
    private static Snapshot Stored(Snapshot snapshot) =>
        new(
            RunState.Parser.ParseFrom(snapshot.State.ToByteArray()),
            new(name => new(snapshot.Chunks.Find(name).Bytes.ToArray()))
        );

    private async Task<List<string>> NamesOf(string example, params string[] more)
    {
        await scratch.Record(scratch["runs.db"], example, more);
        using var store = Store.Open(scratch["runs.db"], create: false);
        return [.. RecordedRun.Find(store, "last").Checkpoints.SelectMany(checkpoint => checkpoint.Names)];
    }
}
