using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CpAgents.Distributed;

/// <summary>A check's connection to its workers, and the processes that it started for them.</summary>
sealed class Connection : IWorkerConnection
{
    static readonly TimeSpan ForCluster = TimeSpan.FromSeconds(3), ForWorkers = TimeSpan.FromSeconds(60);
    static readonly TimeSpan ForAnswer = TimeSpan.FromSeconds(30), ForStragglers = TimeSpan.FromSeconds(20);

    readonly CancellationTokenSource closed = new();
    readonly HandshakeWatch handshakes = new();
    readonly ClusterCheckOptions options;
    readonly StopSignal stop;
    LocalWorkers? local;
    IHost? host;
    WorkerEntrance? entered;
    WorkerEntrance[] entrances = [];

    Connection(ClusterCheckOptions options, StopSignal stop)
    {
        this.options = options;
        this.stop = stop;
    }

    public Peer[] Peers { get; private set; } = [];

    /// <inheritdoc cref="Connector"/>
    /// <exception cref="ArgumentException">The workers cannot be started or reached.</exception>
    /// <exception cref="ClusterException">A worker died meanwhile.</exception>
    /// <exception cref="StopException">A stop came first.</exception>
    public static IWorkerConnection Open(ClusterCheckOptions options, StopSignal stop, Connection? earlier)
    {
        var connection = new Connection(options, stop);
        try
        {
            // Local workers are all started anew.
            if (earlier is null || options.LocalWorkers is not null) connection.Connect();
            else connection.Reconnect(earlier);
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
        string cluster = redis?.Address.ToString() ?? EnterAtFirst(address, limit);
        if (redis is not null) EnterAtAny(cluster, redis.Read, limit);
        Await(joined);
        Take(AwaitWorkers(cluster, least: wanted ?? 1, hoped: 1), wanted);
    }

    /// <summary>Takes the workers that are left, and any that have joined since. Redis is asked only if none is left.</summary>
    void Reconnect(Connection earlier)
    {
        // A first worker that was started anew knows nothing of the others, so it comes last.
        WorkerEntrance[] known = [.. earlier.entrances.Skip(1), .. earlier.entrances.Take(1)];
        RedisMembers? redis = options.Redis();
        int rounds = 0;
        EnterAtAny(options.Address!, () => redis is null || rounds++ % 2 == 0 ? Task.FromResult(known) : redis.Read(), ForWorkers);
        Take(AwaitWorkers(options.Address!, least: 1, hoped: earlier.Peers.Length - 1), options.Workers);
    }

    void Take((Peer Peer, WorkerEntrance Entrance)[] answering, int? most)
    {
        Peers = [.. answering.Take(most ?? int.MaxValue).Select(worker => worker.Peer)];
        entrances = Array.ConvertAll(answering, worker => worker.Entrance);
        entrances = Array.FindAll(entrances, entrance => options.AllowRemote || IPAddress.IsLoopback(entrance.Worker.Address));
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

    /// <summary>Connects to the first worker of a list that lets us in.</summary>
    void EnterAtAny(string cluster, Func<Task<WorkerEntrance[]>> list, TimeSpan limit)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            string problem = $"No worker answers in the cluster at {cluster}.";
            if (RedisAddress.IsMeant(cluster)) problem += $" Start some with: worker --join {cluster}";
            WorkerEntrance[] listed = [];
            try
            {
                listed = Await(list());
            }
            catch (IOException silence)
            {
                problem = silence.Message;
            }

            bool[] listens = Await(Task.WhenAll(listed.Select(entrance => HandshakeWatch.Listens(entrance.Gateway))));
            foreach (WorkerEntrance entrance in listed.Where((_, i) => listens[i]))
            {
                if (TryEnter(entrance, TimeSpan.Zero)) return;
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
        entered = entrance;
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

    /// <summary>Waits for the least number of workers that will do, and a shorter time for the number that is hoped for.</summary>
    (Peer, WorkerEntrance)[] AwaitWorkers(string cluster, int least, int hoped)
    {
        IGrainFactory grains = host!.Services.GetRequiredService<IGrainFactory>();
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            // A new key for each attempt, since the part of Orleans' directory that knows one key may lie on a dead worker.
            (Peer, WorkerEntrance)[] peers = Await(Answering(() => grains.GetGrain<IRosterGrain>(Guid.NewGuid()).Members(), closed.Token));
            if (peers.Length >= least && (peers.Length >= hoped || Stopwatch.GetElapsedTime(started) >= ForStragglers)) return peers;
            if (peers.Length == 0 && !Await(HandshakeWatch.Listens(entered!.Gateway)))
                throw ClusterException.Failure($"The worker at {entered.Worker} was lost: its connection is broken.");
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
    static async Task<(Peer, WorkerEntrance)[]> Answering(Func<Task<Peer[]>> members, CancellationToken cancellation)
    {
        Timeouts timeouts = Timeouts.Default;
        Task<Peer[]> roster = timeouts.Retry(members, timeouts.AskAgain, cancellation);
        Peer[] peers = await Succeeds(roster).ConfigureAwait(false) ? await roster.ConfigureAwait(false) : [];
        WorkerEntrance?[] entrances = await Task.WhenAll(peers.Select(EntranceOf)).ConfigureAwait(false);
        return [.. peers.Zip(entrances).Where(asked => asked.Second is not null).Select(asked => (asked.First, asked.Second!))];

        async Task<WorkerEntrance?> EntranceOf(Peer peer)
        {
            if (!await Succeeds(timeouts.Retry(peer.Service.Greet, timeouts.AskAgain, cancellation)).ConfigureAwait(false)) return null;

            // A worker of an older release cannot tell. It is kept, so that the search names its build.
            var address = IPEndPoint.Parse(peer.Address);
            Task<int> port = timeouts.Retry(peer.Service.GatewayPort, timeouts.AskAgain, cancellation);
            if (!await Succeeds(port).ConfigureAwait(false)) return WorkerEntrance.AtNextPort(address);
            return new(address, await port.ConfigureAwait(false));
        }
    }
}
