using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Cluster;

/// <summary>Signs the certificates of one cluster. It lives in a folder, beside the files that it has issued.</summary>
internal sealed class CertificateAuthority(string folder) : IDisposable
{
    public const string Name = "authority";
    private const int Years = 10;
    private static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1"),
        ClientUse = new("1.3.6.1.5.5.7.3.2");

    private readonly X509Certificate2 authority = File.Exists(FileOf(folder, Name))
        ? Read(FileOf(folder, Name))
        : Found(folder);

    public static string FileOf(string folder, string name) => Path.Combine(folder, $"{name}.pem");

    /// <summary>Writes the one file that a member needs, and returns its path.</summary>
    public string Issue(string name)
    {
        using var key = NewKey();
        var request = RequestFor(name, key, isAuthority: false);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([ServerUse, ClientUse], critical: false));
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                authority,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            )
        );
        using var member = request.Create(
            authority,
            authority.NotBefore,
            authority.NotAfter,
            RandomNumberGenerator.GetBytes(16)
        );
        WriteSecret(
            FileOf(folder, name),
            member.ExportCertificatePem(),
            authority.ExportCertificatePem(),
            key.ExportPkcs8PrivateKeyPem()
        );
        return FileOf(folder, name);
    }

    public void Dispose() => authority.Dispose();

    private static X509Certificate2 Found(string folder)
    {
        using var key = NewKey();

        // It starts a day early, for hosts whose clocks are behind.
        var now = DateTimeOffset.UtcNow;
        var authority = RequestFor($"boss {Name} {RandomNumberGenerator.GetHexString(8)}", key, isAuthority: true)
            .CreateSelfSigned(now.AddDays(-1), now.AddYears(Years));
        Directory.CreateDirectory(folder);
        WriteSecret(FileOf(folder, Name), authority.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
        return authority;
    }

    private static X509Certificate2 Read(string path)
    {
        var text = Encoding.UTF8.GetString(InputFiles.ReadFile(path));
        try
        {
            var authority = X509Certificate2.CreateFromPem(text, text);
            return authority
                .Extensions.OfType<X509BasicConstraintsExtension>()
                .Any(limits => limits.CertificateAuthority)
                ? authority
                : throw new CryptographicException("it may not sign certificates");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                new Place(path),
                $"this is not an authority that 'boss certs' made: {error.Message}"
            );
        }
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    private static CertificateRequest RequestFor(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(isAuthority, hasPathLengthConstraint: isAuthority, 0, critical: true)
        );
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature,
                critical: true
            )
        );
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void WriteSecret(string path, params string[] blocks)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new StreamWriter(path, options);
        foreach (var block in blocks)
            file.Write($"{block}\n");
    }
}
