using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// One worker's filter from successors to the states that the table lacks, which keeps their order. A small cache drops what the
/// worker has passed lately, self-loops among it. The rest wait in a batch while their buckets are fetched, behind the next ticks.
/// </summary>
sealed class DuplicateFilter(int words, int shards, MemoryBudget budget)
{
    /// <summary>How many shard numbers are compared at once. The list of them is padded to allow that.</summary>
    public const int Lanes = 32;

    const int Batch = 64, MostRecentWords = 1 << 14;

    ulong[] recent = [], waiting = [], hashes = [], fresh = [];
    byte[] owners = [];
    int recentShift, waitingCount;

    /// <summary>How many states have come through. They may repeat each other.</summary>
    public int Count { get; private set; }

    /// <summary>For each of them, the shard that settles whether it is the first of its kind.</summary>
    public byte[] Owners => owners;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => new(fresh, (nint)index * TWidth.Of(words));

    /// <summary>Starts a block. The cache grows with the search, and starts out full of a state that is known to be in the table.</summary>
    public void Begin(long blockSize, ReadOnlySpan<ulong> known)
    {
        (Count, waitingCount) = (0, 0);
        int log = int.Log2((int)Math.Max(16, Math.Min(blockSize * 8, Math.Min(MostRecentWords, budget.Limit >> 10) / words)));
        if (recent.Length >= words << log) return;
        recent = new ulong[words << log];
        recentShift = 64 - log;
        for (int at = 0; at < recent.Length; at += words) known.CopyTo(recent.AsSpan(at));
    }

    /// <summary>Takes the successors of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take<TWidth>(StateRef source, Successors successors, StateTable table) where TWidth : struct, IWidth
    {
        if (waitingCount >= Batch) Flush<TWidth>(table);
        Enqueue<TWidth>(source, successors, table);
    }

    /// <summary>Looks up the states that wait.</summary>
    [MethodImpl(Hot.Loop)]
    public void Flush<TWidth>(StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words), total = waitingCount;
        budget.Ensure(ref fresh, ((long)Count + total) * width);
        budget.Ensure(ref owners, (long)Count + total + Lanes);
        StateRef from = new(waiting, 0), hash = new(hashes, 0), to = new(fresh, 0);
        byte[] shardOf = owners;
        nint count = Count;
        bool isDirect = typeof(TWidth) == typeof(OneWord) && table.IsDirect;
        for (nint i = 0; i < total && !isDirect; i++) table.PrefetchMatch<TWidth>(hash[i]);
        for (nint i = 0; i < total; i++)
        {
            StateRef state = from.Skip(i * width);
            bool known = isDirect ? table.Contains(state[0], hash[i]) : table.Find<TWidth>(state, hash[i]) >= 0;
            state.CopyTo<TWidth>(to.Skip(count * width), width);
            shardOf[count] = (byte)(((uint)hash[i] >> 16) * (uint)shards >> 16);
            count += known ? 0 : 1;
        }

        (Count, waitingCount) = ((int)count, 0);
    }

    [MethodImpl(Hot.Loop)]
    void Enqueue<TWidth>(StateRef source, Successors successors, StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words), total = successors.Count, shift = recentShift;
        budget.Ensure(ref waiting, ((long)waitingCount + total) * width);
        budget.Ensure(ref hashes, (long)waitingCount + total);
        StateRef from = successors.At<TWidth>(0), cache = new(recent, 0), to = new(waiting, 0), hash = new(hashes, 0);
        source.CopyTo<TWidth>(cache.Skip((nint)(source.Hash<TWidth>(width) >> shift) * width), width);
        nint count = waitingCount;
        for (nint i = 0; i < total; i++)
        {
            // No branch on whether the state is new: it is written in any case, and counted if it is.
            StateRef state = from.Skip(i * width);
            StateRef cached = cache.Skip((nint)((hash[count] = state.Hash<TWidth>(width)) >> shift) * width);
            bool isRecent = state.Matches<TWidth>(cached, width);
            state.CopyTo<TWidth>(cached, width);
            state.CopyTo<TWidth>(to.Skip(count * width), width);
            count += isRecent ? 0 : 1;
        }

        for (nint i = waitingCount; i < count; i++) table.Prefetch(hash[i]);
        waitingCount = (int)count;
    }
}
