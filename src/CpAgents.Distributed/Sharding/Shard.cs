using System.Runtime.InteropServices;

namespace CpAgents.Distributed;

/// <summary>One worker's part of a search: it expands the states that it owns, and takes in the successors that it comes to own.</summary>
sealed class Shard : IDisposable
{
    const int MostBatchBytes = 512 << 10, MostBlockWords = 1 << 15, MostCacheWords = 1 << 17, MostChunkStates = 64;

    readonly SearchSession session;
    readonly Post post;
    readonly ShardStore store;
    readonly Examiner[] examiners;
    readonly Canonizer[]? canonizers;
    readonly Outbox?[] outboxes;
    readonly StateBuffer arrived;
    readonly List<long> levelStarts = [0];
    readonly Action<int> examineBlock;
    readonly Action waitForPeers;
    readonly long threadShare;
    SuccessorFate fate;
    long next, end, newStates;
    volatile bool isBlockFull;

    public Shard(SearchSession session, Post post)
    {
        (this.session, this.post, examineBlock, waitForPeers) = (session, post, ExamineBlock, WaitForPeers);
        (int words, int shards, MemoryBudget budget) = (session.System.Words, post.Peers.Length, session.Budget);
        int batchWords = Math.Max(1, (int)Math.Min(MostBatchBytes, budget.Limit / 128 / shards) / sizeof(ulong) / words) * words;
        if (shards > 1) budget.Take((long)batchWords * sizeof(ulong) * (Inbox.Room + (Outbox.Window * (shards - 1))));
        threadShare = Math.Max(64, budget.Limit / 1024 / session.WorkerPool.Size);
        outboxes = [.. post.Peers.Select((peer, shard) => shard == post.Shard ? null : new Outbox(post, peer, batchWords, budget))];
        examiners = Array.ConvertAll(session.Workers, worker => new Examiner(worker, session, shards));
        if (session.Reduction is { Cells: var cells }) canonizers = Array.ConvertAll(examiners, _ => Canonizer.For(cells, session.Stop));
        arrived = new(budget);
        store = new(session);
    }

    public Gauges Gauges => new(
        session.WorkerPool.Size, store.States.Count, store.States.Count - Math.Min(next, end),
        session.Budget.Used, session.Budget.Limit, post.BytesSent);

    public FaultReport? Fault => PackedOrder.Least(examiners.Select(examiner => examiner.Fault));

    /// <summary>Stores level 0. Every shard works out all initial states, and keeps its own.</summary>
    public void Initialize()
    {
        Worker worker = session.Workers[0];
        worker.Initialize();
        for (int result = 0; result < worker.Tick.Successors.Count; result++)
        {
            ReadOnlySpan<ulong> state = worker.Tick.Successors[result];
            if (Router.ShardOf(new StateRef(state).Hash<ManyWords>(state.Length), outboxes.Length) == post.Shard) arrived.Add(state);
        }

        store.Offer(arrived.Words);
        Absorb();
        levelStarts.Add(store.States.Count);
    }

    /// <summary>Examines a level, and returns once every successor that this shard owns, from any shard, is taken in.</summary>
    public void Expand(ExpandOrder order)
    {
        (next, end, fate, newStates) = (levelStarts[order.Level], levelStarts[order.Level + 1], order.Fate, 0);
        post.Inbox.Begin(order.Level);
        foreach (Outbox? outbox in outboxes) outbox?.Begin(order.Level);
        foreach (Examiner examiner in examiners) examiner.Begin(order);
        long cacheWords = Math.Min(Math.Min(MostCacheWords, threadShare * 4), (end - next) * 16 * session.System.Words);
        foreach (Examiner examiner in next < end ? examiners : []) examiner.Router.Prepare(cacheWords, store.States[0]);
        while (next < end)
        {
            isBlockFull = false;
            session.WorkerPool.Run(examineBlock);
            Dispatch();
        }

        foreach (Outbox? outbox in outboxes) outbox?.Finish(waitForPeers);
        while (!post.Inbox.IsComplete) WaitForPeers();
        levelStarts.Add(store.States.Count);
    }

    /// <summary>What the last level gave, however far it came.</summary>
    public LevelReport Report() => new(
        newStates,
        [.. examiners[0].Least.Select((_, property) => PackedOrder.Least(examiners.Select(examiner => examiner.Least[property])))],
        Array.Exists(examiners, examiner => examiner.IsDeadlockUndecided),
        session.Covered());

    public LevelScan Scan(int level) => new(session, canonizers, store.States, levelStarts[level], levelStarts[level + 1]);

    public void Dispose() => store.Dispose();

    void ExamineBlock(int member)
    {
        Examiner examiner = examiners[member];
        long chunk = Math.Clamp((end - next) / (examiners.Length * 8), 1, MostChunkStates);
        for (long start; !isBlockFull && (start = Interlocked.Add(ref next, chunk) - chunk) < end;)
        {
            examiner.Examine(store.States, start, Math.Min(end, start + chunk));
            if (examiner.Router.Load >= Math.Min(MostBlockWords, threadShare) || post.Inbox.IsCrowded) isBlockFull = true;
        }
    }

    void Dispatch()
    {
        foreach (Examiner examiner in examiners)
        {
            for (int shard = 0; shard < outboxes.Length; shard++)
                outboxes[shard]?.Add(examiner.Router.Bound[shard].Words.Span, waitForPeers);
        }

        foreach (Examiner examiner in examiners) store.Offer(examiner.Router.Bound[post.Shard].Words);
        Absorb();
        foreach (Examiner examiner in examiners) examiner.Router.Clear();
        TakeArrivals();
    }

    void WaitForPeers()
    {
        session.Stop.ThrowIfRequested();
        if (!TakeArrivals()) post.Wait();
    }

    bool TakeArrivals()
    {
        int count = 0;
        for (; count < Inbox.Room && post.Inbox.Take() is { } batch; count++)
        {
            arrived.Clear();
            arrived.Add(MemoryMarshal.Cast<byte, ulong>(batch.States));
            store.Offer(arrived.Words);
            Absorb();
        }

        return count > 0;
    }

    void Absorb() => newStates += store.Absorb(stores: fate == SuccessorFate.Store);
}
