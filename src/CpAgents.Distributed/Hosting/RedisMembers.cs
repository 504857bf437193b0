using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Runtime;
using StackExchange.Redis;

namespace CpAgents.Distributed;

/// <summary>Orleans' table of members in Redis: how to connect to it, and whom it lists.</summary>
sealed class RedisMembers(RedisAddress address, ClusterTls? tls, bool allowRemote)
{
    public RedisAddress Address => address;

    /// <summary>Gives null unless the text is meant as an address of Redis. It opens no socket.</summary>
    /// <exception cref="ArgumentException">The address is wrong, or not allowed.</exception>
    public static RedisMembers? At(string? text, ClusterTls? tls, bool allowRemote) =>
        text is not null && RedisAddress.IsMeant(text) ? new(RedisAddress.Parse(text, allowRemote), tls, allowRemote) : null;

    /// <summary>Whoever writes to the table chooses where the others connect, so its addresses need the same consent as a user's.</summary>
    /// <exception cref="ArgumentException">One is not on loopback, and that is not allowed.</exception>
    public static void RequireAllowed(IEnumerable<WorkerEntrance> workers, bool allowRemote)
    {
        if (allowRemote || workers.FirstOrDefault(listed => !IPAddress.IsLoopback(listed.Worker.Address)) is not { } remote) return;
        throw new ArgumentException($"The cluster has a worker at {remote.Worker}, which is not on loopback. "
            + "On a private network, add --allow-remote (AllowRemote).");
    }

    public void Configure(RedisClusteringOptions options)
    {
        options.ConfigurationOptions = new()
        {
            EndPoints = { { address.Host.Trim('[', ']'), address.Port } },
            DefaultDatabase = address.Database,
            User = address.User,
            Password = Environment.GetEnvironmentVariable(RedisAddress.PasswordVariable) is { Length: > 0 } password ? password : null,
            Ssl = address.UsesTls,
            AbortOnConnectFail = true,
            ConnectRetry = 1,
            ConnectTimeout = 15_000,
            AsyncTimeout = 15_000,
        };
        if (!address.UsesTls || tls is null) return;
        options.ConfigurationOptions.CertificateSelection += (_, _, _, _, _) => tls.Certificate;
        options.ConfigurationOptions.CertificateValidation += IsTrusted;
    }

    /// <summary>The active workers, from the oldest on. One that has died stays listed until the others have voted on it.</summary>
    /// <exception cref="IOException">Redis does not answer, which may pass.</exception>
    /// <exception cref="ArgumentException">Redis refuses, or lists a worker that may not be used.</exception>
    public async Task<WorkerEntrance[]> Read()
    {
        using IHost host = Hosts.Quiet().UseOrleansClient(client => client.UseRedisClustering(Configure)).Build();
        IMembershipTable table = host.Services.GetRequiredService<IMembershipTable>();
        MembershipTableData data;
        try
        {
            await table.InitializeMembershipTableAsync(tryInitTableVersion: false, CancellationToken.None).ConfigureAwait(false);
            data = await table.ReadAllAsync(CancellationToken.None).ConfigureAwait(false);
        }
        catch (RedisClusteringException)
        {
            // There is no table until a worker has joined.
            return [];
        }
        catch (Exception thrown) when (thrown is RedisException or TimeoutException or RedisCommandException)
        {
            throw Explain(thrown);
        }

        WorkerEntrance[] workers =
        [
            .. data.Members.Select(row => row.Item1).Where(member => member.Status == SiloStatus.Active).OrderBy(member => member.StartTime)
                .Select(member => new WorkerEntrance(member.SiloAddress.Endpoint, member.ProxyPort)),
        ];
        RequireAllowed(workers, allowRemote);
        return workers;
    }

    // Unlike a worker, Redis must have a certificate for its name, from the cluster's authority or from one that the machine trusts.
    bool IsTrusted(object sender, X509Certificate? certificate, X509Chain? shown, SslPolicyErrors errors)
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors) return errors == SslPolicyErrors.None;
        using var chain = new X509Chain { ChainPolicy = tls!.Policy() };
        return certificate is X509Certificate2 own && chain.Build(own);
    }

    Exception Explain(Exception thrown)
    {
        Exception cause = thrown.GetBaseException();
        string all = thrown.ToString();
        if (cause is AuthenticationException)
        {
            return new ArgumentException($"The TLS handshake with Redis at {address} failed. "
                + "Give it a certificate for that host, from the authority of --tls-ca or from one that this machine trusts.");
        }

        if (Array.Exists(["NOAUTH", "WRONGPASS", "AuthenticationFailure"], sign => all.Contains(sign, StringComparison.Ordinal)))
        {
            return new ArgumentException(
                $"Redis at {address} did not let this process in. Set the variable {RedisAddress.PasswordVariable} to its password.");
        }

        if (thrown is RedisServerException or RedisCommandException)
            return new ArgumentException($"Redis at {address} refused: {cause.Message.ReplaceLineEndings(" ").TrimEnd('.')}.");
        return new IOException($"Redis does not answer at {address}. Start it, and write rediss:// if and only if it uses TLS.", thrown);
    }
}
