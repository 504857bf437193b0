using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// One thread's filter from successors to <em>candidates</em>, the states that the table lacks. It keeps their order. What was not
/// seen lately waits in a batch while its buckets are fetched, behind the next ticks. States of one word pass
/// <see cref="RecentStates"/> without a branch. Wider ones cost more to copy than a branch does, and pass a <see cref="RecentRing"/>.
/// </summary>
/// <param name="words">The size of a state.</param>
/// <param name="threads">How many threads share out the candidates by their hashes.</param>
/// <param name="budget">The limit on memory.</param>
sealed class DuplicateFilter(int words, int threads, MemoryBudget budget)
{
    /// <summary>How many <see cref="Owners"/> are compared at once. The list of them is padded to allow that.</summary>
    public const int Lanes = 32;

    const int Batch = 64, MostRecentWords = 1 << 14;

    readonly RecentStates recent = new(words);
    readonly RecentRing ring = new(words, budget);
    ulong[] waiting = [], hashes = [], candidates = [], candidateHashes = [];
    byte[] owners = [];
    int waitingCount;

    /// <summary>How many candidates there are. They may repeat each other.</summary>
    public int Count { get; private set; }

    /// <summary>For each candidate, the thread that settles whether it is the first of its kind.</summary>
    public byte[] Owners => owners;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => new(candidates, (nint)index * TWidth.Of(words));

    /// <summary>The hash of a candidate of several words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong HashAt(int index) => candidateHashes[index];

    /// <summary>Forgets the candidates.</summary>
    public void Clear()
    {
        Count = 0;
        waitingCount = 0;
        ring.Pass();
    }

    /// <summary>Lets the cache of recent states grow with the blocks. It needs some state that is in the table.</summary>
    public void FitCache(long blockSize, ReadOnlySpan<ulong> stored)
    {
        if (words == 1) recent.Grow(Math.Min(blockSize * 8, Math.Min(MostRecentWords, budget.Limit / 1024)), stored);
        else ring.Grow(Math.Min(blockSize * 8, Math.Min(MostRecentWords, budget.Limit / 1024 / threads) / words), stored);
    }

    /// <summary>Takes the successors of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take<TWidth>(StateRef source, Successors successors, StateTable table) where TWidth : struct, IWidth
    {
        if (typeof(TWidth) == typeof(OneWord))
        {
            if (waitingCount >= Batch) Flush<TWidth>(table);
            EnqueueWords(source, successors, table);
        }
        else
        {
            if (ring.Waiting >= Batch) Flush<TWidth>(table);
            EnqueueWide(source, successors, table);
        }
    }

    /// <summary>Takes states that lie end to end, and that have passed a cache of recent states where they were found.</summary>
    [MethodImpl(Hot.Loop)]
    public void TakeAll<TWidth>(ReadOnlySpan<ulong> states, StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words);
        budget.Ensure(ref hashes, Batch);
        while (!states.IsEmpty)
        {
            int total = Math.Min(Batch, states.Length / width);
            for (int i = 0; i < total; i++)
            {
                hashes[i] = new StateRef(states).Skip(i * width).Hash<TWidth>(width);
                table.Prefetch(hashes[i]);
            }

            LookUp<TWidth>(new(states), new(hashes, 0), total, table);
            states = states[(total * width)..];
        }
    }

    /// <summary>Looks up the states that wait.</summary>
    public void Flush<TWidth>(StateTable table) where TWidth : struct, IWidth
    {
        if (typeof(TWidth) == typeof(OneWord))
        {
            LookUp<TWidth>(new(waiting, 0), new(hashes, 0), waitingCount, table);
            waitingCount = 0;
        }
        else
        {
            LookUp<TWidth>(ring.WaitingStates, ring.WaitingHashes, ring.Waiting, table);
            ring.Pass();
        }
    }

    // Out of line, the loop keeps all that it needs in registers.
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    static ulong HashOf(StateRef state, int width) => state.Hash<ManyWords>(width);

    [MethodImpl(Hot.Loop)]
    void LookUp<TWidth>(StateRef from, StateRef hash, int total, StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words);
        bool isWide = typeof(TWidth) != typeof(OneWord);
        budget.Ensure(ref candidates, ((long)Count + total) * width);
        budget.Ensure(ref owners, (long)Count + total + Lanes);
        if (isWide) budget.Ensure(ref candidateHashes, (long)Count + total);
        StateRef to = new(candidates, 0);
        byte[] ownerOf = owners;
        nint count = Count;
        bool isDirect = !isWide && table.IsDirect;
        for (nint i = 0; i < total && !isDirect; i++) table.PrefetchMatch<TWidth>(hash[i]);
        for (nint i = 0; i < total; i++)
        {
            StateRef state = from.Skip(i * width);
            bool known = isDirect ? table.Contains(state[0], hash[i]) : table.Find<TWidth>(state, hash[i]) >= 0;
            if (isWide && known) continue;
            if (isWide) candidateHashes[count] = hash[i];
            state.CopyTo<TWidth>(to.Skip(count * width), width);
            ownerOf[count] = OwnerOf(hash[i]);
            count += known ? 0 : 1;
        }

        Count = (int)count;
    }

    // Tables place a state by the high half of its hash, so the owner is drawn from the low half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    byte OwnerOf(ulong hash) => (byte)(((uint)hash >> 16) * (uint)threads >> 16);

    [MethodImpl(Hot.Loop)]
    void EnqueueWords(StateRef source, Successors successors, StateTable table)
    {
        int total = successors.Count;
        budget.Ensure(ref waiting, (long)waitingCount + total);
        budget.Ensure(ref hashes, (long)waitingCount + total);
        StateRef from = successors.At<OneWord>(0), to = new(waiting, 0), hashOf = new(hashes, 0);
        RecentStates.View cache = recent.Open();
        cache.Remember<OneWord>(source, source.Hash<OneWord>(1), 1);
        nint count = waitingCount;
        for (nint i = 0; i < total; i++)
        {
            // There is no branch on whether the state is new: it is written in any case, and counted if it is.
            StateRef state = from.Skip(i);
            ulong hash = state.Hash<OneWord>(1);
            hashOf[count] = hash;
            bool isRecent = cache.Remember<OneWord>(state, hash, 1);
            to[count] = state[0];
            count += isRecent ? 0 : 1;
        }

        for (nint i = waitingCount; i < count; i++) table.Prefetch(hashOf[i]);
        waitingCount = (int)count;
    }

    [MethodImpl(Hot.Loop)]
    void EnqueueWide(StateRef source, Successors successors, StateTable table)
    {
        int width = words;
        for (int i = 0; i < successors.Count; i++)
        {
            // A step that changes nothing is common, and is cheaper to notice than to hash.
            StateRef state = successors.At<ManyWords>(i);
            if (state.Matches<ManyWords>(source, width)) continue;
            ulong hash = HashOf(state, width);
            if (!ring.TryAdd(state, hash)) continue;
            table.Prefetch(hash);
            if (ring.IsAtEnd) Flush<ManyWords>(table);
        }
    }
}
