using System.Net;
using System.Net.Sockets;

namespace CpAgents.Distributed.Tests;

public sealed class RedisTests
{
    [RedisFact]
    public async Task RedisMayDemandTlsAndAPassword()
    {
        using Authority ours = new(), foreign = new();
        using var redis = new RedisServer("sesame", ours.Issue());
        Credentials member = ours.Issue();
        string worker = $"worker --join {redis.Address}/1";
        try
        {
            Shell.AssertRefused($"{worker} {member.Flags}", RedisAddress.PasswordVariable);
            Environment.SetEnvironmentVariable(RedisAddress.PasswordVariable, "barley");
            Shell.AssertRefused($"{worker} {member.Flags}", RedisAddress.PasswordVariable);
            Environment.SetEnvironmentVariable(RedisAddress.PasswordVariable, "sesame");
            Shell.AssertRefused($"{worker} {foreign.Issue().Flags}", "The TLS handshake with Redis");

            await using ClusterWorker started =
                await ClusterWorker.StartAsync(Samples.Catalog, new() { Join = $"{redis.Address}/1", Tls = member.Load() });
            Assert.Equal(0, Shell.Run($"check commit --cluster {redis.Address}/1 {member.Flags}").Code);

            // Each database is a cluster of its own.
            Shell.AssertRefused($"check commit --cluster {redis.Address} {member.Flags}", "No worker answers in the cluster at rediss://");
        }
        finally
        {
            Environment.SetEnvironmentVariable(RedisAddress.PasswordVariable, null);
        }
    }

    [Fact]
    public void ARedisThatIsNotThereIsNamed()
    {
        // The port is ours, and nobody listens on it.
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string address = $"redis://127.0.0.1:{((IPEndPoint)socket.LocalEndPoint!).Port}";
        Shell.AssertRefused($"worker --join {address}", $"Redis does not answer at {address}");
    }

    // From here on only parsers and guards see the addresses, and they open no socket.
    [Theory]
    [InlineData("redis://localhost", "redis://127.0.0.1:6379")]
    [InlineData("rediss://checker@[::1]:7000/3", "rediss://checker@[::1]:7000/3")]
    public void AnAddressMayNameAUserAndADatabase(string text, string expected) =>
        Assert.Equal(expected, RedisAddress.Parse(text, allowRemote: false).ToString());

    [Theory]
    [InlineData("redis://", "not an address of Redis")]
    [InlineData("http://127.0.0.1", "not an address of Redis")]
    [InlineData("redis://127.0.0.1/first", "not an address of Redis")]
    [InlineData("redis://127.0.0.1?password=sesame", "not an address of Redis")]
    [InlineData("redis://:sesame@127.0.0.1", RedisAddress.PasswordVariable)]
    [InlineData("redis://redis.invalid", "--allow-remote")]
    public void AWrongAddressIsRefusedWithoutShowingAPassword(string text, string expected)
    {
        string message = Assert.Throws<ArgumentException>(new ClusterCheckOptions { Address = text }.Validate).Message;
        Assert.Equal(message, Assert.Throws<ArgumentException>(() => new ClusterWorkerOptions { Join = text }.Validate()).Message);
        Assert.Contains(expected, message, StringComparison.Ordinal);
        Assert.DoesNotContain("sesame", message, StringComparison.Ordinal);
    }

    [Fact]
    public void AListedWorkerOffLoopbackNeedsTheOptIn()
    {
        WorkerEntrance[] listed = [new(IPEndPoint.Parse("127.0.0.1:5"), 6), new(IPEndPoint.Parse("192.0.2.1:5"), 6)];
        RedisMembers.RequireAllowed(listed, allowRemote: true);
        string message = Assert.Throws<ArgumentException>(() => RedisMembers.RequireAllowed(listed, allowRemote: false)).Message;
        Assert.Contains("192.0.2.1:5", message, StringComparison.Ordinal);
    }
}
