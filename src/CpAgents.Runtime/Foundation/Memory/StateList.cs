using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>
/// States in the order in which they were found, in segments of native memory. It is also the search's queue. A list may compress all
/// but its newest segments, where most look-ups end. That changes no state and no number.
/// </summary>
sealed class StateList : IDisposable
{
    readonly MemoryBudget budget;
    readonly CompressedSegments? compressed;
    readonly int shift;
    readonly long mask;

    // A segment that is compressed is null here.
    NativeWords?[] segments = [];
    long capacity;
    int nextToCompress;

    /// <param name="words">The size of a state.</param>
    /// <param name="budget">The limit on memory.</param>
    /// <param name="compressors">The threads that compress the list, which must then only grow. With none, it stays plain.</param>
    /// <param name="mostSegmentStates">Makes segments smaller than the budget would.</param>
    public StateList(int words, MemoryBudget budget, WorkerPool? compressors = null, int? mostSegmentStates = null)
    {
        Words = words;
        this.budget = budget;
        long segmentBytes = Math.Clamp(budget.Limit / 32, 1 << 12, 1 << 23);
        shift = BitOperations.Log2((ulong)Math.Min(segmentBytes / sizeof(ulong) / words, mostSegmentStates ?? int.MaxValue));
        mask = (1L << shift) - 1;
        if (compressors is not null && CompressedSegments.Suits(words, mask + 1)) compressed = new(words, mask + 1, budget, compressors);
    }

    public int Words { get; }

    public long Count { get; private set; }

    /// <summary>The words that the states take, compressed or not.</summary>
    public long StoredWords => (Count * Words) - (compressed?.SavedWords ?? 0);

    /// <summary>A state, for code that is not hot: one that is compressed comes in a new array.</summary>
    public ReadOnlySpan<ulong> this[long index] => Read<ManyWords>(index, IsPlain<ManyWords>(index) ? [] : new ulong[Words]).AsSpan(Words);

    /// <summary>The place of a state that is not compressed. Those past <see cref="Count"/> never are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(long index) where TWidth : struct, IWidth => segments[index >> shift]!.At((index & mask) * TWidth.Of(Words));

    /// <summary>Any state: where it lies or, if it is compressed, in the buffer, which must have room for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef Read<TWidth>(long index, Span<ulong> buffer) where TWidth : struct, IWidth
    {
        if (IsPlain<TWidth>(index)) return At<TWidth>(index);
        var state = new StateRef(buffer[..Words]);
        compressed!.Read(index, state);
        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches<TWidth>(long index, StateRef state) where TWidth : struct, IWidth =>
        IsPlain<TWidth>(index) ? state.Matches<TWidth>(At<TWidth>(index), Words) : compressed!.Matches(index, state);

    /// <summary>Starts loading a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch<TWidth>(long index) where TWidth : struct, IWidth
    {
        if (!IsPlain<TWidth>(index))
        {
            compressed!.Prefetch(index);
            return;
        }

        StateRef state = At<TWidth>(index);
        NativeWords.Prefetch(state);
        if (TWidth.Of(Words) > 2) NativeWords.Prefetch(state.Skip(Words - 1));
    }

    /// <summary>Makes room for <paramref name="count"/> states in all. No other thread may use the list meanwhile.</summary>
    public void Reserve(long count)
    {
        while (capacity < count)
        {
            if (capacity <= mask) GrowFirstSegment();
            else AddSegment();
        }
    }

    /// <summary>Counts in the states that were written past the end, into reserved room.</summary>
    public void Commit(long count) => Count = count;

    public void Add(ReadOnlySpan<ulong> state)
    {
        Reserve(Count + 1);
        state.CopyTo(At<ManyWords>(Count).AsSpan(Words));
        Count++;
    }

    public void Dispose()
    {
        foreach (NativeWords? segment in segments) segment?.Dispose();
        segments = [];
        compressed?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsPlain<TWidth>(long index) where TWidth : struct, IWidth =>
        typeof(TWidth) == typeof(OneWord) || segments[index >> shift] is not null;

    // The first segment grows step by step, so that a tiny model reserves little.
    void GrowFirstSegment()
    {
        long next = Math.Min(Math.Max(256, capacity * 16), mask + 1);
        var grown = new NativeWords(next * Words, budget);
        if (segments is [{ } old])
        {
            old.At(0).AsSpan((int)(Count * Words)).CopyTo(grown.At(0).AsSpan((int)(Count * Words)));
            old.Dispose();
        }

        segments = [grown];
        capacity = next;
    }

    void AddSegment()
    {
        var added = new NativeWords((mask + 1) * Words, budget);
        segments = [.. segments, added];
        capacity += mask + 1;

        // The last full segment stays plain. The new one is still empty, and serves as scratch.
        for (; compressed is not null && nextToCompress < (Count >> shift) - 1; nextToCompress++)
        {
            NativeWords old = segments[nextToCompress]!;
            if (!compressed.TryAdd(nextToCompress, old, added)) continue;
            segments[nextToCompress] = null;
            old.Dispose();
        }
    }
}
