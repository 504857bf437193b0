using System.Net;
using System.Net.Sockets;

namespace CpAgents.Distributed.Tests;

public sealed class RefusalTests
{
    // Only the parser sees these, and it opens no socket.
    [Theory]
    [InlineData("192.0.2.1:11111")]
    [InlineData("[2001:db8::1]:11111")]
    [InlineData("worker.invalid")]
    [InlineData("localhost.invalid:11111")]
    public void AnAddressOffLoopbackNeedsTheOptIn(string address)
    {
        Assert.Contains("--allow-remote", Assert.Throws<ArgumentException>(() => Addresses.Parse(address, false)).Message,
            StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(new ClusterCheckOptions { Address = address }.Validate);
        Assert.Throws<ArgumentException>(() => new ClusterWorkerOptions { Listen = address }.Validate());
        Assert.Throws<ArgumentException>(() => new ClusterWorkerOptions { Join = address }.Validate());
        Assert.Equal(11111, new ClusterWorkerOptions { Listen = address, AllowRemote = true }.Validate().Listen.Port);
    }

    [Fact]
    public void AWorkerListensOnLoopbackByDefault()
    {
        Assert.Equal(("127.0.0.1", 11111), new ClusterWorkerOptions { AllowRemote = true }.Validate().Listen);
        Assert.Equal(("127.0.0.1", 0), new ClusterWorkerOptions { Join = "localhost" }.Validate().Listen);
        Assert.Equal(("[::1]", 5), Addresses.Parse("[::1]:5", false));
    }

    [Theory]
    [InlineData("")]
    [InlineData("11111")]
    [InlineData(":11111")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:65535")]
    [InlineData("127.0.0.1:port")]
    [InlineData("127.0.0.1:1,127.0.0.1:2")]
    [InlineData("0.0.0.0:11111")]
    [InlineData("[::]:11111")]
    public void WhatIsNoAddressIsRefusedEvenWithTheOptIn(string address) =>
        Assert.Throws<ArgumentException>(() => Addresses.Parse(address, true));

    [Theory]
    [InlineData("check crossing --local-workers 2", "WillSwap is a property of whole runs")]
    [InlineData("check commit --local-workers 0", "--local-workers must be a whole number from 1 to 64")]
    [InlineData("check commit --local-workers 2 --cluster nonsense:", "not both")]
    [InlineData("check commit --workers 2", "--workers goes with --cluster")]
    [InlineData("check commit --skip-liveness", "--skip-liveness goes with")]
    [InlineData("check commit --cluster nonsense:", "is not an address")]
    [InlineData("worker --listen nonsense:", "is not an address")]
    public void TheCommandLineRefusesInOneLine(string arguments, string expected) => Shell.AssertRefused(arguments, expected);

    [Fact]
    public void SpillingIsRefusedBeforeAnythingIsWritten()
    {
        string folder = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var options = new CheckOptions { SpillDirectory = folder, CheckpointDirectory = folder };
        string message = Assert.Throws<ArgumentException>(() => MockCluster.Check(1, "commit", options)).Message;
        Assert.Contains("cannot spill", message, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder));
    }

    [Fact]
    public void ATakenPortIsRefused()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Shell.AssertRefused($"worker --listen {listener.LocalEndpoint}", $"Cannot listen on {listener.LocalEndpoint}");
    }

    [Fact]
    public void AClusterThatIsNotThereIsRefused()
    {
        // The port is ours, and nobody listens on it.
        using var gateway = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        gateway.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var first = new IPEndPoint(IPAddress.Loopback, ((IPEndPoint)gateway.LocalEndPoint!).Port - 1);
        Shell.AssertRefused($"check commit --cluster {first}", $"No cluster answers at {first}");
    }

    [Fact]
    public void AWorkerThatLacksTheModelIsRefused()
    {
        using var cluster = new MockCluster(2, models: [ModelInfo.Of<Philosophers>()]);
        string message = Assert.Throws<ArgumentException>(() => cluster.Check("commit")).Message;
        Assert.StartsWith("The worker at mock0 has other code: There is no model", message, StringComparison.Ordinal);
        Assert.All(cluster.Services, service => Assert.Null(service.Current));
    }

    [Fact]
    public void AWorkerThatBuildsTheModelOtherwiseIsRefused()
    {
        ModelInfo real = ModelInfo.Of<Dials>();
        using var cluster = new MockCluster(1, models: [new(real.Type, real.Name, "", [.. real.Parameters], _ => new Dials(top: 5))]);
        Assert.Contains("is 5 there and 4 here", Assert.Throws<ArgumentException>(() => cluster.Check("dials")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AnAppThatStartsNoWorkerIsNamed()
    {
        var cluster = new ClusterCheckOptions { LocalWorkers = 1, WorkerApp = Path.Combine(AppContext.BaseDirectory, "missing.dll") };
        string message = Assert.Throws<ArgumentException>(() => ClusterChecker.Check(ModelInfo.Of<Commit>(), cluster)).Message;
        Assert.Matches("^'.*missing.dll worker .*' did not start a worker\\.[^\\n]*$", message);
    }
}
