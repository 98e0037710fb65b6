using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace BossActors.Host.Cluster;

/// <summary>Reads and tries the addresses that a user gives.</summary>
internal static class Endpoints
{
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Akka.Remote knows a node by one spelling of its address, so a host name is turned into a number at once.
    /// </summary>
    public static IPEndPoint Parse(string flag, string text, bool anyPort = false)
    {
        var endpoint = Read(flag, text, anyPort);
        return IsEvery(endpoint.Address)
            ? throw new InputException(
                $"{flag} needs the one address by which the others reach the node, not {endpoint.Address}"
            )
            : endpoint;
    }

    /// <summary>Reads an address to bind, which may be every address of the host, and any free port.</summary>
    public static IPEndPoint ParseBinding(string flag, string text) => Read(flag, text, anyPort: true);

    public static bool IsEvery(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    /// <summary>Connects to a node and hangs up. Returns the address of this host on the way there.</summary>
    public static async Task<IPAddress> Knock(IPEndPoint node, CancellationToken interrupted)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        patience.CancelAfter(ConnectTime);
        try
        {
            using var socket = new Socket(node.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(node, patience.Token);
            return ((IPEndPoint)socket.LocalEndPoint!).Address;
        }
        catch (Exception error)
            when (error is SocketException or OperationCanceledException && !interrupted.IsCancellationRequested)
        {
            throw new NetworkException(
                $"no node can be reached at {node}: {(error is SocketException ? error.Message : "the connection timed out")}"
            );
        }
    }

    private static IPEndPoint Read(string flag, string text, bool anyPort)
    {
        var colon = text.LastIndexOf(':');
        if (
            colon <= 0
            || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || (port == 0 && !anyPort)
        )
            throw new InputException($"{flag} takes HOST:PORT, such as 127.0.0.1:2552, and '{text}' is not that");
        return new(Resolve(flag, text[..colon]), port);
    }

    private static IPAddress Resolve(string flag, string host)
    {
        if (IPAddress.TryParse(host, out var address))
            return address;
        if (Uri.CheckHostName(host) != UriHostNameType.Dns)
            throw new InputException($"{flag}: '{host}' is not the name or the address of a host");
        try
        {
            return Dns.GetHostAddresses(host)
                .OrderBy(found => found.AddressFamily)
                .ThenBy(found => found.ToString(), StringComparer.Ordinal)
                .FirstOrDefault()
                ?? throw new SocketException((int)SocketError.NoData);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new NetworkException($"{flag}: the host '{host}' cannot be found: {error.Message}");
        }
    }
}
