using System.Collections.Concurrent;

namespace CpAgents.Distributed;

/// <summary>One search on one worker. It runs each order once, on a thread of its own, under a watchdog that names stuck code.</summary>
sealed class ShardRun : IDisposable
{
    readonly Lock gate = new();
    readonly BlockingCollection<(Order Order, TaskCompletionSource<Reply> Answer)> orders = [];
    readonly CancellationTokenSource closed = new();
    readonly IReadOnlyList<ModelInfo> models;
    readonly CheckOptions options;
    readonly Watchdog watchdog;
    readonly Timeouts timeouts;
    Task<Reply> answer = Task.FromResult(new Reply(OrderStatus.Done));
    volatile Shard? shard;
    volatile Reply? stuck;
    SearchSession? session;
    long number;

    public ShardRun(Guid search, OpenOrder order, IReadOnlyList<ModelInfo> models, CheckOptions options, Timeouts timeouts)
    {
        this.models = models;
        this.options = options;
        this.timeouts = timeouts;
        Transport = new(search, order, timeouts, closed.Token);
        Attempt = order.Attempt;
        watchdog = new(options);
        new Thread(Supervise) { IsBackground = true, Name = "CpAgents watchdog" }.Start();
    }

    public Transport Transport { get; }

    /// <summary>Null unless the check goes on when it loses a worker.</summary>
    public Attempt? Attempt { get; }

    public MemoryBudget Budget => watchdog.Budget;

    public async Task<Reply> Ask(Request request)
    {
        if (Accept(request) is not { } awaited) return new(OrderStatus.Failed, "got an order out of turn");
        await ((Task)awaited.WaitAsync(timeouts.Hold)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Reply reply = stuck ?? new(OrderStatus.Working);
        if (awaited.IsCompleted) reply = await awaited.ConfigureAwait(false);
        if (Transport.Failure is { } failure) reply = new(OrderStatus.Failed, failure);
        return reply with { Figures = shard?.Figures };
    }

    /// <summary>Breaks off the work. The search's own thread frees the states, once nothing can touch them.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            orders.CompleteAdding();
            Halt();
        }

        closed.Cancel();
    }

    Task<Reply>? Accept(Request request)
    {
        lock (gate)
        {
            if (request.Number == number + 1 && answer.IsCompleted && !orders.IsAddingCompleted)
            {
                var next = new TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously);
                number = request.Number;
                answer = next.Task;
                watchdog.Stop.Reset();
                orders.Add((request.Order, next));
            }

            if (request.Number != number) return null;
            if (request.Halt) Halt();
            return answer;
        }
    }

    void Halt()
    {
        watchdog.Stop.Request(StopReason.Cancelled);
        Transport.Wake();
    }

    void Supervise()
    {
        bool hasReturned = watchdog.Run(Serve);
        if (!hasReturned) stuck = new(OrderStatus.Stuck, watchdog.Stuck);
    }

    void Serve()
    {
        foreach ((Order order, TaskCompletionSource<Reply> result) in orders.GetConsumingEnumerable())
        {
            Reply reply = Try(order);

            // What a level has found counts even if the level was broken off.
            bool hasFindings = reply.Status is OrderStatus.Done or OrderStatus.Halted or OrderStatus.OutOfMemory;
            if (hasFindings && order is OpenOrder or ExpandOrder && shard is not null)
                reply = reply with { Level = shard.Report(), Fault = shard.Fault };
            result.SetResult(reply);
        }

        shard?.Dispose();
        session?.Dispose();
        shard = null;
        session = null;
    }

    Reply Try(Order order)
    {
        try
        {
            return CarryOut(order);
        }
        catch (Exception thrown)
        {
            return thrown switch
            {
                StopException { Reason: StopReason.MemoryLimit } full => new(OrderStatus.OutOfMemory, full.Explanation),
                OutOfMemoryException => new(OrderStatus.OutOfMemory),
                StopException => new(OrderStatus.Halted),
                FaultException fault => new(OrderStatus.Faulted) { Fault = FaultReport.Of(fault, null) },
                ArgumentException or ModelException => new(OrderStatus.Refused, thrown.Message),
                _ => new(OrderStatus.Failed, $"failed with {thrown.GetType().Name}: {AsClause(thrown.Message)}"),
            };
        }

        static string AsClause(string message) => message.ReplaceLineEndings(" ").TrimEnd('.');
    }

    Reply CarryOut(Order order)
    {
        var done = new Reply(OrderStatus.Done);
        switch (order)
        {
            case HistogramOrder histogram:
                return done with { Histogram = shard!.Scan(histogram.Level).Histogram(histogram.Prefix, histogram.Bytes) };
            case ParentOrder parent:
                return done with { Parent = shard!.Scan(parent.Level).LeastParentOf(parent.Child) };
            case FetchOrder fetch:
                return done with { States = shard!.Fetch(fetch) };
            case LoadOrder load:
                shard!.Load(load);
                return done;
            case ExpandOrder expand:
                shard!.Expand(expand);
                return done;
            default:
                Open((OpenOrder)order);
                return done;
        }
    }

    void Open(OpenOrder order)
    {
        Func<SystemBase> factory;
        SystemDescription description;
        try
        {
            factory = ModelBinding.Bind(models, order.Model, Array.ConvertAll(order.Settings, ModelBinding.Split)).Factory;
            description = SearchSession.Describe(factory, null, watchdog);
        }
        catch (Exception refusal) when (refusal is ArgumentException or ModelException)
        {
            throw Foreign($"other code: {refusal.Message.TrimEnd('.')}");
        }

        session = new(factory, description, options, watchdog);
        if (Identity.Difference(session, order.Fingerprint) is { } difference) throw Foreign(difference);
        shard = new(session, Transport);
        shard.Initialize();

        ArgumentException Foreign(string what) =>
            new($"The worker at {order.Peers[order.Shard].Address} has {what}. Start every worker from this build of the app.");
    }
}
