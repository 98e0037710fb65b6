using System.Text.RegularExpressions;
using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>A run's stretches, simulated side by side, must give what one simulation does.</summary>
public sealed class ParallelReplayTests : IDisposable
{
    private readonly Asking asking = new();

    private Scratch Scratch => asking.Scratch;

    public void Dispose() => asking.Dispose();

    [Theory]
    [InlineData("bad-night", "jitter=0.1")]
    [InlineData("tasks", "dispatch.overheads=off")]
    public async Task Every_stretch_ends_in_the_state_of_the_next_and_the_files_are_the_same(string example, string set)
    {
        await asking.Record(Repository.Example(example), "--set", set, "--set", "checkpoint-interval=7s");

        var alone = await asking.Boss("replay", "last", "--jobs", "1", "--out", Scratch["again"]).Succeed();
        var shared = await asking.Boss("replay", "last", "--jobs", "3", "--out", Scratch["again"]).Succeed();

        Recordings.AssertSameFiles(Scratch["out"], Scratch["again"]);
        Assert.Equal(WithoutSeconds(alone.Out), WithoutSeconds(shared.Out));
        Assert.Equal(Scratch.Summary().SkippedInstructions, Scratch.Summary("again").SkippedInstructions);
        Assert.Equal(1, await CheckpointsLeftToOneSimulation());
    }

    [Fact]
    public async Task Events_are_the_same_with_any_number_of_jobs()
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=1s").Succeed();

        await asking.Boss("events", "last", "--jobs", "1", "--out", Scratch["one.csv"]).Succeed();
        await asking.Boss("events", "last", "--jobs", "4", "--out", Scratch["four.csv"]).Succeed();

        Assert.Equal(Scratch.Lines("one.csv"), Scratch.Lines("four.csv"));
        Assert.Contains(Scratch.Lines("four.csv"), line => line.Contains("printer", StringComparison.Ordinal));
    }

    /// <summary>The paper is no part of a digest once it is written, so only a check of the whole state sees this.</summary>
    [Fact]
    public async Task A_snapshot_that_the_run_never_had_reaches_no_file()
    {
        await ImportAltered(entry =>
        {
            if (entry.Event?.Checkpoint is not { Number: >= 6 } checkpoint)
                return;
            var state = RunState.Parser.ParseFrom(entry.State);
            state.Papers[(int)Paper.Typewriter] = ByteString.Empty;
            entry.State = state.ToByteString();
            checkpoint.StateCheck = Digest.Add(0, entry.State.Span);
        });

        await asking.Boss("replay", "last", "--jobs", "2", "--out", Scratch["again"]).Succeed();

        Recordings.AssertSameFiles(Scratch["out"], Scratch["again"]);
        Assert.True(await CheckpointsLeftToOneSimulation() > 1);
    }

    [Fact]
    public async Task With_a_damaged_snapshot_it_starts_again_from_the_inputs()
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=2s").Succeed();
        asking.DamageSnapshots();

        var replay = await asking.Boss("replay", "last", "--jobs", "2", "--out", Scratch["again"]).Succeed();

        Assert.Contains("starts again", replay.Error);
        Recordings.AssertSameFiles(Scratch["out"], Scratch["again"]);
    }

    [Fact]
    public async Task Of_two_checkpoints_that_differ_the_first_is_named_and_no_history_is_given()
    {
        await ImportAltered(entry =>
        {
            if (entry.Event?.Checkpoint is { Number: 5 or 9 } checkpoint)
                checkpoint.Digest ^= 1;
        });

        await asking.Boss("replay", "last", "--jobs", "4", "--out", Scratch["again"]).Fail(1, "at checkpoint 5 (");
        await asking.Boss("history", "last", "20", "--out", Scratch["history.csv"]).Fail(1, "differs");

        Assert.False(File.Exists(Scratch["history.csv"]));
    }

    [Theory]
    [InlineData("1"), InlineData("2")]
    public async Task A_replay_that_is_interrupted_is_not_said_to_differ(string jobs)
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=1h").Succeed();

        string[] replay = ["replay", "last", "--jobs", jobs, "--store", asking.Store, "--out", Scratch["again"]];
        var result = await Scratch.Boss(replay, new CancellationToken(canceled: true));

        Assert.Equal(130, result.ExitCode);
        Assert.DoesNotContain("differs", result.Error);
    }

    private static string WithoutSeconds(string text) => Regex.Replace(text, @"simulated in \S+ s", "");

    private async Task<int> CheckpointsLeftToOneSimulation()
    {
        using var store = Store.Open(asking.Store, create: false);
        await using var pool = new LocalStretchPool(2);
        var run = RecordedRun.Find(store, "last");
        var replay = new ParallelReplay(run, pool);
        await replay.Run(plain: false, (_, _) => { }, default);
        return run.Checkpoints.Length - 1 - replay.Reached.Number;
    }

    private async Task ImportAltered(Action<ArchiveEntry> alter)
    {
        var first = Scratch["first.db"];
        await Scratch.Record(first, "list-deck", "--set", "checkpoint-interval=2s");
        await Scratch.Boss("export", "last", "--store", first, "--out", Scratch["altered.bossrun"]).Succeed();
        Recordings.Alter(Scratch["altered.bossrun"], alter);
        await asking.Boss("import", Scratch["altered.bossrun"]).Succeed();
    }
}
