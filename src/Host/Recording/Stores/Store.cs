using System.Data;
using System.Data.Common;
using BossActors.Host.Common;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>
/// A database of runs, in the tables of Akka.Persistence.Sql. Runs are written by their persistent actors. They are
/// read here with plain SQL, because a reader needs single chunks by name, and should not have to start an actor system
/// for them.
/// </summary>
internal abstract class Store(string name, Func<DbConnection> newConnection) : IRunHolder, IDisposable
{
    private const string Prefix = "run-",
        FormatTable = "boss_store";
    private readonly Lazy<DbConnection> connection = new(newConnection);
    private readonly Lock gate = new();
    private int depth;
    private bool isDisposed;
    private bool awaitsDemand;

    /// <summary>What to call the store: its file, or its connection string without the password.</summary>
    public string Name => name;

    public abstract string ConnectionString { get; }

    /// <summary>The name that Akka.Persistence.Sql has for this kind of database.</summary>
    public abstract string Provider { get; }

    protected DbConnection Connection => connection.Value;

    /// <summary>A query for the names of the tables that would be in a store's way.</summary>
    protected abstract string TablesQuery { get; }

    /// <summary>If not, a connection is taken from the pool for each piece of work, so that none lies idle.</summary>
    protected abstract bool StaysConnected { get; }

    /// <param name="address">A SQLite file, or a PostgreSQL connection string or URL.</param>
    /// <param name="create">Whether to make the store if there is none.</param>
    public static Store Open(string address, bool create)
    {
        var store = Locate(address);
        try
        {
            store.Connect(create);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>A store that is not touched until <see cref="Connect"/>.</summary>
    public static Store Locate(string address) =>
        PostgresAddress.Recognizes(address) ? PostgresStore.At(address) : SqliteStore.At(address);

    /// <summary>
    /// A store that is not touched until it is read, and not made until a run is written. A command that is given an
    /// exported run may never do either.
    /// </summary>
    public static Store OnDemand(string address)
    {
        var store = Locate(address);
        store.awaitsDemand = true;
        return store;
    }

    public static string PersistenceId(string run) => Prefix + run;

    /// <summary>Loads the database's driver, which takes a while. The store is not touched.</summary>
    public void LoadDriver() => _ = Connection;

    public virtual void Connect(bool create) => Guarded(() => Prepare(create));

    /// <summary>Connects a store that was opened <see cref="OnDemand"/>, if nothing has yet.</summary>
    public void ConnectIfNeeded(bool create)
    {
        lock (gate)
        {
            if (!awaitsDemand)
                return;
            awaitsDemand = false;
            try
            {
                Connect(create);
            }
            catch
            {
                awaitsDemand = true;
                throw;
            }
        }
    }

    /// <summary>As <see cref="RunIds"/>, but with none if there is no store at the address.</summary>
    public List<string> RunIdsIfAny()
    {
        try
        {
            return RunIds();
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>The runs, in the order in which they came into the store.</summary>
    public List<string> RunIds() =>
        Query(
            $"SELECT persistence_id FROM journal WHERE manifest = '{RecordSerializer.Event}' "
                + $"AND persistence_id LIKE '{Prefix}%' GROUP BY persistence_id ORDER BY MIN(ordering)",
            row => row.GetString(0)[Prefix.Length..]
        );

    /// <summary>
    /// The ids that anything is kept under, also of runs that were cut off while their inputs went in.
    /// </summary>
    public List<string> AllIds() =>
        Query(
            $"SELECT persistence_id FROM journal WHERE persistence_id LIKE '{Prefix}%' "
                + $"UNION SELECT persistence_id FROM snapshot WHERE persistence_id LIKE '{Prefix}%' ORDER BY 1",
            row => row.GetString(0)[Prefix.Length..]
        );

    /// <summary>The number of a run's oldest entry, which is never given out again, or null if it has none.</summary>
    public long? FirstEntry(string run) =>
        Query<long?>(
                "SELECT ordering FROM journal WHERE persistence_id = @p0 ORDER BY sequence_number LIMIT 1",
                row => row.GetInt64(0),
                PersistenceId(run)
            )
            .FirstOrDefault();

    /// <summary>The sequence number of a persistent actor's last entry, or 0 if it has none.</summary>
    public long LastSequence(string persistenceId) =>
        Query(
            "SELECT COALESCE(MAX(sequence_number), 0) FROM journal WHERE persistence_id = @p0",
            row => row.GetInt64(0),
            persistenceId
        )[0];

    public List<StoredEvent> Events(string run) =>
        Query(
            "SELECT j.sequence_number, j.message, s.sequence_number FROM journal j LEFT JOIN snapshot s "
                + "ON s.persistence_id = j.persistence_id AND s.sequence_number = j.sequence_number "
                + $"WHERE j.persistence_id = @p0 AND j.manifest = '{RecordSerializer.Event}' ORDER BY j.sequence_number",
            row => new StoredEvent(row.GetInt64(0), RunEvent.Parser.ParseFrom(Blob(row, 1)), !row.IsDBNull(2)),
            PersistenceId(run)
        );

    public byte[]? Snapshot(string run, long sequence) =>
        Query(
                "SELECT snapshot FROM snapshot WHERE persistence_id = @p0 AND sequence_number = @p1",
                row => Blob(row, 0),
                PersistenceId(run),
                sequence
            )
            .FirstOrDefault();

    public List<ByteString> ChunkNames(string run) =>
        Query(
            $"SELECT manifest FROM journal WHERE persistence_id = @p0 AND manifest <> '{RecordSerializer.Event}' ORDER BY sequence_number",
            row => RecordSerializer.ChunkNameIn(row.GetString(0)),
            PersistenceId(run)
        );

    public StoredChunk? Chunk(string run, ByteString chunk) =>
        Query(
                "SELECT message FROM journal WHERE persistence_id = @p0 AND manifest = @p1",
                row => StoredChunk.Parser.ParseFrom(Blob(row, 0)),
                PersistenceId(run),
                RecordSerializer.ManifestOf(chunk)
            )
            .FirstOrDefault();

    /// <summary>The bytes that a run takes, without the database's own overhead.</summary>
    public long Size(string run) =>
        Query(
            "SELECT (SELECT COALESCE(SUM(LENGTH(message)), 0) FROM journal WHERE persistence_id = @p0) + (SELECT COALESCE(SUM(LENGTH(snapshot)), 0) FROM snapshot WHERE persistence_id = @p0)",
            row => row.GetInt64(0),
            PersistenceId(run)
        )[0];

    public void Delete(string run) =>
        Guarded(() =>
        {
            using (var transaction = Connection.BeginTransaction())
            {
                Execute(
                    "DELETE FROM journal WHERE persistence_id = @p0; DELETE FROM snapshot WHERE persistence_id = @p0",
                    PersistenceId(run)
                );
                transaction.Commit();
            }

            GiveSpaceBack();
        });

    /// <summary>
    /// Makes this process the only writer of a run, or returns null if it has one. The claim ends with the process at
    /// the latest.
    /// </summary>
    public abstract IClaim? TryClaim(string run);

    /// <summary>Whether a run has a writer. Asking writes nothing, and keeps no writer out.</summary>
    public abstract bool IsClaimed(string run);

    /// <summary>Whether an error is one of those by which a database or the way to it fails.</summary>
    public static bool IsFailure(Exception error) =>
        error
            is DbException
                or InvalidOperationException
                or TimeoutException
                or NotSupportedException
                or System.Net.Sockets.SocketException
                or System.Security.Cryptography.CryptographicException;

    /// <summary>Puts a failure of the database into plain words.</summary>
    public StoreException Explain(Exception error)
    {
        var causes = new List<Exception>();
        for (var cause = error; cause is not null; cause = cause.InnerException)
            causes.Add(cause);
        var meaning = causes.Select(Describe).OfType<string>().FirstOrDefault()
            ?? $"the store failed: {causes[^1].Message}";
        return new($"{name}: {Secrets.Hide(meaning)}") { IsDamage = causes.Exists(IsDamage) };
    }

    public Exception Damaged(string what) => new StoreException($"{name}: {DescribeDamage(what)}") { IsDamage = true };

    public void Dispose()
    {
        isDisposed = true;
        if (connection.IsValueCreated)
            Connection.Dispose();
    }

    /// <summary>What one of this database's own errors means, or null if it is not one.</summary>
    protected abstract string? Describe(Exception error);

    protected virtual bool IsDamage(Exception error) => false;

    protected virtual string DescribeDamage(string what) => $"the store is damaged: {what}";

    /// <summary>
    /// Runs <paramref name="createTables"/> in a transaction that keeps out any other process that is making the store.
    /// </summary>
    protected abstract void Create(Action<ColumnTypes> createTables);

    protected abstract void GiveSpaceBack();

    protected void Execute(string sql, params object[] values) => Query(sql, _ => 0, values);

    protected List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object[] values)
    {
        List<T> rows = [];
        Guarded(() =>
        {
            using var command = Connection.CreateCommand();
            command.CommandText = sql;
            foreach (var (i, value) in values.Index())
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{i}";
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            using var reader = command.ExecuteReader();
            do
            {
                while (reader.Read())
                    rows.Add(read(reader));
            } while (reader.NextResult());
        });
        return rows;
    }

    private static byte[] Blob(DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    private void Prepare(bool create)
    {
        if (Tables().Count == 0 && create)
            Create(CreateTables);
        if (Tables() is var tables && !tables.Contains(FormatTable))
            throw new InputException(
                new Place(name),
                tables.Count == 0
                    ? "no run has been recorded here"
                    : "this database is not a store of runs: it holds other tables"
            );

        var format = Query($"SELECT format FROM {FormatTable}", row => row.GetInt32(0)) is [var only]
            ? only
            : throw Damaged("it does not say which format it has");
        if (format > Versions.Format)
            throw new StoreException(
                $"{name}: the store is from a newer release (format {format}, and this one reads up to {Versions.Format}), so it is left untouched; upgrade boss, or choose another --store"
            );
    }

    private List<string> Tables() => Query(TablesQuery, row => row.GetString(0));

    private void CreateTables(ColumnTypes types)
    {
        if (Tables().Count > 0)
            return;
        Execute(
            $"""
            CREATE TABLE {FormatTable} (format INTEGER NOT NULL);
            INSERT INTO {FormatTable} VALUES ({Versions.Format});
            CREATE TABLE journal (
                ordering {types.Serial}, deleted BOOLEAN NOT NULL, persistence_id VARCHAR(255) NOT NULL,
                sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, tags TEXT, identifier INTEGER,
                manifest VARCHAR(500), writer_uuid VARCHAR(128), message {types.Blob} NOT NULL,
                UNIQUE (persistence_id, sequence_number));
            CREATE INDEX journal_by_manifest ON journal (persistence_id, manifest, sequence_number);
            CREATE TABLE journal_metadata (
                persistence_id VARCHAR(255) NOT NULL, sequence_number BIGINT NOT NULL,
                PRIMARY KEY (persistence_id, sequence_number));
            CREATE TABLE tags (
                ordering_id BIGINT NOT NULL, tag VARCHAR(64) NOT NULL, sequence_nr BIGINT NOT NULL,
                persistence_id VARCHAR(255) NOT NULL, PRIMARY KEY (ordering_id, tag));
            CREATE TABLE snapshot (
                persistence_id VARCHAR(255) NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
                manifest VARCHAR(500), serializer_id INTEGER, snapshot {types.Blob},
                PRIMARY KEY (persistence_id, sequence_number))
            """
        );
    }

    // A device can ask for a chunk from its own thread, and a connection serves one at a time.
    private void Guarded(Action action)
    {
        ConnectIfNeeded(create: false);
        try
        {
            lock (gate)
                Connected(action);
        }
        catch (Exception error)
            when (error is InvalidProtocolBufferException or InvalidCastException or FormatException)
        {
            throw Damaged("an entry cannot be read");
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Explain(error);
        }
    }

    private void Connected(Action action)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        depth++;
        try
        {
            if (depth == 1 && Connection.State != ConnectionState.Open)
                Connection.Open();
            action();
        }
        finally
        {
            if (--depth == 0 && !StaysConnected)
                Connection.Close();
        }
    }

    /// <summary>What a database calls the two kinds of column that have no standard name.</summary>
    protected sealed record ColumnTypes(string Serial, string Blob);
}
