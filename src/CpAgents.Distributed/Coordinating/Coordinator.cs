using System.Diagnostics;

namespace CpAgents.Distributed;

/// <summary>The workers of one search, as their caller sees them. It gives each order to all, and waits for all.</summary>
sealed class Coordinator(Peer[] peers, SearchSession session, Timeouts timeouts) : IDisposable
{
    // After a stop, the way to what was found is still worth a moment. A worker that then stays silent is not waited for.
    static readonly TimeSpan TraceGrace = TimeSpan.FromSeconds(2), HaltGrace = TimeSpan.FromSeconds(8);
    static readonly TimeSpan CloseGrace = TimeSpan.FromSeconds(3);

    const int PollMilliseconds = 50;

    readonly Guid search = Guid.NewGuid();
    readonly CancellationTokenSource closed = new();
    readonly ShardFigures[] figures = Array.ConvertAll(peers, _ => new ShardFigures(0, 0, 0, 0, 0, 0));
    readonly bool[] lost = new bool[peers.Length];
    long number, openedAt, stoppedAt;

    /// <summary>Called whenever the figures are fresh.</summary>
    public Action? Reported { get; set; }

    public long States => figures.Sum(shard => shard.States);

    public long Queued => figures.Sum(shard => shard.Queued);

    public long Memory => figures.Sum(shard => shard.Memory);

    public int Shards => peers.Length;

    /// <summary>How many states a message may hold, so that the smallest worker can take it.</summary>
    public int BatchStates => Shard.BatchStates(figures.Min(shard => shard.MemoryLimit), Shards, session.System.Words);

    // By then a search whose caller has gone has given way.
    bool HasWaitedLongEnough => Stopwatch.GetElapsedTime(openedAt) >= timeouts.GiveWay * 1.5;

    /// <summary>Takes the workers for this search.</summary>
    /// <exception cref="ArgumentException">One is busy or runs other code.</exception>
    public Reply[] Open(Func<int, OpenOrder> order)
    {
        // Of two checks that start together, the one that gets the first worker gets them all.
        openedAt = Stopwatch.GetTimestamp();
        while (IsFirstWorkerBusy() && !HasWaitedLongEnough)
        {
            session.Report("waiting for another search to end", 0, 0, 0);
            session.Stop.ThrowIfRequested();
            Thread.Sleep(timeouts.Hold);
        }

        return Give(order);

        bool IsFirstWorkerBusy() => Round(1, shard => new(search, 1, order(shard), Halt: false))[0].Status == OrderStatus.Busy;
    }

    /// <summary>Has all workers carry out an order. If one cannot finish it, or a stop is due, the others break it off.</summary>
    /// <exception cref="ClusterException">A worker is lost or stuck.</exception>
    /// <exception cref="FaultException">The model is faulty.</exception>
    /// <exception cref="ArgumentException">A worker refuses.</exception>
    public Reply[] Give(Func<int, Order> order)
    {
        number++;
        Order kind = order(0);
        TimeSpan grace = kind is ParentOrder ? TraceGrace : TimeSpan.Zero;
        if (kind is FetchOrder)
        {
            // A stop is what the last checkpoint is written for. It may take long, as long as each worker answers.
            grace = TimeSpan.MaxValue;
            stoppedAt = 0;
        }

        bool halts = false;
        while (true)
        {
            halts |= HasBeenStoppedFor(grace);
            Reply[] replies = Round(peers.Length, shard => new(search, number, order(shard), halts));
            for (int shard = 0; shard < replies.Length; shard++) ThrowIfHopeless(replies, shard);

            // Nobody here asked for a halt, so that worker is shutting down, and the others would wait for it in vain.
            if (!halts && Array.FindIndex(replies, reply => reply.Status == OrderStatus.Halted) is >= 0 and var leaving)
                throw ClusterException.Failure($"The worker at {peers[leaving].Address} broke off the search.");
            if (!Array.Exists(replies, reply => reply.Status is OrderStatus.Working or OrderStatus.Busy)) return replies;
            if (Array.Exists(replies, reply => reply.Status == OrderStatus.Busy)) Thread.Sleep(timeouts.Hold);
            halts |= Array.Exists(replies, reply => reply.Status == OrderStatus.OutOfMemory);
        }
    }

    /// <summary>Throws unless every worker finished its order.</summary>
    public Reply[] RequireDone(Reply[] replies) =>
        Array.TrueForAll(replies, reply => reply.Status == OrderStatus.Done) ? replies : throw Explain(replies, "");

    /// <summary>Frees the workers, and says what each has spent.</summary>
    public WorkerUsage[] Close()
    {
        closed.Cancel();
        using var grace = new CancellationTokenSource(CloseGrace);
        Task<long>[] peaks = Array.ConvertAll(peers,
            peer => timeouts.Retry(() => peer.Service.Close(search), timeouts.AskAgain, grace.Token));
        Task.WaitAny(Task.WhenAll(peaks.Where((_, shard) => !lost[shard])));
        grace.Cancel();
        return [.. peers.Select((peer, shard) => new WorkerUsage
        {
            Address = peer.Address,
            Threads = figures[shard].Threads,
            States = figures[shard].States,
            BytesSent = figures[shard].BytesSent,
            PeakMemory = peaks[shard].IsCompletedSuccessfully ? peaks[shard].Result : 0,
        })];
    }

    /// <summary>Stops asking. Without <see cref="Close"/> the workers keep the search until it is replaced, or its lease ends.</summary>
    public void Dispose()
    {
        closed.Cancel();
        closed.Dispose();
    }

    bool HasBeenStoppedFor(TimeSpan time)
    {
        if (session.Stop.Reason == StopReason.None) return false;
        if (stoppedAt == 0) stoppedAt = Stopwatch.GetTimestamp();
        return Stopwatch.GetElapsedTime(stoppedAt) >= time;
    }

    void ThrowIfHopeless(Reply[] replies, int shard)
    {
        Reply reply = replies[shard];
        string worker = $"worker at {peers[shard].Address}";
        switch (reply.Status)
        {
            case OrderStatus.Busy when HasWaitedLongEnough:
                throw new ArgumentException($"The {worker} is busy with another search. Wait, or start other workers.");
            case OrderStatus.Refused:
                throw new ArgumentException(reply.Message);
            case OrderStatus.Failed:
                throw ClusterException.Failure($"The {worker} {reply.Message}.");
            case OrderStatus.Faulted:
                throw reply.Fault!.ToException();
            case OrderStatus.Stuck:
                throw Explain(replies, $"{reply.Message} did not return on the {worker}, and may loop forever. ");
        }
    }

    // Workers that are done are asked again too: that renews their lease, and shows if they have died since.
    Reply[] Round(int count, Func<int, Request> request)
    {
        var calls = new Task<Reply>[count];
        for (int shard = 0; shard < count; shard++)
        {
            IWorkerService service = peers[shard].Service;
            Request sent = request(shard);
            calls[shard] = timeouts.Retry(() => service.Ask(sent), timeouts.AskAgain, closed.Token);
        }

        Task[] all = [Task.WhenAll(calls)];
        while (Task.WaitAny(all, PollMilliseconds) < 0 && !Array.Exists(calls, call => call.IsFaulted))
        {
            if (HasBeenStoppedFor(HaltGrace)) throw new StopException(session.Stop.Reason);
        }

        int failed = Array.FindIndex(calls, call => call.IsFaulted);
        if (failed >= 0) throw Lose(failed, calls[failed]);
        Reply[] replies = Array.ConvertAll(calls, call => call.Result);
        for (int shard = 0; shard < count; shard++) figures[shard] = replies[shard].Figures ?? figures[shard];
        Reported?.Invoke();
        return replies;
    }

    ClusterException Lose(int shard, Task call)
    {
        // Every request passes through the first worker, so its death looks like anyone's.
        if (shard > 0)
        {
            Timeouts brief = timeouts with { Silence = timeouts.Silence / 4 };
            Task first = brief.Retry(peers[0].Service.Greet, timeouts.AskAgain, closed.Token);
            Task.WaitAny(first);
            if (first.IsFaulted) shard = 0;
        }

        if (shard == 0) Array.Fill(lost, true);
        lost[shard] = true;
        return ClusterException.Failure($"The worker at {peers[shard].Address} was lost: {call.Exception!.InnerException!.Message}.");
    }

    ClusterException Explain(Reply[] replies, string preface)
    {
        int full = Array.FindIndex(replies, reply => reply.Status == OrderStatus.OutOfMemory);
        if (full >= 0) return new(StopReason.MemoryLimit, preface + ExplainFull(full, replies[full].Message));
        StopReason reason = session.Stop.Reason;
        if (reason != StopReason.None) return new(reason, preface + StopMessages.For(reason, session.Options, session.Budget));

        // Nobody here asked for a halt, so the worker is shutting down.
        int halted = Array.FindIndex(replies, reply => reply.Status is OrderStatus.Halted or OrderStatus.Stuck);
        return ClusterException.Failure($"{preface}The worker at {peers[halted].Address} broke off the search.");
    }

    string ExplainFull(int shard, string? explanation)
    {
        string worker = $"The worker at {peers[shard].Address}";
        if (explanation is not null) return $"{worker} is full. {explanation}";
        long limit = figures[shard].MemoryLimit;
        string size = limit == 0 ? "" : FormattableString.Invariant($" of {limit / 1048576.0:0.###} MiB");
        bool isWorkersOwn = limit > 0 && limit < session.Options.MemoryLimit;
        string raise = isWorkersOwn ? "Start it with a higher --memory" : "Raise it";
        return $"{worker} reached its memory limit{size}. {raise}, add workers, or narrow fields with [Bounded].";
    }
}
