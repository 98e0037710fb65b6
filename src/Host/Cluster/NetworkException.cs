using System.Net;

namespace BossActors.Host.Cluster;

/// <summary>A cluster could not be joined or used. The message names the node and the cause.</summary>
internal class NetworkException(string message) : IOException(message);

/// <summary>The link to a node has broken, and whatever the node held is gone.</summary>
internal sealed class NodeLostException(IPEndPoint node, string cause)
    : NetworkException($"node {node} is lost: {cause}")
{
    public IPEndPoint Node => node;

    public string Cause => cause;
}
