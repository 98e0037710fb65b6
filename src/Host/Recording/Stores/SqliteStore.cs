using BossActors.Host.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BossActors.Host.Recording;

/// <summary>A store in a SQLite file. Several processes can share it.</summary>
internal sealed class SqliteStore(string path, string connectionString)
    : Store(path, () => new SqliteConnection(connectionString))
{
    /// <summary>How long to wait for another process's transaction.</summary>
    private const int PatienceSeconds = 10;

    private const int SmallestPage = 512;

    private const string Missing =
        "there is no such store: no run has been recorded here, so name the right one with --store";

    private const string Unwritable =
        "the store cannot be opened for writing: its file and its folder must be writable, with room on the disk; "
        + "--store names another";

    private readonly string realPath = RealPath.Of(path);
    private bool isReadOnly;

    /// <summary>When the file was last written, if it is being read without SQLite's locks.</summary>
    private DateTime? unlockedSince;

    public override string ConnectionString => connectionString;

    public override string Provider => "SQLite.MS";

    protected override string TablesQuery => "SELECT name FROM sqlite_master WHERE type = 'table'";

    protected override bool StaysConnected => true;

    private static ReadOnlySpan<byte> Signature => "SQLite format 3\0"u8;

    public static SqliteStore At(string path)
    {
        const string Key = "Data Source=";
        if (path.StartsWith(Key, StringComparison.OrdinalIgnoreCase))
            path = path[Key.Length..].Split(';')[0];
        if (path.Length == 0 || path.Contains('\0') || Directory.Exists(path))
            throw new InputException(
                new Place(path),
                "a store is a file, such as boss.db, or a PostgreSQL connection string"
            );

        // Without a pool the last connection really closes, which folds the write-ahead log into the file: copying that
        // file then copies every run.
        return new(path, ConnectionTo(RealPath.Of(path)));
    }

    public override void Connect(bool create)
    {
        if (!File.Exists(realPath) && !create)
            throw new InputException(new Place(Name), Missing);

        // SQLite would take a file of one byte for a new store, and fill out a last page with zeros.
        if (RealPath.Length(realPath) % SmallestPage != 0)
            throw NotWhole(Name);

        if (create)
            Directory.CreateDirectory(Path.GetDirectoryName(realPath) ?? ".");
        isReadOnly = !OpensForWriting();
        if (isReadOnly && (create || !File.Exists(realPath)))
            throw new StoreException($"{Name}: {Unwritable}");
        if (isReadOnly)
            OpenForReading();
        base.Connect(create);
    }

    public override IClaim? TryClaim(string run)
    {
        if (isReadOnly)
            throw new StoreException($"{Name}: {Unwritable}");
        var file = FileLock.TryTake(
            LockOf(run),
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileOptions.DeleteOnClose
        );
        return file is null ? null : new Claim(file);
    }

    public override bool IsClaimed(string run) => FileLock.IsHeld(LockOf(run));

    protected override bool IsDamage(Exception error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_CORRUPT };

    protected override string DescribeDamage(string what) => WasWrittenMeanwhile() ?? base.DescribeDamage(what);

    protected override string? Describe(Exception error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            null => null,
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED =>
                $"the store is locked: another program has held it for over {PatienceSeconds} s",
            raw.SQLITE_FULL => "the disk is full",
            raw.SQLITE_CORRUPT => WasWrittenMeanwhile() ?? "the store is cut short or damaged",
            raw.SQLITE_NOTADB => throw NotWhole(Name),
            raw.SQLITE_IOERR => "the store cannot be written or read: the disk is full or has failed, "
                + $"or the store would be {OutputFile.TooLarge}",
            raw.SQLITE_CANTOPEN or raw.SQLITE_PERM when isReadOnly =>
                "the store cannot be opened: its file must be readable",
            raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM => Unwritable,
            _ => $"the store failed: {error.Message}",
        };

    protected override void Create(Action<ColumnTypes> createTables)
    {
        Execute("PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL");
        using var transaction = Connection.BeginTransaction();
        createTables(new("INTEGER PRIMARY KEY AUTOINCREMENT", "BLOB"));
        transaction.Commit();
    }

    protected override void GiveSpaceBack() => Execute("PRAGMA wal_checkpoint(TRUNCATE)");

    private static string ConnectionTo(string source, SqliteOpenMode mode = SqliteOpenMode.ReadWriteCreate)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
        };
        settings.DefaultTimeout = PatienceSeconds;
        return settings.ToString();
    }

    private string LockOf(string run) => $"{realPath}-{Uri.EscapeDataString(run)}.lock";

    private bool OpensForWriting()
    {
        try
        {
            // A file that is read-only must not be queried in this way: SQLite would leave a read-only log beside it.
            Connection.Open();
            if (raw.sqlite3_db_readonly(((SqliteConnection)Connection).Handle, "main") == 1)
                return false;

            // This makes the log, and so finds out whether the folder can be written.
            using var command = Connection.CreateCommand();
            command.CommandText = "PRAGMA schema_version";
            command.ExecuteNonQuery();
            return true;
        }
        catch (SqliteException error)
        {
            return error.SqliteErrorCode is raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN ? false : throw Explain(error);
        }
    }

    /// <summary>
    /// Opens the store so that SQLite makes neither a write-ahead log nor that log's index beside it.
    /// </summary>
    private void OpenForReading()
    {
        var hasLog = File.Exists($"{realPath}-wal");
        var hasIndex = hasLog && File.Exists($"{realPath}-shm");
        var noLocks = OperatingSystem.IsWindows() ? "win32-none" : "unix-none";
        var manner =
            hasIndex ? "readonly_shm=1"
            : hasLog ? $"vfs={noLocks}"
            : "immutable=1";
        if (!hasIndex)
            unlockedSince = File.GetLastWriteTimeUtc(realPath);

        Connection.Close();
        Connection.ConnectionString = ConnectionTo(
            $"file:{Uri.EscapeDataString(realPath)}?{manner}",
            SqliteOpenMode.ReadOnly
        );

        // In this mode the index is kept in memory.
        if (hasLog && !hasIndex)
            Execute("PRAGMA locking_mode = EXCLUSIVE");
    }

    private string? WasWrittenMeanwhile() =>
        unlockedSince is { } time && File.GetLastWriteTimeUtc(realPath) != time
            ? "the store was written while it was being read without the right to lock it; try again"
            : null;

    // Closing a file drops every POSIX lock that the process has on it, so only one that SQLite cannot use is looked
    // into.
    private static StoreException NotWhole(string path)
    {
        const string Export = ", but an exported run: give it in place of the run, or use boss import";
        using var file = File.OpenRead(path);
        var head = new byte[Signature.Length];
        var count = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return Signature.StartsWith(head.AsSpan(0, count))
            ? new($"{path}: the store is cut short or damaged")
            : throw new InputException(
                new Place(path),
                $"this file is not a store of runs{(RunArchive.Begins(head) ? Export : "")}"
            );
    }

    /// <summary>A lock on a file, which nothing but the end of the process can take away.</summary>
    private sealed class Claim(FileStream file) : IClaim
    {
        public int Confirm() => 0;

        public void Dispose() => file.Dispose();
    }
}
