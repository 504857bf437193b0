using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CpAgents.Distributed;

/// <summary>A check's connection to its workers, and the processes that it started for them.</summary>
sealed class Connection : IWorkerConnection
{
    static readonly TimeSpan ForCluster = TimeSpan.FromSeconds(3), ForWorkers = TimeSpan.FromSeconds(60);
    static readonly TimeSpan ForAnswer = TimeSpan.FromSeconds(30);

    readonly CancellationTokenSource closed = new();
    readonly HandshakeWatch handshakes = new();
    readonly StopSignal stop;
    LocalWorkers? local;
    IHost? host;

    Connection(StopSignal stop) => this.stop = stop;

    public Peer[] Peers { get; private set; } = [];

    /// <exception cref="ArgumentException">The workers cannot be started or reached.</exception>
    /// <exception cref="ClusterException">A local worker died.</exception>
    /// <exception cref="StopException">A stop came first.</exception>
    public static IWorkerConnection Open(ClusterCheckOptions options, StopSignal stop)
    {
        var connection = new Connection(stop);
        try
        {
            connection.Connect(options);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        closed.Cancel();
        if (host is not null) Hosts.Stop(host, TimeSpan.FromSeconds(1)).GetAwaiter().GetResult();
        local?.Dispose();
        handshakes.Dispose();
        closed.Dispose();
    }

    void Connect(ClusterCheckOptions options)
    {
        if (options.LocalWorkers is not null) local = new(options.WorkerApp);
        string address = local is null ? options.Address! : Await(local.Start(null));
        IPEndPoint first = Addresses.Resolve(Addresses.Parse(address, options.AllowRemote));
        int joiners = (options.LocalWorkers ?? 1) - 1;
        Task<string[]> joined = Task.WhenAll(Enumerable.Range(0, joiners).Select(_ => local!.Start(address)));

        int? wanted = options.LocalWorkers ?? options.Workers;
        TimeSpan limit = wanted is null ? ForCluster : ForWorkers;
        long started = Stopwatch.GetTimestamp();
        host = Hosts.Client(first, handshakes, () => Stopwatch.GetElapsedTime(started) < limit, options);
        if (Await(Start(host, first, limit + ForAnswer)) is { } problem) throw new ArgumentException(problem);
        Await(joined);
        Peer[] answering = AwaitWorkers(host.Services.GetRequiredService<IGrainFactory>(), first, wanted ?? 1);
        Peers = answering[..(wanted ?? answering.Length)];
    }

    Peer[] AwaitWorkers(IGrainFactory grains, IPEndPoint first, int least)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            // A new key for each attempt, since the part of Orleans' directory that knows one key may lie on a dead worker.
            Peer[] peers = Await(Answering(() => grains.GetGrain<IRosterGrain>(Guid.NewGuid()).Members(), closed.Token));
            if (peers.Length >= least) return peers;
            if (Stopwatch.GetElapsedTime(started) >= ForWorkers)
            {
                throw new ArgumentException(FormattableString.Invariant(
                    $"The cluster at {first} has {peers.Length} of the {least} workers needed. Start more with: worker --join {first}"));
            }

            Thread.Sleep(100);
        }
    }

    T Await<T>(Task<T> task)
    {
        do
        {
            stop.ThrowIfRequested();
            local?.ThrowIfAnyDied();
        }
        while (Task.WaitAny([task], 20) < 0);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Connects, and says why that failed if it did.</summary>
    async Task<string?> Start(IHost client, IPEndPoint first, TimeSpan limit)
    {
        Task starting = client.StartAsync(closed.Token).WaitAsync(limit, closed.Token);
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting.IsCompletedSuccessfully) return null;
        return await handshakes.Explain(first, Addresses.GatewayOf(first)).ConfigureAwait(false)
            ?? $"No cluster answers at {first}. "
            + $"Name the worker that was started without --join, or start one with: worker --listen {first}";
    }

    // A dead worker stays a member until the others have voted on it.
    static async Task<Peer[]> Answering(Func<Task<Peer[]>> members, CancellationToken cancellation)
    {
        Timeouts timeouts = Timeouts.Default;
        Task<Peer[]> roster = timeouts.Retry(members, timeouts.AskAgain, cancellation);
        await ((Task)roster).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Peer[] peers = roster.IsCompletedSuccessfully ? await roster.ConfigureAwait(false) : [];
        Task[] greetings = Array.ConvertAll(peers, peer => (Task)timeouts.Retry(peer.Service.Greet, timeouts.AskAgain, cancellation));
        await Task.WhenAll(greetings).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return [.. peers.Where((_, i) => greetings[i].IsCompletedSuccessfully)];
    }
}
