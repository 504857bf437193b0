using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CpAgents.Distributed;

/// <summary>An Orleans silo that holds a share of the states of one search after another, until it is disposed.</summary>
public sealed class ClusterWorker : IAsyncDisposable
{
    const int MostMissedGreetings = 5;

    static readonly TimeSpan JoinLimit = TimeSpan.FromSeconds(90), StopLimit = TimeSpan.FromSeconds(4);
    static readonly TimeSpan WatchEvery = TimeSpan.FromSeconds(2);

    readonly TaskCompletionSource completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    readonly WorkerService service;
    readonly HandshakeWatch handshakes = new();
    readonly IHost host;
    int disposed;

    ClusterWorker(IReadOnlyList<ModelInfo> models, ClusterWorkerOptions options, IPEndPoint own, IPEndPoint? first)
    {
        Address = own.ToString();
        service = new(models, options.Limit, Timeouts.Default);
        host = Hosts.Silo(own, first, service, handshakes, Fail, options);
    }

    /// <summary>The <c>HOST:PORT</c> that it listens on.</summary>
    public string Address { get; }

    /// <summary>Ends when the worker is disposed, or with an <see cref="IOException"/> when it has lost its cluster for good.</summary>
    public Task Completion => completion.Task;

    /// <summary>Starts a worker, and returns once it is a member of its cluster.</summary>
    /// <param name="models">The models that it may be asked to search. <c>ModelCatalog.All</c> lists those of a project.</param>
    /// <param name="options">Where it listens, and whom it joins.</param>
    /// <param name="cancellation">Gives up on starting.</param>
    /// <exception cref="ArgumentException">An option is wrong, or the port is taken.</exception>
    /// <exception cref="IOException">It could not join the cluster.</exception>
    public static async Task<ClusterWorker> StartAsync(
        IReadOnlyList<ModelInfo> models, ClusterWorkerOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(models);
        options ??= new();
        (IPEndPoint own, IPEndPoint? first) = Place(options);
        var worker = new ClusterWorker(models, options, own, first);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(JoinLimit);
        Task starting = worker.host.StartAsync(limit.Token).WaitAsync(limit.Token);
        if (first is not null && await Task.WhenAny(starting, worker.handshakes.Rejected).ConfigureAwait(false) != starting)
            await limit.CancelAsync().ConfigureAwait(false);
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting.IsCompletedSuccessfully)
        {
            if (first is not null) _ = worker.Watch(first);
            return worker;
        }

        await worker.DisposeAsync().ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        Exception? cause = starting.Exception?.GetBaseException();
        if (first is null)
        {
            string why = cause?.Message.ReplaceLineEndings(" ") ?? "it took too long.";
            throw new IOException($"The worker at {own} did not start: {why}", cause);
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

    static (IPEndPoint Own, IPEndPoint? First) Place(ClusterWorkerOptions options)
    {
        ((string, int) listen, (string, int)? join) = options.Validate();
        IPEndPoint? first = join is null ? null : Addresses.Resolve(join.Value);
        return (Addresses.Reserve(Addresses.Resolve(listen), withGateway: first is null), first);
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

        Fail($"The first worker at {address} is gone. Start it again, and then this one.");
    }
}
