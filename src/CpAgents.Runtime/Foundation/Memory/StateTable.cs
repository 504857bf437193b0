using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Foundation;

/// <summary>
/// An exact hash table over a <see cref="StateList"/>, in buckets of one cache line. A <em>direct</em> table holds states of
/// under 64 bits themselves. An <em>indexed</em> one holds a tag and a state's number, and compares with the list.
/// Threads may look up together, or add distinct new states together, but not both at once.
/// </summary>
sealed class StateTable : IDisposable
{
    public const int BucketSlots = 8;

    /// <summary>A bucket is chosen by 32 bits of the hash, so no table can be larger than this.</summary>
    public const long MostSlots = (long)uint.MaxValue * BucketSlots;

    const ulong Occupied = 1UL << 63;
    const int NumberBits = 40;
    const ulong NumberMask = (1UL << NumberBits) - 1;

    readonly NativeWords memory;
    readonly StateList states;
    readonly ulong buckets;

    StateTable(StateList states, long slots, bool isDirect, MemoryBudget budget)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(slots, MostSlots);
        this.states = states;
        IsDirect = isDirect;
        buckets = (ulong)Math.Max(1, slots / BucketSlots);
        memory = new NativeWords((long)buckets * BucketSlots, budget);
    }

    public bool IsDirect { get; }

    public long SlotCount => memory.Length;

    /// <summary>Builds a table over a list from <paramref name="start"/> up to <paramref name="end"/>, on all threads.</summary>
    /// <exception cref="StopException">The memory is spent, or a stop came before the table was whole.</exception>
    public static StateTable Over(
        StateList states, long start, long end, long slots, bool isDirect, MemoryBudget budget, WorkerPool threads, StopSignal stop,
        Action<long>? report = null)
    {
        const long Piece = 1 << 14;
        var table = new StateTable(states, slots, isDirect, budget);
        if (end - start <= Piece)
        {
            table.AddRange(start, end, concurrently: false);
            return table;
        }

        try
        {
            threads.ForEach((int)((end - start + Piece - 1) / Piece), (_, piece) =>
            {
                stop.ThrowIfRequested();
                long first = start + (piece * Piece);
                report?.Invoke(first);
                table.AddRange(first, Math.Min(end, first + Piece), concurrently: threads.Size > 1);
            });
            return table;
        }
        catch (StopException)
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>Starts loading the bucket of a hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong hash) => NativeWords.Prefetch(Bucket(Home(hash)));

    /// <summary>Whether a direct table holds the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(ulong state, ulong hash)
    {
        var wanted = Vector256.Create(state | Occupied);
        for (ulong number = Home(hash); ; number = Next(number))
        {
            StateRef bucket = Bucket(number);
            uint found = (Vector256.Equals(Low(bucket), wanted) | Vector256.Equals(High(bucket), wanted)).ExtractMostSignificantBits();

            // One well-predicted branch: the answer is here unless the bucket is full and lacks the state.
            if ((found | (~bucket[BucketSlots - 1] >> 63)) != 0) return found != 0;
        }
    }

    /// <summary>In an indexed table whose bucket has arrived, starts loading the state that <see cref="Find"/> will compare with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchMatch<TWidth>(ulong hash) where TWidth : struct, IWidth
    {
        StateRef bucket = Bucket(Home(hash));
        uint matches = MatchTags(bucket, hash);
        if (matches != 0) states.Prefetch<TWidth>((long)(bucket[BitOperations.TrailingZeroCount(matches)] & NumberMask));
    }

    /// <summary>
    /// The number of a state that an indexed table is known to hold, if its hash alone tells, and otherwise -1. It does if just one slot
    /// has the hash's tag, in a bucket that has never overflowed. That spares the cache miss in the list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FindByHash(ulong hash)
    {
        StateRef bucket = Bucket(Home(hash));
        uint matches = MatchTags(bucket, hash);
        bool isClear = (BitOperations.PopCount(matches) == 1) & (bucket[BucketSlots - 1] == 0);
        long number = (long)(bucket[BitOperations.TrailingZeroCount(matches) & (BucketSlots - 1)] & NumberMask);
        return number | (isClear ? 0L : -1L);
    }

    /// <summary>The number of a state in an indexed table, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Find<TWidth>(StateRef state, ulong hash) where TWidth : struct, IWidth
    {
        for (ulong number = Home(hash); ; number = Next(number))
        {
            StateRef bucket = Bucket(number);
            for (uint matches = MatchTags(bucket, hash); matches != 0; matches &= matches - 1)
            {
                long index = (long)(bucket[BitOperations.TrailingZeroCount(matches)] & NumberMask);
                if (states.Matches<TWidth>(index, state)) return index;
            }

            if (bucket[BucketSlots - 1] == 0) return -1;
        }
    }

    /// <summary>
    /// Enters the list's states from <paramref name="start"/> up to <paramref name="end"/>, none of which is in the table.
    /// </summary>
    public void AddRange(long start, long end, bool concurrently)
    {
        if (states.Words == 1) AddRange<OneWord>(start, end, concurrently);
        else AddRange<ManyWords>(start, end, concurrently);
    }

    public void Dispose() => memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<ulong> Low(StateRef bucket) => Vector256.LoadUnsafe(ref bucket[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<ulong> High(StateRef bucket) => Vector256.LoadUnsafe(ref bucket[BucketSlots / 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Tag(ulong hash) => Occupied | (hash >> 8 << NumberBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static uint MatchTags(StateRef bucket, ulong hash)
    {
        Vector256<ulong> tag = Vector256.Create(Tag(hash)), mask = Vector256.Create(~NumberMask);
        return TopBits(Vector256.Equals(Low(bucket) & mask, tag), Vector256.Equals(High(bucket) & mask, tag));
    }

    /// <summary>One bit for each slot of a bucket, from the top bit of its lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static uint TopBits(Vector256<ulong> low, Vector256<ulong> high) =>
        low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << (BucketSlots / 2));

    void AddRange<TWidth>(long start, long end, bool concurrently) where TWidth : struct, IWidth
    {
        const int Batch = 32;
        Span<ulong> hashes = stackalloc ulong[Batch];

        // Larger states than would fit on the stack are never compressed.
        Span<ulong> buffer = stackalloc ulong[Math.Min(states.Words, CompressedSegments.MostWords)];
        for (; start < end; start += Batch) AddBatch<TWidth>(start, hashes[..(int)Math.Min(Batch, end - start)], buffer, concurrently);
    }

    [MethodImpl(Hot.Loop)]
    void AddBatch<TWidth>(long start, Span<ulong> hashes, Span<ulong> buffer, bool concurrently) where TWidth : struct, IWidth
    {
        for (int i = 0; i < hashes.Length; i++)
        {
            hashes[i] = states.Read<TWidth>(start + i, buffer).Hash<TWidth>(states.Words);
            Prefetch(hashes[i]);
        }

        for (int i = 0; i < hashes.Length; i++)
        {
            ulong value = IsDirect ? states.At<TWidth>(start + i)[0] | Occupied : Tag(hashes[i]) | (ulong)(start + i);
            for (ulong number = Home(hashes[i]); ;)
            {
                StateRef bucket = Bucket(number);
                uint taken = TopBits(Low(bucket), High(bucket));
                int free = BitOperations.TrailingZeroCount(~taken);
                if (free == BucketSlots)
                {
                    number = Next(number);
                }
                else if (!concurrently)
                {
                    bucket[free] = value;
                    break;
                }
                else if (Interlocked.CompareExchange(ref bucket[free], value, 0) == 0)
                {
                    break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong Home(ulong hash) => (hash >> 32) * buckets >> 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong Next(ulong bucket) => bucket + 1 == buckets ? 0 : bucket + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StateRef Bucket(ulong number) => memory.At((long)number * BucketSlots);
}
