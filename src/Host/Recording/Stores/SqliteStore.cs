using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BossActors.Host;

/// <summary>A store in a SQLite file. Several processes can share it.</summary>
internal sealed class SqliteStore(string path, string connectionString) : Store(path, new SqliteConnection(connectionString))
{
    /// <summary>How long to wait for another process's transaction.</summary>
    private const int PatienceSeconds = 10;

    private const int SmallestPage = 512;

    private readonly string fullPath = Path.GetFullPath(path);

    public override string ConnectionString => connectionString;

    public override string Provider => "SQLite.MS";

    protected override string TablesQuery => "SELECT name FROM sqlite_master WHERE type = 'table'";

    private static ReadOnlySpan<byte> Signature => "SQLite format 3\0"u8;

    public static SqliteStore At(string path, bool create)
    {
        const string Key = "Data Source=";
        if (path.StartsWith(Key, StringComparison.OrdinalIgnoreCase)) path = path[Key.Length..].Split(';')[0];
        if (path.Length == 0 || path.Contains('\0') || Directory.Exists(path)) throw new InputException(new Place(path), "a store is a file, such as boss.db, or a PostgreSQL connection string");
        if (!File.Exists(path) && !create) throw new InputException(new Place(path), "there is no such store: no run has been recorded here, so name the right one with --store");

        // SQLite would take a file of one byte for a new store, and fill out a last page with zeros.
        if (File.Exists(path) && new FileInfo(path).Length % SmallestPage != 0) throw NotWhole(path);

        // Without a pool the last connection really closes, which folds the write-ahead log into the file: copying that file then copies every run.
        return new(path, new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false, DefaultTimeout = PatienceSeconds }.ToString());
    }

    public override void Connect(bool create)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath) ?? ".");
        base.Connect(create);
    }

    public override IDisposable? TryClaim(string run)
    {
        var file = $"{fullPath}-{run}.lock";
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(file))
        {
            return null;
        }
    }

    protected override string? Describe(Exception error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        null => null,
        raw.SQLITE_BUSY or raw.SQLITE_LOCKED => $"the store is locked: another program has held it for over {PatienceSeconds} s",
        raw.SQLITE_FULL => "the disk is full",
        raw.SQLITE_CORRUPT => "the store is cut short or damaged",
        raw.SQLITE_NOTADB => throw NotWhole(Name),
        raw.SQLITE_IOERR => "the store cannot be written or read: the disk is full or has failed",
        raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM => "the store cannot be opened for writing: its file and its folder must be writable, with room on the disk",
        _ => $"the store failed: {error.Message}",
    };

    protected override void Create(Action<(string Serial, string Blob)> createTables)
    {
        Execute("PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL");
        using var transaction = Connection.BeginTransaction();
        createTables(("INTEGER PRIMARY KEY AUTOINCREMENT", "BLOB"));
        transaction.Commit();
    }

    protected override void GiveSpaceBack() => Execute("PRAGMA wal_checkpoint(TRUNCATE)");

    // Closing a file drops every POSIX lock that the process has on it, so only one that SQLite cannot use is looked into.
    private static StoreException NotWhole(string path)
    {
        using var file = File.OpenRead(path);
        var head = new byte[Signature.Length];
        var count = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return Signature.StartsWith(head.AsSpan(0, count))
            ? new($"{path}: the store is cut short or damaged")
            : throw new InputException(new Place(path), $"this file is not a store of runs{(RunArchive.Begins(head) ? ", but an exported run: use boss import" : "")}");
    }
}
