using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BossActors.Tests;

/// <summary>What every kind of store must do.</summary>
public abstract class StoreTests : IDisposable
{
    private protected Scratch Here { get; } = new();

    protected string Address => field ??= NewStore();

    public void Dispose()
    {
        Here.Dispose();
        GC.SuppressFinalize(this);
    }

    [SkippableFact]
    public async Task A_run_replays_after_its_files_have_been_deleted()
    {
        foreach (var file in Directory.GetFiles(Repository.Example("list-deck", "")))
            Here.Write($"job/{Path.GetFileName(file)}", File.ReadAllText(file));
        await Here.Run(
                Here["job/scenario.conf"],
                "--store",
                Address,
                "--set",
                $"reader.deck={Here.Write("job/mine.txt", "ONE\nTWO\n")}"
            )
            .Succeed();
        Directory.Delete(Here["job"], recursive: true);

        var replay = await Boss("replay", "last", "--out", Here["again"]).Succeed();
        await Boss("replay", "last", "--recorded", "--out", Here["kept"]).Succeed();

        Assert.Matches("All [0-9]+ checkpoints of run .* match", replay.Out);
        Assert.Equal(["ONE", "TWO"], Here.Lines("again/printer.txt"));
        Recordings.AssertSameFiles(Here["out"], Here["again"]);
        Recordings.AssertSameFiles(Here["out"], Here["kept"]);
    }

    [SkippableFact]
    public async Task An_interrupted_run_says_how_to_resume_and_ends_as_if_undisturbed()
    {
        await Scratch.Boss("run", Repository.Example("list-deck"), "--no-record", "--out", Here["whole"]).Succeed();
        var stopped = await Interrupt("run", Repository.Example("list-deck"), "--out", Here["out"], "--store", Address);
        var id = Here.Summary().Run;

        Assert.Equal(130, stopped.ExitCode);
        Assert.Contains($"boss resume {id} --store ", stopped.Out);
        Assert.Matches($"{id} .* interrupted", (await Boss("runs").Succeed()).Out);
        Assert.Contains("has not ended", (await Boss("replay", id, "--out", Here["part"]).Succeed()).Out);

        for (var i = 0; i < 4; i++)
            Assert.Equal(130, (await Interrupt("resume", id, "--out", Here["out"], "--store", Address)).ExitCode);
        await Boss("resume", id, "--out", Here["out"]).Succeed();

        Recordings.AssertSameFiles(Here["whole"], Here["out"]);
        Assert.Contains("stopped", (await Boss("runs", id).Succeed()).Out);
        await Boss("replay", id, "--out", Here["again"]).Succeed();
        Assert.Contains("already ended", (await Boss("resume", id, "--out", Here["again"]).Succeed()).Out);
    }

    [SkippableFact]
    public async Task A_checkpoint_that_lost_its_snapshot_is_taken_again()
    {
        var id = await Here.Record(Address, "list-deck");
        Sql(
            "DELETE FROM journal WHERE sequence_number > (SELECT MAX(sequence_number) FROM snapshot); DELETE FROM snapshot WHERE sequence_number = (SELECT MAX(sequence_number) FROM snapshot)"
        );

        await Boss("resume", id, "--out", Here["again"]).Succeed();

        Recordings.AssertSameFiles(Here["out"], Here["again"]);
        await Boss("replay", id, "--out", Here["again"]).Succeed();
    }

    [SkippableFact]
    public async Task A_rerun_is_a_new_run_that_leaves_its_parent_alone_and_outlives_it()
    {
        var parent = await Here.Record(Address, "list-deck");
        await Boss("export", parent, "--out", Here["before.bossrun"]).Succeed();

        await Boss(
                "rerun",
                parent,
                "--from",
                "start-CARDTAPE",
                "--set",
                "printer.lines-per-minute=350",
                "--out",
                Here["slow"]
            )
            .Succeed();
        await Boss("export", parent, "--out", Here["after.bossrun"]).Succeed();

        Assert.Equal(File.ReadAllBytes(Here["before.bossrun"]), File.ReadAllBytes(Here["after.bossrun"]));
        Assert.Equal(Here.Lines("out/printer.txt"), Here.Lines("slow/printer.txt"));
        Assert.Equal(350, Here.Summary("slow").Devices["printer"].PerMinute, 1.0);
        Assert.Matches($"{Here.Summary("slow").Run} .* {parent} at [0-9]+", (await Boss("runs").Succeed()).Out);

        await Boss("runs", "--delete", parent).Succeed();
        await Boss("replay", parent).Fail(2, $"there is no run '{parent}'");
        await Boss("replay", "last", "--out", Here["again"]).Succeed();
        Recordings.AssertSameFiles(Here["slow"], Here["again"]);
    }

    [SkippableFact]
    public async Task A_run_goes_to_a_file_store_and_back_unchanged()
    {
        var id = await Here.Record(Address, "list-deck");
        await Boss("export", id, "--out", Here["first.bossrun"]).Succeed();
        await Boss("runs", "--delete", id).Succeed();

        await Scratch.Boss("import", Here["first.bossrun"], "--store", Here["other.db"]).Succeed();
        await Scratch.Boss("export", id, "--out", Here["second.bossrun"], "--store", Here["other.db"]).Succeed();
        await Boss("import", Here["second.bossrun"]).Succeed();
        await Boss("import", Here["second.bossrun"]).Succeed();
        await Boss("replay", id, "--out", Here["again"]).Succeed();

        Assert.Equal(File.ReadAllBytes(Here["first.bossrun"]), File.ReadAllBytes(Here["second.bossrun"]));
        Recordings.AssertSameFiles(Here["out"], Here["again"]);
    }

    [SkippableFact]
    public async Task Runs_at_the_same_time_share_a_new_store()
    {
        string[] folders = ["a", "b", "c"];
        var address = Address;
        var runs = folders
            .Select(folder =>
                Here.Start(
                    "run",
                    Repository.Example("list-deck"),
                    "--store",
                    address,
                    "--out",
                    folder,
                    "--set",
                    "checkpoint-interval=1s",
                    "--quiet"
                )
            )
            .ToList();
        foreach (var run in runs)
        {
            Assert.Equal("", await run.StandardError.ReadToEndAsync());
            await run.WaitForExitAsync();
            Assert.Equal(0, run.ExitCode);
            run.Dispose();
        }

        foreach (var folder in folders)
            await Boss("replay", Here.Summary(folder).Run, "--out", Here["again"]).Succeed();
    }

    [SkippableFact]
    public async Task A_run_that_is_going_on_cannot_be_resumed_or_deleted()
    {
        await Interrupt("run", Repository.Example("list-deck"), "--out", Here["out"], "--store", Address);
        using var other = Store.Open(Address, create: false);
        using var claim = other.TryClaim(Here.Summary().Run);

        Assert.Contains("running", (await Boss("runs").Succeed()).Out);
        await Boss("resume", "last", "--out", Here["out"]).Fail(2, "going on in another process");
        await Boss("runs", "--delete", "last").Fail(2, "going on in another process");
    }

    [SkippableFact]
    public async Task A_store_from_a_newer_release_is_refused()
    {
        await Here.Record(Address, "list-deck");
        Sql("UPDATE boss_store SET format = format + 1");
        var before = Fingerprint();

        await Here.Run(Repository.Example("list-deck"), "--store", Address).Fail(3, "newer release");
        await Boss("runs", "--delete", "last").Fail(3, "newer release");

        Assert.Equal(before, Fingerprint());
    }

    [SkippableFact]
    public async Task Another_program_s_database_is_not_a_store()
    {
        Sql("CREATE TABLE journal (entry TEXT)");
        var before = Fingerprint();

        await Here.Run(Repository.Example("list-deck"), "--store", Address).Fail(2, "not a store of runs");

        Assert.Equal(before, Fingerprint());
    }

    [SkippableFact]
    public async Task An_altered_chunk_or_snapshot_is_noticed()
    {
        await Here.Record(Address, "list-deck");
        Sql("UPDATE snapshot SET snapshot = (SELECT snapshot FROM snapshot ORDER BY sequence_number LIMIT 1)");
        await Boss("dump", "last", "--at", "20s").Fail(3, "damaged", "checkpoint");

        Sql(
            "UPDATE journal SET message = (SELECT message FROM journal ORDER BY ordering LIMIT 1) WHERE manifest <> 'event'"
        );
        await Boss("replay", "last", "--out", Here["again"]).Fail(3, "damaged", "altered");
    }

    [SkippableTheory]
    [InlineData("DELETE FROM journal WHERE persistence_id = 'run-ID' AND manifest = 'event'", "incomplete")]
    [InlineData(
        "DELETE FROM journal WHERE ordering = (SELECT MIN(ordering) FROM journal WHERE manifest = 'event')",
        "damaged"
    )]
    [InlineData("UPDATE journal SET message = substr(message, 1, 3) WHERE persistence_id = 'run-ID'", "damaged")]
    public async Task A_bad_run_hides_no_other_and_can_be_deleted(string harm, string standing)
    {
        var bad = await Here.Record(Address, "hello");
        var good = await Here.Record(Address, "hello");
        Sql(harm.Replace("ID", bad));

        var listed = await Boss("runs").Succeed();

        Assert.Matches($"{good} .* hello +done", listed.Out);
        Assert.Matches($"{bad} .* {standing}", listed.Out);
        Assert.Contains($"boss runs --delete {bad}", listed.Error);
        await Boss("runs", "no-such-run").Fail(2, "there is no run");
        await Boss("runs", "--delete", bad[..7], good).Succeed();
        Assert.Equal(0L, Sql("SELECT (SELECT COUNT(*) FROM journal) + (SELECT COUNT(*) FROM snapshot)"));
    }

    protected abstract string NewStore();

    protected abstract DbConnection Connect();

    /// <summary>Something that changes if the store does.</summary>
    protected abstract string Fingerprint();

    protected object Sql(string text)
    {
        using var connection = Connect();
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = text;
        return command.ExecuteScalar();
    }

    private protected Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", Address]);

    /// <summary>Runs a command with Ctrl-C already pressed, so that it stops at its first chance.</summary>
    private static Task<CommandResult> Interrupt(params string[] arguments) =>
        Scratch.Boss(arguments, new CancellationToken(canceled: true));
}

public sealed class SqliteStoreTests : StoreTests
{
    protected override string NewStore() => Here["the \"runs\"; 1.db"];

    protected override DbConnection Connect() =>
        new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = Address, Pooling = false }.ToString());

    protected override string Fingerprint() => Convert.ToBase64String(File.ReadAllBytes(Address));
}

public sealed class PostgresStoreTests(Postgres server) : StoreTests, IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task A_database_that_goes_away_ends_the_run_and_it_resumes_when_it_is_back()
    {
        var earlier = await Here.Record(Address, "night-shift");

        // With a pace, however fast, a run shows its lines as it goes.
        string[] flags = ["--store", Address, "--out", Here["cut"], "--speed", "1000"];
        var running = Runs.Boss(["run", Repository.Example("night-shift"), .. flags], [("EOJ PRIMES", server.Crash)]);
        try
        {
            var result = await running.Fail(3, "the database");
            Assert.DoesNotContain(Postgres.Password, result.Out + result.Error);
            await Boss("runs").Fail(3, "cannot be reached");
        }
        finally
        {
            server.Start();
        }

        await Boss("resume", "last", "--out", Here["cut"]).Succeed();
        Recordings.AssertSameFiles(Here["out"], Here["cut"]);
        await Boss("replay", earlier, "--out", Here["again"]).Succeed();
    }

    [SkippableFact]
    public async Task The_password_is_in_no_message_file_or_recording()
    {
        var settings = new NpgsqlConnectionStringBuilder(Address);
        var url = $"postgresql://boss:{Postgres.Password}@127.0.0.1:{settings.Port}/{settings.Database}";
        var results = new[]
        {
            await Scratch.Boss(
                ["run", Repository.Example("list-deck"), "--store", url, "--out", Here["out"]],
                new CancellationToken(canceled: true)
            ),
            await Boss("export", "last", "--out", Here["run.bossrun"]).Succeed(),
            await Boss("import", Here["run.bossrun"]).Succeed(),
            await Scratch.Boss("runs", "--store", Address + "X").Fail(3, "refused"),
            await Scratch.Boss("runs", "--store", Address + ";Colour=red").Fail(2, "connection string"),
            await Scratch.Boss("tape", Address).Fail(2, "not understood"),
        };

        using var store = Store.Open(Address, create: false);
        var recorded = RunArchive
            .EntriesOf(RecordedRun.Find(store, "last"))
            .Select(entry =>
                entry.Chunk?.Unpack().Bytes.ToArray() ?? Google.Protobuf.MessageExtensions.ToByteArray(entry)
            );
        var written = Directory.GetFiles(Here.Folder, "*", SearchOption.AllDirectories).Select(File.ReadAllBytes);
        Assert.Contains("boss resume", results[0].Out);
        Assert.All(
            results
                .Select(result => result.Out + result.Error)
                .Concat(recorded.Concat(written).Select(System.Text.Encoding.Latin1.GetString)),
            text => Assert.DoesNotContain(Postgres.Password, text)
        );
    }

    protected override string NewStore() => server.NewDatabase();

    protected override DbConnection Connect() =>
        new NpgsqlConnection(Address + ";Pooling=false;GSS Encryption Mode=Disable");

    protected override string Fingerprint() =>
        $"{Sql("SELECT string_agg(tablename, ' ' ORDER BY tablename) FROM pg_tables WHERE schemaname = 'public'")} {Sql("SELECT md5(string_agg(journal::text, '' ORDER BY journal::text)) FROM journal")}";
}
