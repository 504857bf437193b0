using System.Runtime.InteropServices;

namespace CpAgents.Distributed;

/// <summary>One worker's part of a search: it expands the states that it owns, and takes in the successors that it comes to own.</summary>
sealed class Shard : IDisposable
{
    const int MostBatchBytes = 512 << 10, MostBlockWords = 1 << 15, MostCacheWords = 1 << 17;

    // How many states a thread examines, or takes in, in one go.
    const int MostChunkStates = 64, PieceStates = 1024;

    readonly SearchSession session;
    readonly Transport transport;
    readonly StateSet states;
    readonly Block block;
    readonly List<ReadOnlyMemory<ulong>> pieces = [];
    readonly Examiner[] examiners;
    readonly Canonizer[]? canonizers;
    readonly Outbox?[] outboxes;
    readonly StateBuffer arrived;
    readonly List<long> levelStarts = [0];
    readonly Action<int> examineBlock;
    readonly Action waitForPeers;

    // How many words of successors one thread may gather before they are passed on.
    readonly long threadShare;
    SuccessorFate fate;
    long next, end, newStates;
    volatile bool isBlockFull;

    public Shard(SearchSession session, Transport transport)
    {
        this.session = session;
        this.transport = transport;
        examineBlock = ExamineBlock;
        waitForPeers = WaitForPeers;
        MemoryBudget budget = session.Budget;
        int shards = transport.Peers.Length;
        threadShare = Math.Max(64, budget.Limit / 1024 / session.WorkerPool.Size);
        outboxes = CreateOutboxes();
        examiners = Array.ConvertAll(session.Workers, worker => new Examiner(worker, session, shards));
        if (session.Reduction is { Cells: var cells }) canonizers = Array.ConvertAll(examiners, _ => Canonizer.For(cells, session.Stop));
        arrived = new(budget);
        states = new(session, compresses: true);
        states.MakeRoom(0);
        block = new(session, states.List);
    }

    public ShardFigures Figures => new(
        session.WorkerPool.Size, states.List.Count, states.List.Count - Math.Min(next, end),
        session.Budget.Used, session.Budget.Limit, transport.BytesSent);

    public FaultReport? Fault => FaultReport.Least(examiners.Select(examiner => examiner.Fault));

    /// <summary>How many states one message to a shard may hold.</summary>
    public static int BatchStates(long memoryLimit, int shards, int words) =>
        Math.Max(1, (int)Math.Min(MostBatchBytes, memoryLimit / 128 / shards) / (words * sizeof(ulong)));

    /// <summary>Stores level 0. Every shard works out all initial states, and keeps its own.</summary>
    public void Initialize()
    {
        Worker worker = session.Workers[0];
        worker.Initialize();
        for (int result = 0; result < worker.Tick.Successors.Count; result++)
        {
            ReadOnlySpan<ulong> state = worker.Tick.Successors[result];
            ulong hash = new StateRef(state).Hash<ManyWords>(state.Length);
            if (Router.ShardOf(hash, outboxes.Length) == transport.Shard) arrived.Add(state);
        }

        Offer(arrived.Words);
        Absorb();
        levelStarts.Add(states.List.Count);
    }

    /// <summary>Examines a level, and returns once every successor that this shard owns, from any shard, is taken in.</summary>
    public void Expand(ExpandOrder order)
    {
        next = levelStarts[order.Level];
        end = levelStarts[order.Level + 1];
        fate = order.Fate;
        newStates = 0;
        transport.Inbox.Begin(order.Level);
        foreach (Outbox? outbox in outboxes) outbox?.Begin(order.Level);
        foreach (Examiner examiner in examiners) examiner.Begin(order);
        if (next < end) FitCaches();
        while (next < end)
        {
            isBlockFull = false;
            session.WorkerPool.Run(examineBlock);
            Dispatch();
        }

        foreach (Outbox? outbox in outboxes) outbox?.Finish(waitForPeers);
        while (!transport.Inbox.IsComplete) WaitForPeers();
        levelStarts.Add(states.List.Count);
    }

    public byte[] Fetch(FetchOrder order)
    {
        int words = session.System.Words;
        var bytes = new byte[order.Count * words * sizeof(ulong)];
        Span<ulong> fetched = MemoryMarshal.Cast<byte, ulong>(bytes.AsSpan());
        for (int i = 0; i < order.Count; i++)
        {
            Span<ulong> place = fetched.Slice(i * words, words);
            states.List.Read<ManyWords>(order.Start + i, place).CopyTo<ManyWords>(new(place), words);
        }

        return bytes;
    }

    public void Load(LoadOrder order)
    {
        fate = SuccessorFate.Store;
        arrived.Clear();
        arrived.Add(MemoryMarshal.Cast<byte, ulong>(order.States));
        int start = 0;
        foreach (int levelEnd in order.LevelEnds)
        {
            Offer(arrived.Words[start..levelEnd]);
            Absorb();
            levelStarts.Add(states.List.Count);
            start = levelEnd;
        }

        Offer(arrived.Words[start..]);
        Absorb();
    }

    /// <summary>What the last level gave, however far it came.</summary>
    public LevelReport Report() => new(
        newStates,
        [.. examiners[0].Least.Select((_, property) => PackedOrder.Least(examiners.Select(examiner => examiner.Least[property])))],
        Array.Exists(examiners, examiner => examiner.IsDeadlockUndecided),
        session.Covered(),
        LongWaitReport.Least(examiners.Select(examiner => examiner.LongWait)),
        session.Reduction?.Notes() ?? []);

    public LevelScan Scan(int level) => new(session, canonizers, states.List, levelStarts[level], levelStarts[level + 1]);

    public void Dispose() => states.Dispose();

    /// <summary>By shard, with none for this one. The batches that may be in flight or in the inbox count towards the budget.</summary>
    Outbox?[] CreateOutboxes()
    {
        int shards = transport.Peers.Length;
        int stateBytes = session.System.Words * sizeof(ulong);
        int batchStates = BatchStates(session.Budget.Limit, shards, session.System.Words);
        int batches = shards == 1 ? 0 : Inbox.Room + (Outbox.Window * (shards - 1));
        session.Budget.Take((long)batches * batchStates * stateBytes);

        var created = new Outbox?[shards];
        for (int shard = 0; shard < shards; shard++)
        {
            if (shard == transport.Shard) continue;
            created[shard] = new(transport, transport.Peers[shard], batchStates * session.System.Words, session.Budget);
        }

        return created;
    }

    void FitCaches()
    {
        long affordable = Math.Min(MostCacheWords, threadShare * 4) / session.System.Words;
        long useful = (end - next) * 16;
        foreach (Examiner examiner in examiners) examiner.Router.FitCache(Math.Min(affordable, useful), states.List[0]);
    }

    void ExamineBlock(int thread)
    {
        Examiner examiner = examiners[thread];
        long chunk = Math.Clamp((end - next) / (examiners.Length * 8), 1, MostChunkStates);
        while (!isBlockFull)
        {
            long start = Interlocked.Add(ref next, chunk) - chunk;
            if (start >= end) return;
            examiner.Examine(states.List, start, Math.Min(end, start + chunk));
            if (examiner.Router.WaitingWords >= Math.Min(MostBlockWords, threadShare) || transport.Inbox.IsCrowded) isBlockFull = true;
        }
    }

    void Dispatch()
    {
        foreach (Examiner examiner in examiners)
        {
            for (int shard = 0; shard < outboxes.Length; shard++)
                outboxes[shard]?.Add(examiner.Router.Outgoing[shard].Words.Span, waitForPeers);
        }

        foreach (Examiner examiner in examiners) Offer(examiner.Router.Outgoing[transport.Shard].Words);
        Absorb();
        foreach (Examiner examiner in examiners) examiner.Router.Clear();
        TakeArrivals();
    }

    void WaitForPeers()
    {
        session.Stop.ThrowIfRequested();
        if (!TakeArrivals()) transport.Wait();
    }

    bool TakeArrivals()
    {
        int count = 0;
        for (; count < Inbox.Room && transport.Inbox.Take() is { } batch; count++)
        {
            arrived.Clear();
            arrived.Add(MemoryMarshal.Cast<byte, ulong>(batch.States));
            Offer(arrived.Words);
            Absorb();
        }

        return count > 0;
    }

    /// <summary>Notes successors for the next <see cref="Absorb"/>. They must stay as they are until then.</summary>
    void Offer(ReadOnlyMemory<ulong> successors)
    {
        int size = PieceStates * session.System.Words;
        for (int at = 0; at < successors.Length; at += size) pieces.Add(successors.Slice(at, Math.Min(size, successors.Length - at)));
    }

    /// <summary>Counts the new states among those offered, and stores them unless the level only probes.</summary>
    void Absorb()
    {
        if (pieces.Count == 0) return;
        block.Receive(pieces, states.Table!);
        pieces.Clear();
        long found = block.Settle();
        if (found > 0 && fate == SuccessorFate.Store)
        {
            long total = states.List.Count + found;
            states.MakeRoom(total);
            block.Append(states.Table!, total);
        }

        newStates += found;
    }
}
