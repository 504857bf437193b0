using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>A dictionary keyed by two words, the second of which is not 0. A look-up mostly touches one cache line.</summary>
sealed class PairMap<TValue>
{
    const int FewestEntriesLog = 3;

    Entry[] entries = new Entry[1 << FewestEntriesLog];
    int shift = 64 - FewestEntriesLog;

    public int Count { get; private set; }

    /// <summary>Whether the next <see cref="Add"/> makes the map twice as large.</summary>
    public bool IsFull => Count * 2 >= entries.Length;

    public long Bytes => (long)entries.Length * Unsafe.SizeOf<Entry>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong first, ulong second, out TValue value)
    {
        ref Entry entry = ref Probe(first, second);
        value = entry.Value;
        return entry.Second != 0;
    }

    /// <summary>Adds a key that is not there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong first, ulong second, TValue value)
    {
        if (IsFull) Grow();
        Probe(first, second) = new(first, second, value);
        Count++;
    }

    public void Clear()
    {
        if (Count > 0) Array.Clear(entries);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int PlaceOf(ulong first, ulong second)
    {
        ulong hash = (first * 0x9E3779B97F4A7C15) + (second * 0xC2B2AE3D27D4EB4F);
        return (int)(((hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93) >> shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ref Entry Probe(ulong first, ulong second)
    {
        Entry[] all = entries;
        int index = PlaceOf(first, second);
        while (true)
        {
            ref Entry entry = ref all[index];
            if ((entry.First == first && entry.Second == second) || entry.Second == 0) return ref entry;
            index = (index + 1) & (all.Length - 1);
        }
    }

    void Grow()
    {
        Entry[] old = entries;
        entries = new Entry[old.Length * 2];
        shift--;
        foreach (ref readonly Entry entry in old.AsSpan())
        {
            if (entry.Second != 0) Probe(entry.First, entry.Second) = entry;
        }
    }

    readonly record struct Entry(ulong First, ulong Second, TValue Value);
}
