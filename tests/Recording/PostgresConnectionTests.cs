using Npgsql;

namespace BossActors.Tests;

/// <summary>The ways to name a PostgreSQL store, and what can happen to the connections on the way to it.</summary>
public sealed class PostgresConnectionTests(Postgres server) : IClassFixture<Postgres>, IDisposable
{
    private const string Run = "0123abcd";
    private readonly Scratch scratch = new();

    private string Address => field ??= server.NewDatabase();

    private string Database => new NpgsqlConnectionStringBuilder(Address).Database;

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task What_psql_takes_names_the_same_store()
    {
        var id = await scratch.Record(Address, "hello");
        Sql("CREATE ROLE plus SUPERUSER LOGIN PASSWORD 'a+b c''d'");
        var login = $"boss:{Postgres.Password}";
        var url = $"postgresql://{login}@127.0.0.1:{server.Port}/{Database}";
        string[] addresses =
        [
            $"{url}?connect_timeout=10&application_name=x&keepalives=1&keepalives_idle=30&client_encoding=UTF8",
            $"{url}?sslmode=prefer&channel_binding=prefer&gssencmode=prefer",
            $"{url}?sslmode=disable&sslrootcert={scratch["none.pem"]}",
            $"{url}?target_session_attrs=any",
            $"{url}?target_session_attrs=read-write",
            $"{url}?options=-c%20search_path%3Dpublic",
            $"postgres://127.0.0.1:{server.Port}?dbname={Database}&user=plus&password=a+b%20c'd",
            $"postgresql://{login}@{Uri.EscapeDataString(server.SocketFolder)}:{server.Port}/{Database}",
            $"postgresql://{login}@/{Database}?host={server.SocketFolder}&port={server.Port}"
                + "&target_session_attrs=primary",
            $"postgresql://{login}@127.0.0.1:{Tools.FreePort()},127.0.0.1:{server.Port}/{Database}",
            $"host=127.0.0.1 port = {server.Port} dbname='{Database}' user=plus password='a+b c\\'d'",
            $"user=plus password=a+b\\ c'd hostaddr=127.0.0.1 port={server.Port} dbname={Database}",
        ];

        foreach (var address in addresses)
        {
            Tools.Run(Postgres.Program("psql"), "-w", "-c", "SELECT * FROM boss_store", address);
            Assert.Contains(id, (await Scratch.Boss("runs", "--store", address).Succeed()).Out);
        }
    }

    [Fact]
    public void What_an_address_leaves_out_comes_from_its_service_and_then_the_environment()
    {
        var environment = new Dictionary<string, string>
        {
            ["PGSERVICEFILE"] = scratch.Write(
                "services",
                "[other]\nport=1\n[night]\n# The shift's own\nport=6000\ndbname=shift\n"
            ),
            ["PGHOST"] = "::1",
            ["PGPORT"] = "7000",
        };
        string Shown(string address) => PostgresAddress.Read(address, environment.GetValueOrDefault).Shown;

        Assert.Equal("Host=::1;Port=7000;Database=b", Shown("postgresql:///b"));
        Assert.Equal("Host=::1;Port=6000;Database=shift", Shown("service=night"));
        Assert.Equal("Host=::2;Port=6000;Database=b", Shown("postgresql://[::2]/b?service=night"));
        Assert.Contains("'colour'", Assert.Throws<InputException>(() => Shown("postgresql:///b?colour=red")).Message);
    }

    [SkippableFact]
    public async Task A_claim_and_a_store_outlast_the_server_s_idle_timeouts()
    {
        var id = await scratch.Record(Address, "hello");
        Sql($"ALTER DATABASE {Database} SET idle_session_timeout = '2s'");
        Sql($"ALTER DATABASE {Database} SET idle_in_transaction_session_timeout = '2s'");
        using var store = Store.Open(Address, create: false);
        await using var journal = new Journal(store, id);
        await Write(journal, 1);

        // Once the server has dropped this connection, the store's have been left alone for as long.
        using var idle = new NpgsqlConnection($"{Address};Application Name=idle;GSS Encryption Mode=Disable");
        idle.Open();
        await Tools.Until(() => Count("pg_stat_activity WHERE application_name = 'idle'") == 0);

        await Scratch.Boss("runs", "--delete", id, "--store", Address).Fail(2, "going on in another process");
        await Write(journal, 2);
    }

    [SkippableFact]
    public void A_writer_s_sessions_have_no_idle_timeout_and_keep_the_user_s_options()
    {
        Sql($"ALTER DATABASE {Database} SET idle_session_timeout = '1h'");
        using var store = Store.Locate($"{Address};Options=-c work_mem=77MB");
        using var writer = new NpgsqlConnection(store.ConnectionString);
        writer.Open();

        using var command = new NpgsqlCommand(
            "SELECT current_setting('idle_session_timeout') || ' ' || current_setting('work_mem')",
            writer
        );
        Assert.Equal("0 77MB", command.ExecuteScalar());
    }

    [SkippableFact]
    public async Task A_claim_whose_connection_is_cut_is_taken_again()
    {
        using var store = Store.Open(Address, create: true);
        await using var journal = new Journal(store, Run);
        await Write(journal, 1);

        Sql("SELECT pg_terminate_backend(pid, 60000) FROM pg_locks WHERE locktype = 'advisory'");
        await Tools.Until(() => store.IsClaimed(Run));

        await Scratch.Boss("runs", "--delete", Run, "--store", Address).Fail(2, "going on in another process");
        await Write(journal, 2);
    }

    [SkippableFact]
    public async Task A_run_that_was_deleted_while_its_connection_was_cut_writes_no_more()
    {
        using var store = Store.Open(Address, create: true);
        await using var journal = new Journal(store, Run);
        await Write(journal, 1);

        Sql("DELETE FROM journal; SELECT pg_terminate_backend(pid, 60000) FROM pg_locks WHERE locktype = 'advisory'");

        Assert.Contains("was deleted", (await Assert.ThrowsAsync<StoreException>(() => Write(journal, 2))).Message);
        Assert.Equal(0, Count("journal"));
    }

    [SkippableFact]
    public async Task Behind_a_pooler_a_live_run_cannot_be_deleted_and_one_that_has_ended_can()
    {
        var pooled = await server.BehindPooler(Address);
        var id = await scratch.Record(pooled, "hello");
        using (var store = Store.Open(pooled, create: false))
        {
            using var claim = store.TryClaim(id);
            await Scratch.Boss("runs", "--delete", id, "--store", pooled).Fail(2, "going on in another process");
        }

        await Scratch.Boss("runs", "--delete", id, "--store", pooled).Succeed();
    }

    private static async Task Write(Journal journal, byte content)
    {
        await journal.Add([new Chunk(new[] { content })], null);
        await journal.Flush();
    }

    private long Count(string rows) => (long)Sql($"SELECT COUNT(*) FROM {rows}");

    private object Sql(string text)
    {
        const string Settings = "Pooling=false;GSS Encryption Mode=Disable;Options=-c idle_session_timeout=0";
        using var connection = new NpgsqlConnection($"{Address};{Settings}");
        connection.Open();
        using var command = new NpgsqlCommand(text, connection);
        return command.ExecuteScalar();
    }
}
