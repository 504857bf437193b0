using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace CpAgents.Distributed.Tests;

/// <summary>Two workers on loopback with certificates of one authority. The first is a process that got them by flags.</summary>
public sealed class SecuredCluster : IAsyncLifetime
{
    ClusterWorker? second;

    public SecuredCluster() => First = new($"worker --listen 127.0.0.1:0 {Ours.Issue().Flags}");

    internal Authority Ours { get; } = new();

    internal Authority Foreign { get; } = new();

    internal AppProcess First { get; }

    public async Task InitializeAsync() =>
        second = await ClusterWorker.StartAsync(Samples.Catalog, new() { Join = First.Address, Tls = Ours.Issue().Load() });

    public async Task DisposeAsync()
    {
        if (second is not null) await second.DisposeAsync();
        First.Dispose();
        Ours.Dispose();
        Foreign.Dispose();
    }
}

public sealed class TlsFlagTests(SecuredCluster cluster) : IClassFixture<SecuredCluster>
{
    string Check => $"check commit --set n=5 --cluster {cluster.First.Address}";

    [Fact]
    public void MembersGetAVerdictAndNoWarning()
    {
        Credentials ofCheck = cluster.Ours.Issue(onlyFor: Authority.ClientUse);
        (int code, string output, string error) = Shell.Run($"{Check} --workers 2 --json --allow-remote {ofCheck.Flags}");
        Assert.True(code == 0, error);
        Assert.DoesNotContain("warning", error, StringComparison.Ordinal);
        using var json = JsonDocument.Parse(output);
        Assert.Equal(8832, json.RootElement.GetProperty("states").GetInt32());
    }

    [Fact]
    public async Task AStrangersCheckIsKeptOut()
    {
        ClusterTls?[] strangers = [null, cluster.Foreign.IssueTrusting(cluster.Ours).Load()];
        await Task.WhenAll(strangers.Select(tls => Task.Run(() =>
        {
            var options = new ClusterCheckOptions { Address = cluster.First.Address, Tls = tls };
            string message = Assert.Throws<ArgumentException>(() => ClusterChecker.Check(ModelInfo.Of<Commit>(), options)).Message;
            Assert.Contains("certificate", message, StringComparison.Ordinal);
        })));
    }

    [Fact]
    public async Task ThePortForWorkersAdmitsOnlyMembers()
    {
        var address = IPEndPoint.Parse(cluster.First.Address);
        Assert.True(await IsGreeted(address, cluster.Ours.Issue()));
        Assert.False(await IsGreeted(address, null));
        Assert.False(await IsGreeted(address, cluster.Foreign.Issue()));
        Assert.False(await IsGreeted(address, cluster.Ours.Issue(daysLeft: -1)));
        Assert.False(await IsGreeted(address, cluster.Ours.Issue(onlyFor: Authority.ServerUse)));
    }

    [Fact]
    public void NeitherACheckNorAWorkerTalksToAStrangersCluster()
    {
        string flags = cluster.Foreign.Issue().Flags;
        Shell.AssertRefused($"{Check} {flags}", "its certificate is not trusted here");
        Shell.AssertRefused($"worker --join {cluster.First.Address} {flags}", "its certificate is not trusted here");
    }

    [Fact]
    public void FilesThatCannotWorkAreRefusedInOneLine()
    {
        Credentials good = cluster.Ours.Issue();
        const string Worker = "worker --listen 127.0.0.1:0";
        Shell.AssertRefused($"{Worker} --tls-cert {good.Certificate}", "--tls-cert needs --tls-key FILE and --tls-ca FILE");
        Shell.AssertRefused($"check commit --local-workers 1 {good.Flags}", "--tls-cert goes with --cluster");
        AssertRefused(good with { Key = good.Key + ".missing" }, "Cannot read");
        AssertRefused(good with { Certificate = good.Key }, "holds no certificate");
        AssertRefused(good with { Ca = good.Key }, "holds no certificate");
        AssertRefused(good with { Key = good.Certificate }, "does not hold the private key");
        AssertRefused(good with { Key = cluster.Ours.Issue().Key }, "does not hold the private key");
        AssertRefused(good with { Ca = cluster.Foreign.Root }, "is not signed by the authority");
        AssertRefused(cluster.Ours.Issue(daysLeft: -1), "has expired");
        AssertRefused(cluster.Ours.Issue(onlyFor: Authority.ClientUse), "may not be used by a TLS server");
        AssertRefused(cluster.Ours.Issue(onlyFor: Authority.ServerUse), "may not be used by a TLS client");

        static void AssertRefused(Credentials files, string expected) => Shell.AssertRefused($"{Worker} {files.Flags}", expected);
    }

    [Fact]
    public void AllowingRemoteAddressesWithoutTlsWarns()
    {
        // Both commands end right after the warning: the worker's port is taken, and the model has a property of whole runs.
        const string Warning = "warning: --allow-remote without TLS";
        string worker = $"worker --listen {cluster.First.Address}";
        Assert.StartsWith(Warning, Shell.Run($"{worker} --allow-remote").Error, StringComparison.Ordinal);
        Assert.StartsWith(Warning, Shell.Run($"check crossing --cluster {cluster.First.Address} --allow-remote").Error,
            StringComparison.Ordinal);
        Shell.AssertRefused(worker, "Cannot listen");
        Shell.AssertRefused($"{worker} --allow-remote {cluster.Ours.Issue().Flags}", "Cannot listen");
    }

    /// <summary>Whether the worker sends anything after the handshake. Orleans greets each worker that it lets in.</summary>
    async Task<bool> IsGreeted(IPEndPoint worker, Credentials? shown)
    {
        using X509Certificate2? own = shown is null ? null : X509Certificate2.CreateFromPemFile(shown.Certificate, shown.Key);
        using var client = new TcpClient();
        await client.ConnectAsync(worker);
        await using var stream = new SslStream(client.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "127.0.0.1",
                CertificateChainPolicy = cluster.Ours.Issue().Load().Policy(),
                LocalCertificateSelectionCallback = (_, _, _, _, _) => own!,
            });
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromMinutes(1)) > 0;
        }
        catch (Exception thrown) when (thrown is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }
}
