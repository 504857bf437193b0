using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CpAgents.Distributed;

/// <summary>An Orleans silo that holds a share of the states of one search after another, until it is disposed.</summary>
public sealed class ClusterWorker : IAsyncDisposable
{
    const int MostMissedGreetings = 5;

    static readonly TimeSpan JoinLimit = TimeSpan.FromSeconds(90), StopLimit = TimeSpan.FromSeconds(4);
    static readonly TimeSpan WatchEvery = TimeSpan.FromSeconds(2), WatchRedisEvery = TimeSpan.FromSeconds(15);

    readonly TaskCompletionSource completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    readonly WorkerService service;
    readonly HandshakeWatch handshakes = new();
    readonly IHost host;
    int disposed;

    ClusterWorker(IReadOnlyList<ModelInfo> models, ClusterWorkerOptions options, WorkerPlace place)
    {
        Address = place.Own.ToString();
        service = new(models, options.Limit, Timeouts.Default);
        host = Hosts.Silo(place, service, handshakes, Fail, options);
    }

    /// <summary>The <c>HOST:PORT</c> that it listens on.</summary>
    public string Address { get; }

    /// <summary>Ends when the worker is disposed, or with an <see cref="IOException"/> when it has lost its cluster for good.</summary>
    public Task Completion => completion.Task;

    /// <summary>Starts a worker, and returns once it is a member of its cluster.</summary>
    /// <param name="models">The models that it may be asked to search. <c>ModelCatalog.All</c> lists those of a project.</param>
    /// <param name="options">Where it listens, and whom it joins.</param>
    /// <param name="cancellation">Gives up on starting.</param>
    /// <exception cref="ArgumentException">An option is wrong, the port is taken, or Redis refuses.</exception>
    /// <exception cref="IOException">It could not join the cluster.</exception>
    public static async Task<ClusterWorker> StartAsync(
        IReadOnlyList<ModelInfo> models, ClusterWorkerOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(models);
        options ??= new();
        options.Validate();

        // Orleans would try for minutes, and not say what is wrong.
        if (options.Redis() is { } table) await table.Read().WaitAsync(cancellation).ConfigureAwait(false);
        var place = WorkerPlace.Of(options);
        var worker = new ClusterWorker(models, options, place);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(JoinLimit);
        Task starting = worker.host.StartAsync(limit.Token).WaitAsync(limit.Token);
        if (options.Join is not null && await Task.WhenAny(starting, worker.handshakes.Rejected).ConfigureAwait(false) != starting)
            await limit.CancelAsync().ConfigureAwait(false);
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting.IsCompletedSuccessfully)
        {
            if (place.First is not null) _ = worker.Watch(place.First);
            if (place.Redis is not null) _ = worker.Watch(place.Redis);
            return worker;
        }

        worker.service.Dispose();
        await Hosts.Abandon(worker.host, StopLimit).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        Exception? cause = starting.Exception?.GetBaseException();
        if (place.Redis is { Address: var redis })
        {
            string mishap = worker.handshakes.Rejected.IsCompleted
                ? "The TLS handshake with a worker failed. Give each a certificate that the others trust."
                : "All workers must be able to reach each other, and all or none must use TLS.";
            throw new IOException($"Could not join the cluster at {redis}. {mishap}", cause);
        }

        if (place.First is not { } first)
        {
            string why = cause?.Message.ReplaceLineEndings(" ") ?? "it took too long.";
            throw new IOException($"The worker at {place.Own} did not start: {why}", cause);
        }

        string advice = await worker.handshakes.Explain(first, first).ConfigureAwait(false) ?? "Start its first worker.";
        throw new IOException($"Could not join a cluster at {first}. {advice} All workers must be able to reach each other.", cause);
    }

    /// <summary>Drops the search at hand, if any, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, 1) != 0) return;
        completion.TrySetResult();
        service.Dispose();
        await Hosts.Stop(host, StopLimit).ConfigureAwait(false);
        handshakes.Dispose();
    }

    void Fail(string why) => completion.TrySetException(new IOException(why));

    // The table of members dies with the first worker, so that nobody can find this one again.
    async Task Watch(IPEndPoint address)
    {
        Peer? first = host.Services.GetRequiredService<WorkerDirectory>().At(address);
        int missed = 0;
        while (first is not null && missed < MostMissedGreetings)
        {
            await Task.Delay(WatchEvery).ConfigureAwait(false);
            if (Completion.IsCompleted) return;
            Task greeting = Timeouts.Default.Retry(first.Service.Greet, WatchEvery, CancellationToken.None);
            await greeting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            missed = greeting.IsCompletedSuccessfully ? 0 : missed + 1;
        }

        // A check that keeps checkpoints still knows this worker, and goes on with it.
        while (service.Current?.Attempt is not null && !Completion.IsCompleted) await Task.Delay(WatchEvery).ConfigureAwait(false);
        Fail($"The first worker at {address} is gone. Start it again, and then this one.");
    }

    // A Redis that comes back empty lists this worker no more, and Orleans never adds it again. The search at hand is not affected.
    async Task Watch(RedisMembers table)
    {
        while (await Task.WhenAny(Completion, Task.Delay(WatchRedisEvery)).ConfigureAwait(false) != Completion)
        {
            if (service.Current is not null) continue;
            Task<WorkerEntrance[]> reading = table.Read();
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reading.IsCompletedSuccessfully) continue;
            WorkerEntrance[] listed = await reading.ConfigureAwait(false);
            if (!Array.Exists(listed, member => member.Worker.ToString() == Address) && service.Current is null)
                Fail($"Redis at {table.Address} no longer lists this worker. Start it again.");
        }
    }
}
