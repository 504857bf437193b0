using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>An exact set of equally long runs of words, for one thread. It is emptied in constant time and keeps its memory.</summary>
sealed class WordSet(MemoryBudget budget)
{
    // A slot is a stamp and then the key. Only slots with the current stamp count.
    ulong[] slots = [];
    ulong stamp;
    int words = -1;
    int shift;
    nint mask = -1;

    public int Count { get; private set; }

    public void Clear(int keyWords)
    {
        stamp++;
        Count = 0;
        if (keyWords == words) return;
        words = keyWords;
        Array.Clear(slots);
        Shape(Math.Max(6, long.Log2(Math.Max(1, slots.Length / (words + 1)))));
    }

    public bool Add(ReadOnlySpan<ulong> key) => Add<ManyWords>(new(key), new StateRef(key).Hash<ManyWords>(words));

    public bool Contains(ReadOnlySpan<ulong> key) => Probe<ManyWords>(new(key), new StateRef(key).Hash<ManyWords>(words))[0] == stamp;

    /// <summary>Adds a key with its <see cref="StateRef.Hash"/>, and says whether it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add<TWidth>(StateRef key, ulong hash) where TWidth : struct, IWidth
    {
        StateRef slot = Probe<TWidth>(key, hash);
        if (slot[0] == stamp) return false;
        slot[0] = stamp;
        key.CopyTo<TWidth>(slot.Skip(1), words);
        Count++;
        if (Count * 3L > mask) Grow();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StateRef Probe<TWidth>(StateRef key, ulong hash) where TWidth : struct, IWidth
    {
        for (nint index = (nint)(hash >> shift); ; index = (index + 1) & mask)
        {
            var slot = new StateRef(slots, index * (TWidth.Of(words) + 1));
            if (slot[0] != stamp || key.Matches<TWidth>(slot.Skip(1), words)) return slot;
        }
    }

    void Shape(long log)
    {
        budget.Ensure(ref slots, (words + 1L) << (int)log);
        shift = 64 - (int)log;
        mask = ((nint)1 << (int)log) - 1;
    }

    void Grow()
    {
        ulong[] old = slots;
        nint count = mask + 1;
        ulong[] grown = [];
        budget.Ensure(ref grown, (words + 1L) * count * 2);
        slots = grown;
        Shape(long.Log2(count * 2));
        for (nint index = 0; index < count; index++)
        {
            var slot = new StateRef(old, index * (words + 1));
            if (slot[0] != stamp) continue;
            StateRef key = slot.Skip(1);
            slot.CopyTo<ManyWords>(Probe<ManyWords>(key, key.Hash<ManyWords>(words)), words + 1);
        }
    }
}
