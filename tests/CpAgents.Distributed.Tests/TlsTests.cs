using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using Orleans.Hosting;
using static CpAgents.Distributed.Tests.TlsWorker;

namespace CpAgents.Distributed.Tests;

/// <summary>Starts a first worker on loopback that demands a client certificate, and trusts only its own.</summary>
public sealed class TlsWorker : IAsyncLifetime
{
    ClusterWorker? worker;

    internal static X509Certificate2 Ours { get; } = SelfSigned();

    internal static X509Certificate2 Foreign { get; } = SelfSigned();

    internal string Address => worker!.Address;

    public async Task InitializeAsync() => worker = await ClusterWorker.StartAsync(
        Samples.Catalog, new() { Listen = "127.0.0.1:0", ConfigureSilo = silo => silo.UseTls(Tls(Ours, trusted: Ours)) });

    public Task DisposeAsync() => worker?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    internal static Action<TlsOptions> Tls(X509Certificate2 own, X509Certificate2 trusted) => tls =>
    {
        tls.LocalCertificate = own;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => certificate.Thumbprint == trusted.Thumbprint;
        tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = "cluster";
    };

    static X509Certificate2 SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=cluster", key, HashAlgorithmName.SHA256);
        using X509Certificate2 made = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }
}

public sealed class TlsTests(TlsWorker worker) : IClassFixture<TlsWorker>
{
    [Fact]
    public void CertificatesThatBothSidesTrustGiveAVerdict() => Assert.Equal(Verdict.Holds, Check(Ours, trusted: Ours).Verdict);

    [Fact]
    public void AWorkerWhoseCertificateIsNotTrustedIsNamed()
    {
        string message = Assert.Throws<ArgumentException>(() => Check(Ours, trusted: Foreign)).Message;
        Assert.StartsWith($"The TLS handshake with the worker at {worker.Address} failed", message, StringComparison.Ordinal);
    }

    [Fact]
    public void ACheckWhoseCertificateIsNotTrustedHearsOfIt()
    {
        string message = Assert.Throws<ArgumentException>(() => Check(Foreign, trusted: Ours)).Message;
        Assert.Contains("certificate", message, StringComparison.Ordinal);
        Assert.DoesNotContain("No cluster answers", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AWorkerThatDoesNotTrustTheFirstSaysSo()
    {
        var options = new ClusterWorkerOptions { Join = worker.Address, ConfigureSilo = silo => silo.UseTls(Tls(Ours, trusted: Foreign)) };
        IOException refusal = await Assert.ThrowsAsync<IOException>(() => ClusterWorker.StartAsync(Samples.Catalog, options));
        Assert.Contains("The TLS handshake", refusal.Message, StringComparison.Ordinal);
    }

    CheckResult Check(X509Certificate2 own, X509Certificate2 trusted) => ClusterChecker.Check(
        ModelInfo.Of<Commit>(), new() { Address = worker.Address, ConfigureClient = client => client.UseTls(Tls(own, trusted)) });
}
