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
    readonly Patience patience;
    Task<Reply> answer = Task.FromResult(new Reply(Standing.Done));
    volatile Shard? shard;
    volatile Reply? stuck;
    SearchSession? session;
    long number;

    public ShardRun(Guid search, OpenOrder order, IReadOnlyList<ModelInfo> models, CheckOptions options, Patience patience)
    {
        (this.models, this.options, this.patience) = (models, options, patience);
        Post = new(search, order, patience, closed.Token);
        watchdog = new(options);
        new Thread(() =>
        {
            if (!watchdog.Run(Serve)) stuck = new(Standing.Stuck, watchdog.Stuck);
        })
        { IsBackground = true, Name = "CpAgents watchdog" }.Start();
    }

    public Post Post { get; }

    public MemoryBudget Budget => watchdog.Budget;

    public async Task<Reply> Ask(Request request)
    {
        if (Accept(request) is not { } awaited) return new(Standing.Failed, "got an order out of turn");
        await ((Task)awaited.WaitAsync(patience.Hold)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Reply reply = Post.Failure is { } failure ? new(Standing.Failed, failure)
            : awaited.IsCompleted ? await awaited.ConfigureAwait(false)
            : stuck ?? new(Standing.Working);
        return reply with { Gauges = shard?.Gauges };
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
                (number, answer) = (request.Number, next.Task);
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
        Post.Wake();
    }

    void Serve()
    {
        foreach ((Order order, TaskCompletionSource<Reply> result) in orders.GetConsumingEnumerable())
        {
            Reply reply = Attempt(order);
            bool hasLevel = order is OpenOrder or ExpandOrder && reply.Standing is Standing.Done or Standing.Halted or Standing.OutOfMemory;
            result.SetResult(hasLevel && shard is not null ? reply with { Level = shard.Report(), Fault = shard.Fault } : reply);
        }

        shard?.Dispose();
        session?.Dispose();
        (shard, session) = (null, null);
    }

    Reply Attempt(Order order)
    {
        try
        {
            return Obey(order);
        }
        catch (Exception thrown)
        {
            return thrown switch
            {
                StopException { Reason: StopReason.MemoryLimit } or OutOfMemoryException => new(Standing.OutOfMemory),
                StopException => new(Standing.Halted),
                FaultException fault => new(Standing.Faulted) { Fault = FaultReport.Of(fault, null) },
                ArgumentException or ModelException => new(Standing.Refused, thrown.Message),
                _ => new(Standing.Failed, $"failed with {thrown.GetType().Name}: {thrown.Message.ReplaceLineEndings(" ").TrimEnd('.')}"),
            };
        }
    }

    Reply Obey(Order order)
    {
        var done = new Reply(Standing.Done);
        switch (order)
        {
            case TallyOrder tally:
                return done with { RunTotals = shard!.Scan(tally.Level).RunTotals(tally.Prefix, tally.Bytes) };
            case ParentOrder parent:
                return done with { Parent = shard!.Scan(parent.Level).LeastParentOf(parent.Child) };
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
        shard = new(session, Post);
        shard.Initialize();

        ArgumentException Foreign(string what) =>
            new($"The worker at {order.Peers[order.Shard].Address} has {what}. Start every worker from this build of the app.");
    }
}
