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
    private const int Protocol = 2;

    /// <summary>Members work together only if this is the same for all of them.</summary>
    public string Version { get; init; } =
        $"{typeof(MemberSettings).Assembly.GetName().Version?.ToString(3)} (model {Versions.Model}, protocol {Protocol})";

    /// <summary>The flags that ask for this, to add to a command.</summary>
    public string Flags =>
        $" --join {Shell.Quote($"{Contact}")}{(Credentials is null ? "" : $" --cert {Shell.Quote(Credentials.Path)}")}";

    /// <summary>Refuses an address that other hosts can reach, unless there is TLS.</summary>
    public void RequireSafe(IPEndPoint address)
    {
        if (Credentials is null && !IPAddress.IsLoopback(address.Address))
            throw new InputException(
                $"{address.Address} is not a loopback address, so it needs mutual TLS: make certificates with 'boss certs', and give one with --cert"
            );
    }
}
