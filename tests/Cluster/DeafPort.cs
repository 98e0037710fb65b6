using System.Net;
using System.Net.Sockets;

namespace BossActors.Tests;

/// <summary>An address on loopback that refuses every connection, and that nothing else can take meanwhile.</summary>
internal sealed class DeafPort : IDisposable
{
    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp);

    public DeafPort() => socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));

    public string Address => $"127.0.0.1:{((IPEndPoint)socket.LocalEndPoint).Port}";

    public void Dispose() => socket.Dispose();
}
