using Akka.Actor;
using Google.Protobuf;

namespace BossActors.Tests;

public sealed class ReplayTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string StorePath => scratch["runs.db"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_replay_names_the_first_checkpoint_that_differs()
    {
        await ImportAltered(entry =>
        {
            if (entry.Event?.Checkpoint is { Number: >= 2 } checkpoint)
                checkpoint.Digest ^= 1;
        });

        var result = await Boss("replay", "last", "--out", scratch["again"]).Fail(1, "at checkpoint 2 (");

        Assert.DoesNotContain("model", result.Error);
    }

    [Fact]
    public async Task A_run_of_a_later_model_opens_with_its_outputs_and_replay_says_so()
    {
        await ImportAltered(entry => entry.Event?.Started?.Model += 1);

        await Boss("replay", "last", "--out", scratch["again"]).Fail(1, $"recorded under model {Model.Present + 1}");
        await Boss("dump", "last", "--at", "10s").Fail(2, "upgrade boss");

        Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
        Assert.Contains("list-deck", (await Boss("runs").Succeed()).Out);
        await Boss("rerun", "last", "--from", "start", "--out", scratch["anew"]).Succeed();
    }

    [Fact]
    public async Task An_export_that_is_newer_damaged_or_foreign_is_refused_before_any_store_is_made()
    {
        var entries = await Entries();
        using (var file = File.Create(scratch["newer.bossrun"]))
            RunArchive.Write(file, entries, Versions.Format + 1);
        using (var file = File.Create(scratch["whole.bossrun"]))
            RunArchive.Write(file, entries);
        var whole = File.ReadAllBytes(scratch["whole.bossrun"]);
        File.WriteAllBytes(scratch["short.bossrun"], whole[..^40]);
        whole[whole.Length / 2] ^= 1;
        File.WriteAllBytes(scratch["flipped.bossrun"], whole);

        await Boss("import", scratch["newer.bossrun"]).Fail(2, "newer release");
        await Boss("import", scratch["short.bossrun"]).Fail(2, "cut short");
        await Boss("import", scratch["flipped.bossrun"]).Fail(2, "damaged");
        await Boss("import", scratch["first.db"]).Fail(2, "not an exported run");
        await Scratch.Boss("runs", "--store", scratch["whole.bossrun"]).Fail(2, "boss import");
        await Scratch
            .Boss("export", "last", "--store", scratch["first.db"], "--out", scratch["first.db"])
            .Fail(2, "would be overwritten");
        Assert.False(File.Exists(StorePath));
    }

    [Fact]
    public async Task A_rerun_with_nothing_changed_ends_as_its_parent_did()
    {
        await scratch.Record(StorePath, "night-shift");

        await Boss("rerun", "last", "--from", "cards-read", "--out", scratch["again"]).Succeed();

        Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
    }

    [Fact]
    public async Task A_rerun_takes_a_new_fault_or_a_new_script()
    {
        var parent = await scratch.Record(StorePath, "night-shift");

        await Boss(
                "rerun",
                parent,
                "--from",
                "start-SORT",
                "--set",
                "faults=[{ kind = tape-read-error, rate = 0.05 }]",
                "--out",
                scratch["faulty"]
            )
            .Succeed();
        await Boss(
                "rerun",
                parent,
                "--from",
                "0:01:20",
                "--set",
                $"operator.file={scratch.Write("script.txt", "wait 2s\ncheckpoint later")}",
                "--out",
                scratch["short"]
            )
            .Succeed();

        Assert.Equal(scratch.Lines("out/punch.txt"), scratch.Lines("faulty/punch.txt"));
        Assert.True(scratch.Summary("faulty").Devices.Values.Sum(device => device.Errors) > 0);
        using var store = Store.Open(StorePath, create: false);
        Assert.Equal(
            RecordedRun.Find(store, parent).Checkpoint("0:01:20").Time + 2e6,
            RecordedRun.Find(store, "last").Checkpoint("later").Time,
            5000.0
        );
    }

    [Fact]
    public async Task A_rerun_refuses_a_setting_that_can_no_longer_take_effect_unless_it_starts_afresh()
    {
        var parent = await scratch.Record(StorePath, "list-deck");
        var deck = $"reader.deck={scratch.Write("other.txt", "ANOTHER CARD")}";

        await Boss("rerun", parent, "--from", "2", "--set", deck).Fail(2, "reader.deck", "--from start");
        await Boss("rerun", parent, "--from", "start-CARDTAP").Fail(2, "did you mean 'start-CARDTAPE'");
        await Boss("rerun", parent, "--from", "start", "--set", deck, "--out", scratch["other"]).Succeed();

        Assert.Equal(["ANOTHER CARD"], scratch.Lines("other/printer.txt"));
    }

    [Theory]
    [InlineData("octal", " 00000014")]
    [InlineData("alpha", " DUMP")]
    [InlineData("decimal", " 123456")]
    [InlineData("instruction", " 00 12 10 0005")]
    [InlineData("both", " 00520005  00 12 10 0005")]
    public async Task A_dump_shows_the_machine_at_an_instant_in_each_format_with_symbols(string format, string expected)
    {
        scratch.Write(
            "count.utm",
            """
            FIRST   + 12
                    + 'DUMP'
                    + :123456
                    LA   8,5
                    USE  3
            START   LA   8,(77)
            SPIN    J    SPIN
                    END  START
            """
        );
        await scratch
            .Run(
                scratch.Write(
                    "count.conf",
                    $"programs = [count.utm]\noperator = \"\"\"{Bench.Call("COUNT")}wait 20s\"\"\""
                ),
                "--store",
                StorePath
            )
            .Succeed();

        var dump = (await Boss("dump", "last", "--at", "15.5s", "--format", format, "--core", "COUNT").Succeed()).Out;

        Assert.Contains("at 0:00:15.500", dump);
        Assert.Matches(@"CC +[0-7]{5} COUNT:SPIN .*count\.utm:7: SPIN +J +SPIN", dump);
        Assert.Contains("AR8  00000115", dump);
        Assert.Contains(expected, dump.Split('\n').Single(line => line.Contains("FIRST=")));
        await Boss("dump", "last", "--at", "1h").Fail(2, "covers 0:00:00.000 to");
    }

    [Fact]
    public void Every_kind_of_entry_survives_the_serializer()
    {
        var serializer = new RecordSerializer((ExtendedActorSystem)Bench.Actors);
        IMessage[] entries =
        [
            new RunEvent { Ended = new() { Outcome = "done" } },
            StoredChunk.Of(new(new byte[] { 1, 2, 3 })),
            new RunState { Boss = ByteString.CopyFrom(7) },
        ];

        Assert.All(entries, entry =>
            Assert.Equal(entry, serializer.FromBinary(serializer.ToBinary(entry), serializer.Manifest(entry)))
        );
    }

    private Task<CommandResult> Boss(params string[] arguments) => Scratch.Boss([.. arguments, "--store", StorePath]);

    private async Task<List<ArchiveEntry>> Entries()
    {
        await scratch.Record(scratch["first.db"], "list-deck");
        using var store = Store.Open(scratch["first.db"], create: false);
        return [.. RunArchive.EntriesOf(RecordedRun.Find(store, "last")).Select(entry => entry.Clone())];
    }

    private async Task ImportAltered(Action<ArchiveEntry> alter)
    {
        var entries = await Entries();
        entries.ForEach(alter);
        using (var file = File.Create(scratch["altered.bossrun"]))
            RunArchive.Write(file, entries);
        await Boss("import", scratch["altered.bossrun"]).Succeed();
    }
}
