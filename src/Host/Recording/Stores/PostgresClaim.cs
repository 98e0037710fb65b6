using Npgsql;

namespace BossActors.Host.Recording;

/// <summary>
/// A claim as an advisory lock, in a transaction that stays open on a connection of its own. A pooler hands a session
/// from client to client, and a session's lock with it, but it leaves a transaction with its client.
/// </summary>
internal sealed class PostgresClaim : IClaim
{
    /// <summary>Whether any session has the lock whose name is <c>@p0</c>. Asking takes no lock.</summary>
    public const string IsHeldQuery = """
        SELECT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND granted AND objsubid = 1
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            AND (classid::bigint << 32 | objid::bigint) = hashtextextended(@p0, 0))
        """;

    /// <summary>
    /// The server is not to end the transaction for its age, but is to notice a client whose host has gone. Older
    /// servers lack some of these settings.
    /// </summary>
    private const string Begin = """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SELECT set_config(name, wanted, true) FROM pg_settings JOIN (VALUES
            ('idle_in_transaction_session_timeout', '0'), ('transaction_timeout', '0'), ('lock_timeout', '2s'),
            ('tcp_keepalives_idle', '60'), ('tcp_keepalives_interval', '10')) AS ours (name, wanted) USING (name)
        """;

    /// <summary>
    /// Unlike a SELECT, this leaves the transaction no snapshot, which would keep VACUUM from its work.
    /// </summary>
    private const string Heartbeat = "SHOW lock_timeout";

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();
    private readonly Store store;
    private readonly string run;
    private readonly NpgsqlConnection connection;
    private readonly Timer pulse;
    private int lapses;
    private bool isHeld,
        isOver;

    private PostgresClaim(Store store, string run)
    {
        this.store = store;
        this.run = run;
        var settings = new NpgsqlConnectionStringBuilder(store.ConnectionString) { Pooling = false, KeepAlive = 0 };
        connection = new(settings.ToString());
        pulse = new(_ => Beat());
    }

    /// <summary>Returns null if the run has a writer.</summary>
    public static PostgresClaim? TryTake(Store store, string run)
    {
        var claim = new PostgresClaim(store, run);
        try
        {
            claim.isHeld = claim.TakeLock("pg_try_advisory_xact_lock") is true;
            if (!claim.isHeld)
                return null;
            claim.pulse.Change(Pulse, Timeout.InfiniteTimeSpan);
            return claim;
        }
        catch (Exception error) when (Store.IsFailure(error))
        {
            throw store.Explain(error);
        }
        finally
        {
            if (!claim.isHeld)
                claim.Dispose();
        }
    }

    public int Confirm()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isOver, this);
            isHeld = isHeld && Succeeds(Heartbeat);
            if (!isHeld)
                TakeAgain();
            return lapses;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            // Closing frees the lock too, but only when the server gets round to it.
            if (isHeld)
                Succeeds("ROLLBACK");
            isHeld = false;
            isOver = true;
            pulse.Dispose();
            connection.Dispose();
        }
    }

    /// <summary>
    /// Keeps the connection from looking idle to whatever is between here and the server, and mends it.
    /// </summary>
    private void Beat()
    {
        lock (gate)
        {
            if (isOver)
                return;
            try
            {
                Confirm();
            }
            catch (StoreException)
            {
                // The server may be back before the run next has something to write. If not, that reports it.
            }

            pulse.Change(Pulse, Timeout.InfiniteTimeSpan);
        }
    }

    private void TakeAgain()
    {
        try
        {
            // This waits a little, since the session that was cut off may not have let go yet.
            connection.Close();
            TakeLock("pg_advisory_xact_lock");
            isHeld = true;
            lapses++;
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            throw new StoreException(
                $"{store.Name}: the connection to the database was cut, and another session now has run {run}"
            );
        }
        catch (Exception error) when (Store.IsFailure(error))
        {
            throw store.Explain(error);
        }
    }

    private object? TakeLock(string function)
    {
        connection.Open();
        Execute(Begin);
        using var command = new NpgsqlCommand($"SELECT {function}(hashtextextended(@p0, 0))", connection);
        command.Parameters.AddWithValue("p0", Store.PersistenceId(run));
        var answer = command.ExecuteScalar();
        Execute(Heartbeat);
        return answer;
    }

    private bool Succeeds(string sql)
    {
        try
        {
            Execute(sql);
            return true;
        }
        catch (Exception error) when (Store.IsFailure(error))
        {
            return false;
        }
    }

    private void Execute(string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
