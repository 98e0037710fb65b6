using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Cluster;

/// <summary>A member's certificate with its key, and the one authority whose certificates it accepts.</summary>
internal sealed record Credentials(string Path, X509Certificate2 Own, X509Certificate2 Authority)
{
    /// <summary>Reads a PEM file that holds the member's certificate, its authority's, and the member's key.</summary>
    public static Credentials Read(string path)
    {
        var text = Encoding.UTF8.GetString(InputFiles.ReadFile(path));
        Credentials credentials;
        try
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPem(text);
            if (all.Count != 2)
                throw new CryptographicException(
                    "it must hold a member's certificate, its authority's, and the member's key"
                );

            // Windows can use a key for TLS only if it came from PKCS #12.
            using var own = X509Certificate2.CreateFromPem(text, text);
            credentials = new(path, X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null), all[1]);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                new Place(path),
                $"this is not a member's file from 'boss certs': {error.Message}"
            );
        }

        return credentials.Objection(credentials.Own) is { } objection
            ? throw new InputException(new Place(path), $"this certificate cannot be used: {objection}")
            : credentials;
    }

    /// <summary>Why the holder of a certificate is not one of us, or null if it is.</summary>
    public string? Objection(X509Certificate2? certificate)
    {
        if (certificate is null)
            return "it has no certificate";
        using var chain = new X509Chain();
        chain.ChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { Authority },
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        return chain.Build(certificate) ? null
            : chain.ChainStatus.All(status => status.Status == X509ChainStatusFlags.NotTimeValid)
                ? "it has expired, or is not valid yet"
            : "it is from another authority";
    }
}
