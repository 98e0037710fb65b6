using BossActors.Host.Common;
using Npgsql;

namespace BossActors.Host.Recording;

/// <summary>A store in a PostgreSQL database, in the first schema of its search path.</summary>
internal sealed class PostgresStore(string name, string connectionString)
    : Store(name, () => new NpgsqlConnection(connectionString))
{
    private readonly Lazy<string> forWriters = new(() => WithoutIdleTimeout(connectionString));

    public override string ConnectionString => forWriters.Value;

    public override string Provider => "PostgreSQL.15";

    protected override string TablesQuery =>
        "SELECT tablename FROM pg_tables WHERE schemaname = current_schema() "
        + "AND tablename IN ('boss_store', 'journal', 'journal_metadata', 'tags', 'snapshot')";

    protected override bool StaysConnected => false;

    public static PostgresStore At(string text)
    {
        var address = PostgresAddress.Read(text, Environment.GetEnvironmentVariable);
        var settings = address.Settings;

        // Npgsql looks for a Kerberos library unless told not to, and complains on the terminal where there is none.
        if (!address.Shown.Contains("GSS", StringComparison.Ordinal))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // A server, a pooler or a firewall may have dropped an idle connection, so only a young one is used again.
        settings.ConnectionLifetime = 1;

        // On a busy host, seconds can pass between taking a connection and its first command.
        if (settings.KeepAlive == 0)
            settings.KeepAlive = 1;

        // Nothing is left in a session, and behind a pooler it would be some other client's that was reset.
        settings.NoResetOnClose = true;
        try
        {
            return new(address.Shown, settings.ToString());
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"--store: the connection string cannot be used: {Secrets.Hide(error.Message)}");
        }
    }

    public override void Connect(bool create)
    {
        // What an earlier store left in the pool may be from before the server was restarted.
        NpgsqlConnection.ClearPool((NpgsqlConnection)Connection);
        base.Connect(create);
    }

    public override IClaim? TryClaim(string run) => PostgresClaim.TryTake(this, run);

    public override bool IsClaimed(string run) =>
        Query(PostgresClaim.IsHeldQuery, row => row.GetBoolean(0), PersistenceId(run))[0];

    protected override string? Describe(Exception error) =>
        error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => "the database's disk is full",
            PostgresException refusal when refusal.SqlState.StartsWith("57P", StringComparison.Ordinal) =>
                $"the database has gone away: {refusal.MessageText}",
            PostgresException refusal => $"the database refused: {refusal.MessageText}",
            NpgsqlException when error.Message.StartsWith("No password", StringComparison.Ordinal) =>
                "the database asks for a password; give it in PGPASSWORD or ~/.pgpass",
            NpgsqlException { InnerException: AggregateException { InnerException: { } first } } => Describe(first),
            NpgsqlException { InnerException: { } inner } =>
                $"the database cannot be reached: {error.Message.TrimEnd('.')}: {inner.Message}",
            NpgsqlException or System.Net.Sockets.SocketException => $"the database cannot be reached: {error.Message}",
            _ => null,
        };

    protected override void Create(Action<ColumnTypes> createTables)
    {
        using var transaction = Connection.BeginTransaction();
        Execute("SELECT pg_advisory_xact_lock(hashtextextended('boss_store', 0))");
        createTables(new("BIGSERIAL PRIMARY KEY", "BYTEA"));
        transaction.Commit();
    }

    protected override void GiveSpaceBack() => Execute("VACUUM journal, snapshot");

    /// <summary>
    /// Lifts the server's idle timeout for our sessions, since it may be shorter than the time between keepalives.
    /// A pooler or an older server refuses the option, so it is tried first.
    /// </summary>
    private static string WithoutIdleTimeout(string plain)
    {
        var settings = new NpgsqlConnectionStringBuilder(plain);
        var options = settings.Options ?? Environment.GetEnvironmentVariable("PGOPTIONS");
        settings.Options = $"{options} -c idle_session_timeout=0".TrimStart();
        try
        {
            using var trial = new NpgsqlConnection(settings.ToString());
            NpgsqlConnection.ClearPool(trial);
            trial.Open();
            return settings.ToString();
        }
        catch (Exception error) when (IsFailure(error) || error is IOException or ArgumentException)
        {
            // Any other cause is reported when the store itself connects.
            return plain;
        }
    }
}
