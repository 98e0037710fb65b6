using System.Diagnostics;
using Npgsql;

namespace BossActors.Tests;

/// <summary>
/// A PostgreSQL server of the tests' own, on loopback. It starts when it is first asked for a database.
/// </summary>
public sealed class Postgres : IDisposable
{
    public const string Password = "s3cret-Passw0rd";

    private static readonly string Binaries = Tools.Find(
        "pg_ctl",
        Directory.Exists("/usr/lib/postgresql")
            ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")]
            : []
    );

    private string folder;
    private int port,
        databases;
    private Process pooler;

    public int Port => port;

    public string SocketFolder => folder;

    public static string Program(string name) => Path.Combine(Path.GetDirectoryName(Binaries), name);

    /// <summary>Makes an empty database, and returns its connection string.</summary>
    public string NewDatabase()
    {
        Tools.Require(Binaries is not null, "PostgreSQL's server programs (pg_ctl and initdb) are not installed.");
        if (folder is null)
            Create();
        using var connection = new NpgsqlConnection(Address("postgres") + ";Pooling=false;GSS Encryption Mode=Disable");
        connection.Open();
        using var command = new NpgsqlCommand($"CREATE DATABASE runs{++databases}", connection);
        command.ExecuteNonQuery();
        return Address($"runs{databases}");
    }

    public void Start() =>
        Control(
            "pg_ctl",
            "start",
            "-w",
            "-D",
            $"{folder}/data",
            "-l",
            $"{folder}/log",
            "-o",
            $"-p {port} -h 127.0.0.1 -k {folder} -F"
        );

    /// <summary>The same database through PgBouncer, which gives each transaction whichever session is free.</summary>
    public async Task<string> BehindPooler(string address)
    {
        var program = Tools.Find("pgbouncer", "/usr/sbin");
        Tools.Require(program is not null, "PgBouncer is not installed.");
        var listening = Tools.FreePort();
        await File.WriteAllTextAsync(
            $"{folder}/pooler.ini",
            $"""
            [databases]
            * = host=127.0.0.1 port={port} user=boss password={Password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {listening}
            unix_socket_dir = {folder}
            auth_type = any
            pool_mode = transaction
            pidfile = {folder}/pooler.pid
            """
        );
        pooler = Process.Start(AsOwner(program, ["-q", $"{folder}/pooler.ini"]));
        await Tools.Until(() => pooler.HasExited || File.Exists($"{folder}/.s.PGSQL.{listening}"));
        return new NpgsqlConnectionStringBuilder(address) { Port = listening }.ToString();
    }

    public void Crash() => Control("pg_ctl", "stop", "-w", "-D", $"{folder}/data", "-m", "immediate");

    public void Dispose()
    {
        if (folder is null)
            return;
        pooler?.Kill();
        pooler?.WaitForExit();
        pooler?.Dispose();
        if (File.Exists($"{folder}/data/postmaster.pid"))
            Crash();
        Directory.Delete(folder, recursive: true);
    }

    private string Address(string database) =>
        $"Host=127.0.0.1;Port={port};Database={database};Username=boss;Password={Password}";

    private void Create()
    {
        (folder, port) = (Directory.CreateTempSubdirectory("boss-postgres-").FullName, Tools.FreePort());
        File.WriteAllText($"{folder}/password", Password);
        if (Environment.IsPrivilegedProcess)
            Tools.Run("chown", "-R", "nobody", folder);
        Control(
            "initdb",
            "-D",
            $"{folder}/data",
            "-U",
            "boss",
            "-A",
            "scram-sha-256",
            $"--pwfile={folder}/password",
            "--no-sync"
        );
        Start();
    }

    private void Control(string program, params string[] arguments) => Tools.Run(AsOwner(Program(program), arguments));

    // PostgreSQL and PgBouncer refuse to run as root.
    private ProcessStartInfo AsOwner(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        start.Environment["PGCTLTIMEOUT"] = $"{Tools.Patience.TotalSeconds}";
        if (Environment.IsPrivilegedProcess)
            start.UserName = "nobody";
        return start;
    }
}
