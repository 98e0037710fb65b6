using System.Diagnostics;
using Npgsql;

namespace BossActors.Tests;

/// <summary>A PostgreSQL server of the tests' own, on loopback. It starts when it is first asked for a database.</summary>
public sealed class Postgres : IDisposable
{
    public const string Password = "s3cret-Passw0rd";

    private static readonly string Binaries = Tools.Find("pg_ctl", Directory.Exists("/usr/lib/postgresql") ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")] : []);

    private string folder;
    private int port, databases;

    /// <summary>Makes an empty database, and returns its connection string.</summary>
    public string NewDatabase()
    {
        Tools.Require(Binaries is not null, "PostgreSQL's server programs (pg_ctl and initdb) are not installed.");
        if (folder is null) Create();
        using var connection = new NpgsqlConnection(Address("postgres") + ";Pooling=false;GSS Encryption Mode=Disable");
        connection.Open();
        using var command = new NpgsqlCommand($"CREATE DATABASE runs{++databases}", connection);
        command.ExecuteNonQuery();
        return Address($"runs{databases}");
    }

    public void Start() => Control("pg_ctl", "start", "-w", "-D", $"{folder}/data", "-l", $"{folder}/log", "-o", $"-p {port} -h 127.0.0.1 -k '' -F");

    public void Crash() => Control("pg_ctl", "stop", "-w", "-D", $"{folder}/data", "-m", "immediate");

    public void Dispose()
    {
        if (folder is null) return;
        if (File.Exists($"{folder}/data/postmaster.pid")) Crash();
        Directory.Delete(folder, recursive: true);
    }

    private string Address(string database) => $"Host=127.0.0.1;Port={port};Database={database};Username=boss;Password={Password}";

    private void Create()
    {
        (folder, port) = (Directory.CreateTempSubdirectory("boss-postgres-").FullName, Tools.FreePort());
        File.WriteAllText($"{folder}/password", Password);
        if (Environment.IsPrivilegedProcess) Tools.Run("chown", "-R", "nobody", folder);
        Control("initdb", "-D", $"{folder}/data", "-U", "boss", "-A", "scram-sha-256", $"--pwfile={folder}/password", "--no-sync");
        Start();
    }

    // PostgreSQL refuses to run as root.
    private void Control(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Path.GetDirectoryName(Binaries), program), arguments) { WorkingDirectory = folder };
        if (Environment.IsPrivilegedProcess) start.UserName = "nobody";
        Tools.Run(start);
    }
}
