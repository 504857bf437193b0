using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>States in the order in which they were found, in native memory that never moves. It is also the search's queue.</summary>
sealed class StateList : IDisposable
{
    readonly MemoryBudget budget;
    readonly int shift;
    readonly long mask;
    NativeWords[] segments = [];
    long capacity;

    public StateList(int words, MemoryBudget budget)
    {
        Words = words;
        this.budget = budget;
        long segmentBytes = Math.Clamp(budget.Limit / 32, 1 << 12, 1 << 23);
        shift = BitOperations.Log2((ulong)(segmentBytes / sizeof(ulong) / words));
        mask = (1L << shift) - 1;
    }

    public int Words { get; }

    public long Count { get; private set; }

    public ReadOnlySpan<ulong> this[long index] => At<ManyWords>(index).AsSpan(Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At<TWidth>(long index) where TWidth : struct, IWidth => segments[index >> shift].At((index & mask) * TWidth.Of(Words));

    /// <summary>Makes room for <paramref name="count"/> states in all. No other thread may use the list meanwhile.</summary>
    public void Reserve(long count)
    {
        while (capacity < count)
        {
            // The first segment grows step by step, so that a tiny model reserves little.
            if (capacity <= mask)
            {
                long next = Math.Min(Math.Max(256, capacity * 16), mask + 1);
                var grown = new NativeWords(next * Words, budget);
                if (capacity > 0) segments[0].At(0).AsSpan((int)(Count * Words)).CopyTo(grown.At(0).AsSpan((int)(Count * Words)));
                Dispose();
                segments = [grown];
                capacity = next;
            }
            else
            {
                segments = [.. segments, new NativeWords((mask + 1) * Words, budget)];
                capacity += mask + 1;
            }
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
        foreach (NativeWords segment in segments) segment.Dispose();
        segments = [];
    }
}
