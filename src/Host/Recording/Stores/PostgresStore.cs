using System.Text.RegularExpressions;
using Npgsql;

namespace BossActors.Host;

/// <summary>A store in a PostgreSQL database, in the first schema of its search path.</summary>
internal sealed partial class PostgresStore(string name, string connectionString) : Store(name, new NpgsqlConnection(connectionString))
{
    public override string ConnectionString => connectionString;

    public override string Provider => "PostgreSQL.15";

    protected override string TablesQuery =>
        "SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename IN ('boss_store', 'journal', 'journal_metadata', 'tags', 'snapshot')";

    public static bool Recognizes(string address) => ConnectionText().IsMatch(address);

    public static PostgresStore At(string address)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = address.StartsWith("postgres", StringComparison.OrdinalIgnoreCase) ? FromUrl(new(address)) : new(address);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or InvalidCastException)
        {
            // The error may quote a piece of a password, so it is not passed on.
            throw new InputException("--store: the connection string cannot be read; write it as \"Host=…;Database=…;Username=…\" or postgresql://USER@HOST/DATABASE");
        }

        if (string.IsNullOrEmpty(settings.Host)) throw new InputException("--store: the connection string names no Host");
        var shown = new NpgsqlConnectionStringBuilder(settings.ToString()) { Password = null, SslPassword = null }.ToString();

        // Npgsql looks for a Kerberos library unless told not to, and complains on the terminal where there is none.
        if (!shown.Contains("GSS", StringComparison.Ordinal)) settings.GssEncryptionMode = GssEncryptionMode.Disable;
        return new(shown, settings.ToString());
    }

    public override IDisposable? TryClaim(string run) =>
        Query("SELECT pg_try_advisory_lock(hashtextextended(@p0, 0))", row => row.GetBoolean(0), PersistenceId(run))[0] ? new Claim(this, run) : null;

    protected override string? Describe(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => "the database's disk is full",
        PostgresException refusal when refusal.SqlState.StartsWith("57P", StringComparison.Ordinal) => $"the database has gone away: {refusal.MessageText}",
        PostgresException refusal => $"the database refused: {refusal.MessageText}",
        NpgsqlException => $"the database cannot be reached: {error.Message}",
        _ => null,
    };

    protected override void Create(Action<(string Serial, string Blob)> createTables)
    {
        using var transaction = Connection.BeginTransaction();
        Execute("SELECT pg_advisory_xact_lock(hashtextextended('boss_store', 0))");
        createTables(("BIGSERIAL PRIMARY KEY", "BYTEA"));
        transaction.Commit();
    }

    protected override void GiveSpaceBack() => Execute("VACUUM journal, snapshot");

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder { Host = url.IdnHost, Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort };
        if (url.AbsolutePath.Length > 1) settings.Database = Uri.UnescapeDataString(url.AbsolutePath[1..]);
        if (user[0].Length > 0) (settings.Username, settings.Password) = (user[0], user.ElementAtOrDefault(1));
        var query = System.Web.HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>()) settings[key == "user" ? "Username" : key] = key == "sslmode" ? query[key]?.Replace("-", "", StringComparison.Ordinal) : query[key];
        return settings;
    }

    [GeneratedRegex(@"^postgres(ql)?://|(^|[; ])\s*(host|server|database|password|pwd|username|user id)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex ConnectionText();

    private sealed class Claim(PostgresStore store, string run) : IDisposable
    {
        public void Dispose()
        {
            try
            {
                store.Execute("SELECT pg_advisory_unlock(hashtextextended(@p0, 0))", PersistenceId(run));
            }
            catch (StoreException)
            {
                // The lock went with the connection.
            }
        }
    }
}
