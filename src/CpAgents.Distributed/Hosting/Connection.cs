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
    readonly ClusterCheckOptions options;
    readonly StopSignal stop;
    LocalWorkers? local;
    IHost? host;

    Connection(ClusterCheckOptions options, StopSignal stop)
    {
        this.options = options;
        this.stop = stop;
    }

    public Peer[] Peers { get; private set; } = [];

    /// <exception cref="ArgumentException">The workers cannot be started or reached.</exception>
    /// <exception cref="ClusterException">A local worker died.</exception>
    /// <exception cref="StopException">A stop came first.</exception>
    public static IWorkerConnection Open(ClusterCheckOptions options, StopSignal stop)
    {
        var connection = new Connection(options, stop);
        try
        {
            connection.Connect();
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
        Leave();
        local?.Dispose();
        handshakes.Dispose();
        closed.Dispose();
    }

    void Connect()
    {
        if (options.LocalWorkers is not null) local = new(options.WorkerApp);
        string address = local is null ? options.Address! : Await(local.Start(null));
        int joiners = (options.LocalWorkers ?? 1) - 1;
        Task<string[]> joined = Task.WhenAll(Enumerable.Range(0, joiners).Select(_ => local!.Start(address)));

        int? wanted = options.LocalWorkers ?? options.Workers;
        TimeSpan limit = wanted is null ? ForCluster : ForWorkers;
        RedisMembers? redis = options.Redis();
        string cluster = redis is null ? EnterAtFirst(address, limit) : EnterAtAny(redis, limit);
        Await(joined);
        Peer[] answering = AwaitWorkers(cluster, wanted ?? 1);
        Peers = answering[..(wanted ?? answering.Length)];
    }

    /// <summary>Connects to a first worker, and gives its address.</summary>
    string EnterAtFirst(string address, TimeSpan limit)
    {
        IPEndPoint first = Addresses.Resolve(Addresses.Parse(address, options.AllowRemote));
        var entrance = WorkerEntrance.AtNextPort(first);
        if (TryEnter(entrance, limit)) return first.ToString();
        throw new ArgumentException(Await(handshakes.Explain(first, entrance.Gateway)) ?? $"No cluster answers at {first}. "
            + $"Name the worker that was started without --join, or start one with: worker --listen {first}");
    }

    /// <summary>Connects to the oldest worker that lets us in, so that checks which compete ask the same one first.</summary>
    string EnterAtAny(RedisMembers redis, TimeSpan limit)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            string problem = $"No worker answers in the cluster at {redis.Address}. Start some with: worker --join {redis.Address}";
            WorkerEntrance[] listed = [];
            try
            {
                listed = Await(redis.Read());
            }
            catch (IOException silence)
            {
                problem = silence.Message;
            }

            bool[] listens = Await(Task.WhenAll(listed.Select(entrance => HandshakeWatch.Listens(entrance.Gateway))));
            foreach (WorkerEntrance entrance in listed.Where((_, i) => listens[i]))
            {
                if (TryEnter(entrance, TimeSpan.Zero)) return redis.Address.ToString();
                problem = Await(handshakes.Explain(entrance.Worker, entrance.Gateway)) ?? problem;
                if (handshakes.Rejected.IsCompleted) throw new ArgumentException(problem);
            }

            if (Stopwatch.GetElapsedTime(started) >= limit) throw new ArgumentException(problem);
            Thread.Sleep(250);
        }
    }

    bool TryEnter(WorkerEntrance entrance, TimeSpan keepTrying)
    {
        Leave();
        long started = Stopwatch.GetTimestamp();
        host = Hosts.Client(entrance.Gateway, handshakes, () => Stopwatch.GetElapsedTime(started) < keepTrying, options);
        Task starting = host.StartAsync(closed.Token).WaitAsync(keepTrying + ForAnswer, closed.Token);
        return Await(Succeeds(starting));
    }

    void Leave()
    {
        if (host is not null) Hosts.Stop(host, TimeSpan.FromSeconds(1)).GetAwaiter().GetResult();
        host = null;
    }

    Peer[] AwaitWorkers(string cluster, int least)
    {
        IGrainFactory grains = host!.Services.GetRequiredService<IGrainFactory>();
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            // A new key for each attempt, since the part of Orleans' directory that knows one key may lie on a dead worker.
            Peer[] peers = Await(Answering(() => grains.GetGrain<IRosterGrain>(Guid.NewGuid()).Members(), closed.Token));
            if (peers.Length >= least) return peers;
            if (Stopwatch.GetElapsedTime(started) >= ForWorkers)
            {
                throw new ArgumentException($"The cluster at {cluster} has {Words.Digits(peers.Length)} of the {Words.Digits(least)} "
                    + $"workers needed. Start more with: worker --join {cluster}");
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

    static async Task<bool> Succeeds(Task task)
    {
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompletedSuccessfully;
    }

    // A dead worker stays a member until the others have voted on it.
    static async Task<Peer[]> Answering(Func<Task<Peer[]>> members, CancellationToken cancellation)
    {
        Timeouts timeouts = Timeouts.Default;
        Task<Peer[]> roster = timeouts.Retry(members, timeouts.AskAgain, cancellation);
        Peer[] peers = await Succeeds(roster).ConfigureAwait(false) ? await roster.ConfigureAwait(false) : [];
        Task[] greetings = Array.ConvertAll(peers, peer => (Task)timeouts.Retry(peer.Service.Greet, timeouts.AskAgain, cancellation));
        await Task.WhenAll(greetings).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return [.. peers.Where((_, i) => greetings[i].IsCompletedSuccessfully)];
    }
}
