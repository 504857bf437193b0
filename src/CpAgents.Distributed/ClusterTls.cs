using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CpAgents.Distributed;

/// <summary>
/// The certificates for mutual TLS. A process shows its own, and talks only to those whose certificate its authority has signed.
/// </summary>
public sealed class ClusterTls
{
    static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1"), ClientUse = new("1.3.6.1.5.5.7.3.2");

    readonly X509Certificate2Collection authorities = [];
    readonly string certificateFile, authorityFile;

    /// <summary>Reads three PEM files.</summary>
    /// <param name="certificateFile">This process's certificate.</param>
    /// <param name="keyFile">Its private key, not encrypted.</param>
    /// <param name="authorityFile">The certificate of the authority that signs for the cluster, with any intermediate ones.</param>
    /// <exception cref="ArgumentException">A file cannot be read, or the three do not belong together.</exception>
    public ClusterTls(string certificateFile, string keyFile, string authorityFile)
    {
        ArgumentNullException.ThrowIfNull(certificateFile);
        ArgumentNullException.ThrowIfNull(keyFile);
        ArgumentNullException.ThrowIfNull(authorityFile);
        this.certificateFile = certificateFile;
        this.authorityFile = authorityFile;
        using X509Certificate2 keyless = ReadCertificates(certificateFile)[0];
        authorities = ReadCertificates(authorityFile);
        Certificate = WithKey(keyless, keyFile);
        RequireFit(asServer: false);
    }

    internal X509Certificate2 Certificate { get; }

    /// <summary>Trusts the authority and nobody else, and fetches nothing that a certificate points to.</summary>
    internal X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        policy.ExtraStore.AddRange(authorities);
        return policy;
    }

    /// <summary>Sees that others with the same authority would accept this certificate, since they cannot tell us why not.</summary>
    /// <exception cref="ArgumentException">They would not.</exception>
    internal void RequireFit(bool asServer)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ApplicationPolicy.Add(asServer ? ServerUse : ClientUse);
        if (chain.Build(Certificate)) return;
        string why = $"is not signed by the authority in {authorityFile}. Name the authority that signed it, with any intermediate ones";
        if (chain.ChainStatus.All(problem => problem.Status == X509ChainStatusFlags.NotValidForUsage))
            why = $"may not be used by a TLS {(asServer ? "server" : "client")}. Issue one for both serverAuth and clientAuth";
        else if (chain.ChainStatus.Any(problem => problem.Status == X509ChainStatusFlags.NotTimeValid))
            why = "or its authority has expired, or is not valid yet. Issue a new one, or set this machine's clock";
        throw new ArgumentException($"The certificate in {certificateFile} {why}.");
    }

    static string Read(string file)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ArgumentException($"Cannot read '{file}' for TLS. {thrown.Message}");
        }
    }

    static X509Certificate2Collection ReadCertificates(string file)
    {
        X509Certificate2Collection found = [];
        try
        {
            found.ImportFromPem(Read(file));
        }
        catch (CryptographicException)
        {
            found.Clear();
        }

        if (found.Count > 0) return found;
        throw new ArgumentException($"{file} holds no certificate. Name a PEM file, which has a line with BEGIN CERTIFICATE.");
    }

    X509Certificate2 WithKey(X509Certificate2 keyless, string keyFile)
    {
        string key = Read(keyFile);
        try
        {
            // Windows does not do TLS with a key that was read from PEM, but does with the same key from PKCS #12.
            using var paired = X509Certificate2.CreateFromPem(keyless.ExportCertificatePem(), key);
            return X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception thrown) when (thrown is CryptographicException or ArgumentException)
        {
            throw new ArgumentException(
                $"{keyFile} does not hold the private key of {certificateFile}. Name that key's PEM file, without a passphrase.");
        }
    }
}
