using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace BossActors.Host.Cluster;

/// <summary>Finds out whether a node that does not answer was started without TLS.</summary>
internal static class TlsProbe
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>
    /// A node without TLS takes the first bytes of a handshake for the length of a frame. For a short handshake it waits
    /// for the rest of that frame. This name makes one so long that it hangs up instead.
    /// </summary>
    private static readonly string LongName = string.Join('.', Enumerable.Repeat("boss-cluster-member", 12));

    /// <summary>True only if the node hangs up on a handshake without having shown a certificate.</summary>
    public static async Task<bool> LacksTls(IPEndPoint node, Credentials credentials, CancellationToken interrupted)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        patience.CancelAfter(Patience);
        var hasCertificate = false;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = LongName,
            LocalCertificateSelectionCallback = (_, _, _, _, _) => credentials.Own,
            RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            {
                hasCertificate = certificate is not null;
                return credentials.Objection(certificate as X509Certificate2) is null;
            },
        };
        try
        {
            using var client = new TcpClient(node.AddressFamily);
            await client.ConnectAsync(node, patience.Token);
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(options, patience.Token);
            return false;
        }
        catch (IOException)
        {
            return !hasCertificate;
        }
        catch (Exception error) when (error is SocketException or AuthenticationException or OperationCanceledException)
        {
            interrupted.ThrowIfCancellationRequested();
            return false;
        }
    }
}
