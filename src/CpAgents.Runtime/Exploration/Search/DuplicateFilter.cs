using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// One thread's filter from successors to <em>candidates</em>, the states that the table lacks. It keeps their order. What is not
/// among the <see cref="RecentStates"/> waits in a batch while its buckets are fetched, behind the next ticks.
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
    ulong[] waiting = [], hashes = [], candidates = [];
    byte[] owners = [];
    int waitingCount;

    /// <summary>How many candidates there are. They may repeat each other.</summary>
    public int Count { get; private set; }

    /// <summary>For each candidate, the thread that settles whether it is the first of its kind.</summary>
    public byte[] Owners => owners;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(int index) where TWidth : struct, IWidth => new(candidates, (nint)index * TWidth.Of(words));

    /// <summary>Forgets the candidates.</summary>
    public void Clear()
    {
        Count = 0;
        waitingCount = 0;
    }

    /// <summary>Lets the cache of recent states grow with the blocks. It needs some state that is in the table.</summary>
    public void FitCache(long blockSize, ReadOnlySpan<ulong> stored) =>
        recent.Grow(Math.Min(blockSize * 8, Math.Min(MostRecentWords, budget.Limit / 1024) / words), stored);

    /// <summary>Takes the successors of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take<TWidth>(StateRef source, Successors successors, StateTable table) where TWidth : struct, IWidth
    {
        if (waitingCount >= Batch) Flush<TWidth>(table);
        Enqueue<TWidth>(source, successors, table);
    }

    /// <summary>Takes states that lie end to end, and that have passed a cache of recent states where they were found.</summary>
    [MethodImpl(Hot.Loop)]
    public void TakeAll<TWidth>(ReadOnlySpan<ulong> states, StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words);
        budget.Ensure(ref waiting, (long)Batch * width);
        budget.Ensure(ref hashes, Batch);
        while (!states.IsEmpty)
        {
            waitingCount = Math.Min(Batch, states.Length / width);
            states[..(waitingCount * width)].CopyTo(waiting);
            states = states[(waitingCount * width)..];
            for (int i = 0; i < waitingCount; i++)
            {
                hashes[i] = new StateRef(waiting, i * width).Hash<TWidth>(width);
                table.Prefetch(hashes[i]);
            }

            Flush<TWidth>(table);
        }
    }

    /// <summary>Looks up the states that wait.</summary>
    [MethodImpl(Hot.Loop)]
    public void Flush<TWidth>(StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words), total = waitingCount;
        budget.Ensure(ref candidates, ((long)Count + total) * width);
        budget.Ensure(ref owners, (long)Count + total + Lanes);
        StateRef from = new(waiting, 0), hash = new(hashes, 0), to = new(candidates, 0);
        byte[] ownerOf = owners;
        nint count = Count;
        bool isDirect = typeof(TWidth) == typeof(OneWord) && table.IsDirect;
        for (nint i = 0; i < total && !isDirect; i++) table.PrefetchMatch<TWidth>(hash[i]);
        for (nint i = 0; i < total; i++)
        {
            StateRef state = from.Skip(i * width);
            bool known = isDirect ? table.Contains(state[0], hash[i]) : table.Find<TWidth>(state, hash[i]) >= 0;
            state.CopyTo<TWidth>(to.Skip(count * width), width);
            ownerOf[count] = OwnerOf(hash[i]);
            count += known ? 0 : 1;
        }

        Count = (int)count;
        waitingCount = 0;
    }

    // Tables place a state by the high half of its hash, so the owner is drawn from the low half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    byte OwnerOf(ulong hash) => (byte)(((uint)hash >> 16) * (uint)threads >> 16);

    [MethodImpl(Hot.Loop)]
    void Enqueue<TWidth>(StateRef source, Successors successors, StateTable table) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words), total = successors.Count;
        budget.Ensure(ref waiting, ((long)waitingCount + total) * width);
        budget.Ensure(ref hashes, (long)waitingCount + total);
        StateRef from = successors.At<TWidth>(0), to = new(waiting, 0), hashOf = new(hashes, 0);
        RecentStates.View cache = recent.Open();
        cache.Remember<TWidth>(source, source.Hash<TWidth>(width), width);
        nint count = waitingCount;
        for (nint i = 0; i < total; i++)
        {
            // There is no branch on whether the state is new: it is written in any case, and counted if it is.
            StateRef state = from.Skip(i * width);
            ulong hash = state.Hash<TWidth>(width);
            hashOf[count] = hash;
            bool isRecent = cache.Remember<TWidth>(state, hash, width);
            state.CopyTo<TWidth>(to.Skip(count * width), width);
            count += isRecent ? 0 : 1;
        }

        for (nint i = waitingCount; i < count; i++) table.Prefetch(hashOf[i]);
        waitingCount = (int)count;
    }
}
