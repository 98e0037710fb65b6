using System.Net;
using BossActors.Host.Common;
using BossActors.Host.Recording;

namespace BossActors.Host.Cluster;

/// <summary>How a process takes part in a cluster.</summary>
/// <param name="Contact">The node to join through, or null to start a cluster.</param>
/// <param name="Credentials">Null for no TLS, which is allowed on loopback alone.</param>
internal sealed record MemberSettings(IPEndPoint? Contact, Credentials? Credentials)
{
    /// <summary>Goes up when members gain a message that the earlier ones would not understand.</summary>
    private const int Protocol = 3;

    public const string JoinVariable = "BOSS_JOIN_SECONDS";

    public static readonly TimeSpan UsualJoinTime = TimeSpan.FromSeconds(20);

    /// <summary>How long a node may take to answer for the first time, and then to let this member in.</summary>
    public TimeSpan JoinTime { get; init; } = ReadJoinTime(Environment.GetEnvironmentVariable(JoinVariable));

    /// <summary>Members work together only if this is the same for all of them.</summary>
    public string Version { get; init; } =
        $"{typeof(MemberSettings).Assembly.GetName().Version?.ToString(3)} (model {Versions.Model}, protocol {Protocol})";

    /// <summary>The address to bind, or null for the usual one.</summary>
    public IPEndPoint? Listen { get; init; }

    /// <summary>
    /// The address by which the others reach this member, or null for the one that it binds. Port 0 is the bound one.
    /// </summary>
    public IPEndPoint? Advertised { get; init; }

    /// <summary>The flags that ask for this, to add to a command.</summary>
    public string Flags =>
        Flag("--join", Contact)
        + Flag("--cert", Credentials?.Path)
        + Flag("--listen", Listen)
        + Flag("--advertise", Advertised);

    /// <summary>Refuses to tell a node on another host that this member is on loopback.</summary>
    public void RequireReachable(IPEndPoint bound)
    {
        if (Contact is null || IPAddress.IsLoopback(Contact.Address))
            return;
        var flag = Advertised is null ? "--listen" : "--advertise";
        if (IPAddress.IsLoopback((Advertised ?? bound).Address))
            throw new InputException(
                $"the node at {Contact} could not reach this one on loopback; give this host's address with {flag}"
            );
    }

    /// <summary>Refuses an address that other hosts can reach, unless there is TLS.</summary>
    public void RequireSafe(IPEndPoint address)
    {
        if (Credentials is null && !IPAddress.IsLoopback(address.Address))
            throw new InputException(
                $"{address.Address} is not a loopback address, so it needs mutual TLS: make certificates with 'boss certs', and give one with --cert"
            );
    }

    private static TimeSpan ReadJoinTime(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return UsualJoinTime;
        if (!int.TryParse(text, out var seconds) || seconds < 1)
            throw new InputException($"{JoinVariable} must be a whole number from 1 up, and is '{text}'");
        return TimeSpan.FromSeconds(seconds);
    }

    private static string Flag(string name, object? value) => value is null ? "" : $" {name} {Shell.Quote($"{value}")}";
}
