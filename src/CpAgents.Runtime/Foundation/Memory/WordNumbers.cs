using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Numbers runs of words of any length from 0, in order of arrival. It is emptied in constant time and keeps its memory.</summary>
sealed class WordNumbers(MemoryBudget budget)
{
    // A slot is a stamp above a number. Only slots with the current stamp count.
    ulong[] slots = new ulong[16], keys = [];
    int[] starts = [0];
    uint stamp = 1;

    public int Count { get; private set; }

    /// <summary>The words of all keys together.</summary>
    public int Size => starts[Count];

    public ReadOnlySpan<ulong> this[int number] => keys.AsSpan(starts[number], starts[number + 1] - starts[number]);

    public void Clear()
    {
        Count = 0;
        stamp++;
        if (stamp != 0) return;
        Array.Clear(slots);
        stamp = 1;
    }

    /// <summary>The number of a key, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> key)
    {
        ulong slot = Probe(key);
        return slot >> 32 == stamp ? (int)slot : -1;
    }

    /// <summary>The number of a key, which is <see cref="Count"/> as it was if the key is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<ulong> key)
    {
        ref ulong slot = ref Probe(key);
        return slot >> 32 == stamp ? (int)slot : Append(key, ref slot);
    }

    int Append(ReadOnlySpan<ulong> key, ref ulong slot)
    {
        budget.Ensure(ref keys, (long)Size + key.Length);
        budget.Ensure(ref starts, Count + 2L);
        key.CopyTo(keys.AsSpan(Size));
        starts[Count + 1] = Size + key.Length;
        slot = ((ulong)stamp << 32) | (uint)Count;
        Count++;
        if (Count * 3L > slots.Length) Grow();
        return Count - 1;
    }

    ref ulong Probe(ReadOnlySpan<ulong> key)
    {
        int index = key.IsEmpty ? 0 : (int)(new StateRef(key).Hash<ManyWords>(key.Length) >> 32);
        for (; ; index++)
        {
            ref ulong slot = ref slots[index & (slots.Length - 1)];
            if (slot >> 32 != stamp) return ref slot;
            ReadOnlySpan<ulong> known = this[(int)slot];
            if (key.Length == 1 ? known.Length == 1 && known[0] == key[0] : known.SequenceEqual(key)) return ref slot;
        }
    }

    void Grow()
    {
        ulong[] grown = [];
        budget.Ensure(ref grown, slots.Length * 2L);
        slots = grown;
        for (int number = 0; number < Count; number++) Probe(this[number]) = ((ulong)stamp << 32) | (uint)number;
    }
}
