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
    // A newcomer must reach every member that has shown a sign of life in the table within three of these periods.
    static readonly TimeSpan SignOfLifeEvery = TimeSpan.FromSeconds(5);

    public static IHost Silo(
        WorkerPlace place, WorkerService service, HandshakeWatch handshakes, Action<string> failed, ClusterWorkerOptions options) =>
        Quiet().UseOrleans(silo =>
        {
            if (place.Redis is { } redis)
            {
                silo.UseRedisClustering(redis.Configure);
                silo.Configure<ClusterMembershipOptions>(membership => membership.IAmAliveTablePublishTimeout = SignOfLifeEvery);
            }
            else
            {
                silo.UseDevelopmentClustering(place.First ?? place.Own);
            }

            silo.AddGrainService<WorkerGrainService>();
            silo.Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = place.Own.Address;
                endpoints.SiloPort = place.Own.Port;
                endpoints.SiloListeningEndpoint = place.Own;
                endpoints.GatewayListeningEndpoint = place.Gateway;
                endpoints.GatewayPort = place.Gateway.Port;
            });
            silo.Services.AddSingleton(service);
            silo.Services.AddSingleton(place);
            silo.Services.AddSingleton<WorkerDirectory>();
            silo.Services.AddSingleton<IFatalErrorHandler>(new FatalErrors(failed));
            if (options.Tls is { } tls) silo.UseTls(MutualTls.With(tls));
            options.ConfigureSilo?.Invoke(silo);
            silo.Services.AddSingleton<ILoggerProvider>(handshakes);
        }).Build();

    /// <summary>A client that reaches a cluster through one of its workers.</summary>
    public static IHost Client(IPEndPoint gateway, HandshakeWatch handshakes, Func<bool> keepsTrying, ClusterCheckOptions options) =>
        Quiet().UseOrleansClient(client =>
        {
            client.UseStaticClustering(gateway);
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

    /// <summary>
    /// Stops what a silo has started before its start failed, which its host would not do. The host is left to the garbage collector,
    /// since Orleans' directory spins on a core for good if it is disposed without having been stopped.
    /// </summary>
    public static async Task Abandon(IHost silo, TimeSpan limit)
    {
        using var timeout = new CancellationTokenSource(limit);
        CancellationToken token = timeout.Token;
        Task stopping = Task.Run(() => silo.Services.GetRequiredService<ISiloLifecycleSubject>().OnStop(token));
        await stopping.WaitAsync(limit * 1.5).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public static IHostBuilder Quiet() => new HostBuilder().ConfigureServices(services => services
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
