using System.Globalization;
using Npgsql;

namespace BossActors.Host.Recording;

/// <summary>Turns psql's keys and values into the settings of Npgsql, which has names of its own for them.</summary>
internal static class LibpqSettings
{
    private const int LongestTimeout = 1024;

    private static readonly Dictionary<string, string> SameValue = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["options"] = "Options",
        ["application_name"] = "Application Name",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["krbsrvname"] = "Kerberos Service Name",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <summary>These are seen to elsewhere, or change nothing that a store does.</summary>
    private static readonly HashSet<string> PassedOver =
    [
        "host",
        "hostaddr",
        "port",
        "service",
        "client_encoding",
        "keepalives_count",
        "tcp_user_timeout",
        "replication",
        "sslcompression",
        "sslsni",
        "sslcertmode",
        "sslkeylogfile",
        "ssl_max_protocol_version",
        "gsslib",
        "gssdelegation",
        "min_protocol_version",
        "max_protocol_version",
    ];

    public static NpgsqlConnectionStringBuilder From(OrderedDictionary<string, string> values)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        SetServers(settings, values);
        var isAfterPassword = false;
        foreach (var (key, value) in values)
        {
            try
            {
                if (value.Length > 0 && !PassedOver.Contains(key))
                    Set(settings, key, value);
            }
            catch (Exception error) when (PostgresAddress.IsUnreadable(error) && !isAfterPassword)
            {
                // What follows a password may be a piece of it, so only a key before one is named.
                throw new InputException($"--store: in the connection string, '{key}' or its value is not understood");
            }

            isAfterPassword |= key.Contains("password", StringComparison.Ordinal);
        }

        RefuseWeakerChecks(settings, values);

        // Npgsql asks a server what kind it is only when it has a choice of servers.
        if (settings.TargetSessionAttributes is not null && settings.Host?.Contains(',') == false)
            settings.Host = string.Join(',', Enumerable.Repeat(WithPort(settings.Host, settings.Port), 2));
        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        var withoutHyphens = value.Replace("-", "", StringComparison.Ordinal);
        switch (key)
        {
            case "sslmode":
                settings["SSL Mode"] = withoutHyphens;
                break;
            case "ssl" when value == "true":
                settings.SslMode = SslMode.Require;
                break;
            case "requiressl":
                settings.SslMode = value == "1" ? SslMode.Require : settings.SslMode;
                break;
            case "sslcert":
                settings.SslCertificate = File.Exists(value) ? value : null;
                break;
            case "sslrootcert" when value == "system":
                settings.SslMode = SslMode.VerifyFull;
                break;
            case "sslrootcert":
                settings.RootCertificate = value;
                break;
            case "require_auth":
                settings.RequireAuth = withoutHyphens;
                break;
            case "connect_timeout":
                settings.Timeout = Math.Clamp(Number(value), 0, LongestTimeout);
                break;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                break;
            case "keepalives":
                settings.TcpKeepAlive = Number(value) != 0;
                break;
            case "load_balance_hosts":
                settings.LoadBalanceHosts = value == "random";
                break;
            case "target_session_attrs" when value != "any":
                settings.TargetSessionAttributes = value;
                break;
            case "gssencmode" when value != "prefer":
                settings["GSS Encryption Mode"] = value;
                break;
            case "target_session_attrs" or "gssencmode":
                break;
            case "sslcrl" or "sslcrldir" or "requirepeer" or "ssl_min_protocol_version":
                break;

            // Npgsql's own keys are welcome in a URL too.
            default:
                settings[SameValue.GetValueOrDefault(key) ?? key.Replace('+', ' ')] = value;
                break;
        }
    }

    /// <summary>A check on the server that Npgsql cannot make is not silently left out.</summary>
    private static void RefuseWeakerChecks(
        NpgsqlConnectionStringBuilder settings,
        OrderedDictionary<string, string> values
    )
    {
        var isLocal = settings.Host?.StartsWith('/') == true;
        var verifies = settings.SslMode is SslMode.VerifyCA or SslMode.VerifyFull;
        foreach (var (key, value) in values)
        {
            var wouldMatter = key switch
            {
                "sslcrl" or "sslcrldir" => verifies && Path.Exists(value),
                "requirepeer" => isLocal && value.Length > 0,
                "ssl_min_protocol_version" => settings.SslMode >= SslMode.Require && value == "TLSv1.3",
                _ => false,
            };
            if (wouldMatter)
                throw new InputException($"--store: boss cannot make the check that {key} asks for");
        }
    }

    private static void SetServers(NpgsqlConnectionStringBuilder settings, OrderedDictionary<string, string> values)
    {
        var addresses = values.GetValueOrDefault("hostaddr", "");
        var hosts = (addresses.Length > 0 ? addresses : values.GetValueOrDefault("host", "")).Split(',');
        var ports = values
            .GetValueOrDefault("port", "")
            .Split(',')
            .Select(port => port.Length == 0 ? NpgsqlConnection.DefaultPort : Number(port))
            .ToList();
        if (ports.Count != 1 && ports.Count != hosts.Length)
            throw new FormatException();
        if (ports.Exists(port => port is < 1 or > ushort.MaxValue))
            throw new FormatException();

        int Port(int i) => ports[ports.Count == 1 ? 0 : i];
        string Host(int i) => hosts[i].Length > 0 ? hosts[i] : LibpqDefaults.LocalHost(Port(i));
        settings.Host =
            hosts.Length == 1 ? Host(0) : string.Join(',', hosts.Select((_, i) => WithPort(Host(i), Port(i))));
        settings.Port = Port(0);
    }

    private static string WithPort(string host, int port) => host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}";

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
