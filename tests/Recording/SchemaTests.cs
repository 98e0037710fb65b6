using System.Data.Common;
using System.Text.RegularExpressions;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BossActors.Tests;

/// <summary>
/// A store's tables are written by hand. Here Akka.Persistence.Sql makes its own, and the two are compared.
/// </summary>
public sealed class SchemaTests(Postgres server) : IClassFixture<Postgres>, IDisposable
{
    // All of SQLite's integers have 64 bits, whatever they are called.
    private const string SqliteColumns = """
        SELECT t.name || '.' || c.name || ' ' || REPLACE(c.type, 'BIGINT', 'INTEGER')
            || IIF(c."notnull" OR c.pk, ' not null', '')
        FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'
        """;

    private const string SqliteKeys = """
        SELECT t.name || ' unique ' || (SELECT group_concat(name, ',') FROM pragma_index_info(i.name))
        FROM sqlite_master t, pragma_index_list(t.name) i WHERE t.type = 'table' AND i."unique"
        UNION SELECT name || ' counts up' FROM sqlite_master WHERE sql LIKE '%AUTOINCREMENT%'
        """;

    private const string PostgresColumns = """
        SELECT table_name || '.' || column_name || ' ' || data_type
            || COALESCE('(' || character_maximum_length || ')', '')
            || CASE is_nullable WHEN 'NO' THEN ' not null' ELSE '' END
        FROM information_schema.columns WHERE table_schema = 'public'
        """;

    private const string PostgresKeys = """
        SELECT tablename || ' unique ' || substring(indexdef FROM '\((.*)\)') FROM pg_indexes
        WHERE schemaname = 'public' AND indexdef LIKE 'CREATE UNIQUE%'
        UNION SELECT table_name || ' counts up' FROM information_schema.columns
        WHERE table_schema = 'public' AND (is_identity = 'YES' OR column_default LIKE 'nextval%')
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public Task On_SQLite_a_store_has_the_library_s_tables() =>
        Compare(
            scratch["ours.db"],
            scratch["theirs.db"],
            text => new SqliteConnection(text),
            $"{SqliteColumns} UNION {SqliteKeys}"
        );

    [SkippableFact]
    public Task On_PostgreSQL_a_store_has_the_library_s_tables() =>
        Compare(
            server.NewDatabase(),
            server.NewDatabase(),
            text => new NpgsqlConnection(text),
            $"{PostgresColumns} UNION {PostgresKeys}"
        );

    private static async Task Compare(string ours, string theirs, Func<string, DbConnection> connect, string query)
    {
        using var byHand = Store.Open(ours, create: true);
        using var byLibrary = Store.Locate(theirs);
        await LetTheLibraryMakeTables(byLibrary);

        var expected = Describe(connect(byLibrary.ConnectionString), query);
        var actual = Describe(connect(byHand.ConnectionString), query);

        // The library uses this column only if it is set to keep tags there, and otherwise leaves it null.
        actual.Remove("journal.tags text");
        Assert.Contains("journal.message bytes not null", expected);
        Assert.Equal(expected, actual);
    }

    /// <summary>
    /// Puts one fact in words that do not depend on the spelling of a type or the order within a key.
    /// </summary>
    private static string Plain(string fact)
    {
        if (fact.Split(" unique ") is [var table, var key])
        {
            var columns = key.Split(',', StringSplitOptions.TrimEntries).Order(StringComparer.Ordinal);
            return $"{table} unique {string.Join(' ', columns)}";
        }

        fact = Regex.Replace(fact.ToLowerInvariant(), @" (n?varchar|character varying)\(\d+\)", " text");
        fact = Regex.Replace(fact, " (blob|varbinary|bytea)", " bytes");
        return Regex.Replace(fact, @" bit\b", " boolean");
    }

    private static async Task LetTheLibraryMakeTables(Store store)
    {
        var own = ConfigurationFactory.ParseString(
            """
            akka.persistence.journal.sql { auto-initialize = true, delete-compatibility-mode = true }
            akka.persistence.snapshot-store.sql.auto-initialize = true
            """
        );
        var system = ActorSystem.Create("schema", own.WithFallback(StoreActors.Configuration(store)));
        try
        {
            // Each answers only once it has made its tables.
            var persistence = Persistence.Instance.Apply(system);
            await persistence
                .JournalFor("")
                .Ask<RecoverySuccess>(asker => new ReplayMessages(0, 0, 0, "none", asker), null, default);
            await persistence
                .SnapshotStoreFor("")
                .Ask<LoadSnapshotResult>(new LoadSnapshot("none", SnapshotSelectionCriteria.Latest, 0));
        }
        finally
        {
            await system.Terminate();
        }
    }

    private static List<string> Describe(DbConnection connection, string query)
    {
        using var closing = connection;
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = query;
        using var rows = command.ExecuteReader();
        List<string> facts = [];
        while (rows.Read())
            facts.Add(Plain(rows.GetString(0)));
        facts.RemoveAll(fact => fact.StartsWith("boss_store", StringComparison.Ordinal));
        return [.. facts.Order(StringComparer.Ordinal)];
    }
}
