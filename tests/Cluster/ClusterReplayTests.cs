using System.Text.RegularExpressions;
using Google.Protobuf;

namespace BossActors.Tests;

[Collection(nameof(TwoNodes))]
[Trait("Suite", "Long")]
public sealed class ClusterReplayTests(TwoNodes nodes) : IDisposable
{
    private readonly Asking asking = new();

    private Scratch Scratch => asking.Scratch;

    private string[] Join => ["--join", nodes.Paper.Address];

    public void Dispose() => asking.Dispose();

    [Fact]
    public async Task Replay_events_history_and_origin_give_what_they_do_on_one_core()
    {
        await asking.Record(Repository.Example("bad-night"), "--set", "jitter=0.1", "--set", "checkpoint-interval=7s");

        var replay = await asking.Boss(["replay", "last", "--out", Scratch["again"], .. Join]).Succeed();

        Recordings.AssertSameFiles(Scratch["out"], Scratch["again"]);
        Assert.Equal("", replay.Error);
        Assert.Equal(2, Regex.Count(Regex.Match(replay.Out, "Stretches by node: .*").Value, " on 127"));
        string[][] questions =
        [
            ["events", "last", "--out", Scratch["table.csv"]],
            ["history", "last", "3", "--window", "20s..50s"],
            ["history", "last", "3", "--last", "2", "--window", "..2m"],
            ["origin", "last", "4"],
        ];
        foreach (var question in questions)
        {
            var alone = await asking.Boss([.. question, "--jobs", "1"]).Succeed();
            var table = Scratch.Lines("table.csv");
            var dealt = await asking.Boss([.. question, .. Join]).Succeed();
            Assert.Equal(alone.Out, dealt.Out);
            Assert.DoesNotContain("warning", dealt.Error);
            Assert.Equal(table, Scratch.Lines("table.csv"));
        }

        await nodes.Tapes.Says($"Doing stretches of run {Scratch.Summary().Run}", times: 1 + questions.Length);
    }

    [Fact]
    public async Task Of_two_checkpoints_that_differ_the_first_is_named()
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=2s").Succeed();
        var file = Scratch["altered.bossrun"];
        await asking.Boss("export", "last", "--out", file).Succeed();
        Recordings.Alter(file, entry =>
        {
            if (entry.Event?.Checkpoint is { Number: 5 or 9 } checkpoint)
                checkpoint.Digest ^= 1;
        });

        await asking.Boss(["replay", file, "--out", Scratch["again"], .. Join]).Fail(1, "at checkpoint 5 (");
        await asking.Boss(["history", file, "20", .. Join]).Fail(1, "differs");
    }

    [Fact]
    public async Task With_a_damaged_snapshot_it_starts_again_from_the_inputs()
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=2s").Succeed();
        asking.DamageSnapshots();

        var replay = await asking.Boss(["replay", "last", "--out", Scratch["again"], .. Join]).Succeed();

        Assert.Contains("starts again", replay.Error);
        Recordings.AssertSameFiles(Scratch["out"], Scratch["again"]);
    }

    [Fact]
    public async Task A_run_with_a_placement_has_its_devices_placed_instead()
    {
        await asking.Record(Repository.Example("two-rooms")).Succeed();

        await asking.Boss(["replay", "last", "--out", Scratch["again"], .. Join]).Succeed();

        Assert.Equal(nodes.Tapes.Address, Scratch.Summary("again").Cluster.Actors["tape0"]);
    }
}

[Trait("Suite", "Long")]
public sealed class LostReplayerTests : IDisposable
{
    private readonly Asking asking = new();

    public void Dispose() => asking.Dispose();

    [Fact]
    public async Task A_replay_gives_the_same_files_though_its_node_is_killed_and_another_takes_over()
    {
        var scratch = asking.Scratch;
        await asking.Record(Repository.Example("night-shift"), "--set", "checkpoint-interval=5s").Succeed();
        using var first = await BossProcess.Node("--jobs", "1");
        BossProcess second = null;
        try
        {
            // Home is at the first of about sixteen stretches, and asks for no more than six before it has shown that.
            var result = await Runs.Boss(
                ["replay", "last", "--store", asking.Store, "--out", scratch["again"], "--join", first.Address],
                [("WHATS NEXT", Replace)]
            );

            Assert.True(result.ExitCode == 0, result.Error);
            Assert.Contains($"node {first.Address} is lost", result.Error);
            Assert.Matches($"Stretches by node: .* on {first.Address}, .* on {second.Address}", result.Out);
            Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
        }
        finally
        {
            second?.Dispose();
        }

        void Replace()
        {
            second = Task.Run(() => BossProcess.Node("--join", first.Address)).Result;
            Task.Run(() => second.Says("Doing stretches")).Wait();
            first.Kill();
        }
    }
}

public sealed class StretchesAwayTests : IDisposable
{
    private readonly Asking asking = new();

    public void Dispose() => asking.Dispose();

    [Fact]
    public async Task Pieces_come_out_once_and_in_order_from_memory_and_from_the_file_when_a_stretch_is_done_twice()
    {
        var pieces = Enumerable
            .Range(0, 6)
            .Select(i => new StretchPiece { Csv = ByteString.CopyFromUtf8(new((char)('a' + i), 100 * (6 - i))) })
            .ToList();
        using var spool = new PieceSpool(mostInMemory: 1000);
        foreach (var index in new[] { 0, 1, 2, 0, 1, 2, 3, 4, 5 })
            spool.Add(index, pieces[index]);
        spool.Complete();
        List<StretchPiece> read = [];

        await spool.Drain(read.Add, default);

        // The first takes 600 bytes, and after it only the fourth fits.
        Assert.Equal(pieces, read);
        Assert.Equal([true, false, false, true, false, false], pieces.Zip(read, ReferenceEquals));
    }

    [Theory]
    [InlineData("replay", "nothing", 2, "there is no run 'nothing'")]
    [InlineData("events", "nothing", 2, "there is no run 'nothing'")]
    [InlineData("replay", "last", 3, "no node can be reached")]
    [InlineData("events", "last", 3, "no node can be reached")]
    public async Task A_wrong_run_is_reported_before_a_missing_node(string command, string run, int code, string cause)
    {
        await asking.Record(Repository.Example("list-deck")).Succeed();
        using var nobody = new DeafPort();

        await asking.Boss(command, run, "--out", asking.Scratch["again"], "--join", nobody.Address).Fail(code, cause);
    }

    [Fact]
    public async Task Neither_home_nor_a_node_lets_a_run_s_own_code_reach_the_node()
    {
        await asking.Record(Repository.Example("own-policy")).Succeed();
        using var nobody = new DeafPort();
        await asking.Boss("history", "last", "20", "--join", nobody.Address).Fail(2, "a node never loads code");
        using var store = Store.Open(asking.Store, create: false);
        var run = RecordedRun.Find(store, "last");
        var lender = new RunLender(run, new(run));
        NodeReplay node = null;
        node = new(StretchWire.From(run), asked => node.Hear(new() { Lent = lender.Lend(asked.Wanted) }), default);
        var stretch = StretchWire.From(new(null, Window.Whole, []), new() { Events = new() }, run);

        var result = await node.Do(new() { Stretch = stretch }, new(() => null), default);

        Assert.Equal("a node never loads code from a peer", result.Failure);
    }
}
