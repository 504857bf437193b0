namespace CpAgents.Distributed.Tests;

/// <summary>What a mock network does to one call.</summary>
enum Mishap { None, Repeated, Lost, AnswerLost, Late, Rejected }

/// <summary>The real workers without Orleans, behind a network that a test may make as bad as it likes.</summary>
sealed class MockCluster : IDisposable
{
    public static readonly Timeouts Brisk = new()
    {
        Hold = TimeSpan.FromMilliseconds(5),
        AskAgain = TimeSpan.FromMilliseconds(15),
        SendAgain = TimeSpan.FromMilliseconds(15),
        AfterRejection = TimeSpan.FromMilliseconds(2),
    };

    readonly Timeouts timeouts;
    readonly bool[] dead;

    public MockCluster(int workers, Timeouts? timeouts = null, IReadOnlyList<ModelInfo>? models = null)
    {
        this.timeouts = timeouts ?? Timeouts.Default;
        dead = new bool[workers];
        Services = [.. Enumerable.Range(0, workers).Select(_ => NewService(models))];
    }

    public WorkerService[] Services { get; }

    /// <summary>Decides the fate of a message to a worker.</summary>
    public Func<int, object?, Mishap> Network { get; set; } = (_, _) => Mishap.None;

    public static CheckResult Check(int workers, string model, CheckOptions? options = null)
    {
        using var cluster = new MockCluster(workers);
        return cluster.Check(model, options);
    }

    public CheckResult Check(string model, CheckOptions? options = null) => ClusterChecker.Check(
        Samples.Bind(model), new() { Address = "127.0.0.1", SkipLiveness = true }, options ?? new(),
        (_, _) => Survivors(), timeouts);

    /// <summary>Ends a worker for good: it rejects every call, and later connections do without it.</summary>
    public void Kill(int worker)
    {
        dead[worker] = true;
        Services[worker].Dispose();
    }

    /// <summary>Replaces a worker by one that remembers nothing.</summary>
    public void Restart(int worker) => Interlocked.Exchange(ref Services[worker], NewService(null)).Dispose();

    public void Dispose() => Array.ForEach(Services, service => service.Dispose());

    WorkerService NewService(IReadOnlyList<ModelInfo>? models) => new(models ?? Samples.Catalog, options => options, timeouts);

    Pool Survivors()
    {
        IEnumerable<int> alive = Enumerable.Range(0, Services.Length).Where(worker => !dead[worker]);
        Peer[] peers = [.. alive.Select(worker => new Peer($"mock{worker}", new Link(this, worker)))];
        return peers.Length > 0 ? new(peers) : throw new ArgumentException("No mock answers.");
    }

    sealed record Pool(Peer[] Peers) : IWorkerConnection
    {
        public void Dispose() { }
    }

    sealed class Link(MockCluster cluster, int worker) : IWorkerService
    {
        public Task<bool> Greet() => Carry(null, _ => Task.FromResult(true));

        public Task<int> GatewayPort() => throw new NotSupportedException("A mock has no ports.");

        public Task<Reply> Ask(Request request) => Carry(request, service => service.Ask(request));

        public Task<bool> Deliver(Batch batch) => Carry(batch, service => service.Deliver(batch));

        public Task<long> Close(Guid search) => Carry(search, service => Task.FromResult(service.Close(search)));

        async Task<T> Carry<T>(object? message, Func<WorkerService, Task<T>> call)
        {
            Mishap mishap = cluster.Network(worker, message);
            if (mishap == Mishap.Rejected || cluster.dead[worker]) throw new InvalidOperationException("Rejected.");
            if (mishap == Mishap.Late) await Task.Delay(40);
            if (mishap is Mishap.Repeated or Mishap.AnswerLost) await call(cluster.Services[worker]);
            return await (mishap is Mishap.Lost or Mishap.AnswerLost ? new TaskCompletionSource<T>().Task : call(cluster.Services[worker]));
        }
    }
}
