using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Hosting;
using Orleans.Runtime;
using Orleans.Serialization;

namespace CpAgents.Distributed;

/// <summary>Sets up Orleans. The hosts read no configuration, write no log, and leave signals and the console to the app.</summary>
static class Hosts
{
    /// <summary>A silo. The first one keeps the table of members and is the gateway; the others join it.</summary>
    public static IHost Silo(
        IPEndPoint own, IPEndPoint? first, WorkerService service, HandshakeWatch handshakes, Action<string> failed,
        ClusterWorkerOptions options) => Quiet().UseOrleans(silo =>
        {
            silo.UseDevelopmentClustering(first ?? own);
            silo.AddGrainService<WorkerGrainService>();
            silo.Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = own.Address;
                endpoints.SiloPort = own.Port;
                endpoints.SiloListeningEndpoint = own;
                endpoints.GatewayListeningEndpoint = first is null ? Addresses.GatewayOf(own) : null;
                endpoints.GatewayPort = endpoints.GatewayListeningEndpoint?.Port ?? 0;
            });
            silo.Services.AddSingleton(service);
            silo.Services.AddSingleton<WorkerDirectory>();
            silo.Services.AddSingleton<IFatalErrorHandler>(new FatalErrors(failed));
            if (options.Tls is { } tls) silo.UseTls(MutualTls.With(tls));
            options.ConfigureSilo?.Invoke(silo);
            silo.Services.AddSingleton<ILoggerProvider>(handshakes);
        }).Build();

    /// <summary>A client of the cluster with a first worker.</summary>
    public static IHost Client(IPEndPoint first, HandshakeWatch handshakes, Func<bool> keepsTrying, ClusterCheckOptions options) =>
        Quiet().UseOrleansClient(client =>
        {
            client.UseStaticClustering(Addresses.GatewayOf(first));
            client.UseConnectionRetryFilter(async (_, cancellation) =>
            {
                await Task.Delay(250, cancellation).ConfigureAwait(false);
                return keepsTrying() && !handshakes.Rejected.IsCompleted;
            });
            if (options.Tls is { } tls) client.UseTls(MutualTls.With(tls));
            options.ConfigureClient?.Invoke(client);
            client.Services.AddSingleton<ILoggerProvider>(handshakes);
        }).Build();

    /// <summary>Stops a host in good order if that can be done in time, which it cannot once the first worker is gone.</summary>
    public static async Task Stop(IHost host, TimeSpan limit)
    {
        using var timeout = new CancellationTokenSource(limit);
        Task stopping = Task.Run(async () =>
        {
            using (host) await host.StopAsync(timeout.Token).ConfigureAwait(false);
        });
        await stopping.WaitAsync(limit * 1.5).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    static IHostBuilder Quiet() => new HostBuilder().ConfigureServices(services => services
        .AddSingleton<IHostLifetime, NoLifetime>()
        .Configure<ClusterOptions>(cluster => cluster.ClusterId = "CpAgents")
        .Configure<ClusterOptions>(cluster => cluster.ServiceId = "CpAgents")
        .AddSerializer(serializer => serializer.AddAssembly(typeof(Hosts).Assembly)));

    sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    // Orleans' own handler ends the process with a stack trace, as when the others have voted this silo dead.
    sealed class FatalErrors(Action<string> failed) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not OperationCanceledException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            failed($"Orleans stopped this worker: {(context ?? exception?.Message ?? "unknown").Split('\n')[0].TrimEnd('.', '\r')}.");
    }
}
