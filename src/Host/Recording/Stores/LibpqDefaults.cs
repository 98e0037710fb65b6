namespace BossActors.Host.Recording;

/// <summary>
/// Fills in what an address leaves out as psql does: from the service that it names, then the environment.
/// </summary>
internal static class LibpqDefaults
{
    /// <summary>Npgsql reads the other variables itself, PGUSER and PGPASSWORD among them.</summary>
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["host"] = "PGHOST",
        ["hostaddr"] = "PGHOSTADDR",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["sslmode"] = "PGSSLMODE",
        ["gssencmode"] = "PGGSSENCMODE",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
    };

    public static void AddTo(OrderedDictionary<string, string> values, Func<string, string?> environment)
    {
        if ((values.GetValueOrDefault("service") ?? environment("PGSERVICE")) is { Length: > 0 } service)
        {
            foreach (var (key, value) in Service(service, environment))
                values.TryAdd(key, value);
        }

        foreach (var (key, variable) in Variables)
        {
            if (environment(variable) is { Length: > 0 } value)
                values.TryAdd(key, value);
        }
    }

    /// <summary>
    /// With no host, it is the folder of the local server's socket, which differs from system to system.
    /// </summary>
    public static string LocalHost(int port) =>
        OperatingSystem.IsWindows() ? "localhost"
        : File.Exists($"/tmp/.s.PGSQL.{port}") && !File.Exists($"/var/run/postgresql/.s.PGSQL.{port}") ? "/tmp"
        : "/var/run/postgresql";

    private static IEnumerable<KeyValuePair<string, string>> Service(string name, Func<string, string?> environment)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] files =
        [
            environment("PGSERVICEFILE") ?? Path.Combine(home, ".pg_service.conf"),
            Path.Combine(environment("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf"),
        ];
        foreach (var file in files.Where(File.Exists))
        {
            var lines = File.ReadLines(file)
                .Select(line => line.Trim())
                .SkipWhile(line => line != $"[{name}]")
                .ToList();
            if (lines.Count == 0)
                continue;
            return lines
                .Skip(1)
                .TakeWhile(line => !line.StartsWith('['))
                .Where(line => !line.StartsWith('#') && line.Contains('='))
                .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
                .Select(pair => KeyValuePair.Create(pair[0], pair[1]));
        }

        throw new InputException($"--store: the service is not in {string.Join(" or ", files)}");
    }
}
