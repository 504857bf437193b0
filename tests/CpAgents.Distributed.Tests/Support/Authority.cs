using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CpAgents.Distributed.Tests;

/// <summary>A certificate authority that writes PEM files to a folder of its own.</summary>
sealed class Authority : IDisposable
{
    public const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    readonly string folder = Directory.CreateTempSubdirectory("cpagents-tls-").FullName;
    readonly X509Certificate2 root;

    public Authority()
    {
        // All authorities have one name, so that only the signature tells them apart.
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
        Root = Write(root.ExportCertificatePem());
    }

    /// <summary>The file of the authority's own certificate.</summary>
    public string Root { get; }

    public Credentials Issue(int daysLeft = 1, string? onlyFor = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        if (onlyFor is not null) request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(onlyFor)], critical: false));
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 issued = request.Create(root, now.AddDays(-5), now.AddDays(daysLeft), RandomNumberGenerator.GetBytes(8));
        return new(Write(issued.ExportCertificatePem()), Write(key.ExportPkcs8PrivateKeyPem()), Root);
    }

    /// <summary>A member of this authority that trusts another too, and so goes on with a handshake until it is turned away.</summary>
    public Credentials IssueTrusting(Authority other) =>
        Issue() with { Ca = Write(File.ReadAllText(Root) + File.ReadAllText(other.Root)) };

    public void Dispose()
    {
        root.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    string Write(string pem)
    {
        string file = Path.Combine(folder, Path.GetRandomFileName());
        File.WriteAllText(file, pem + "\n");
        return file;
    }
}

sealed record Credentials(string Certificate, string Key, string Ca)
{
    public string Flags => $"--tls-cert {Certificate} --tls-key {Key} --tls-ca {Ca}";

    public ClusterTls Load() => new(Certificate, Key, Ca);
}
