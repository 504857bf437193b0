using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>Numbers keys of some words from 0, as far as the budget allows, and keeps one further word for its user with each.</summary>
/// <param name="words">The size of a key.</param>
/// <param name="budget">Gives the room.</param>
sealed class KeyNumbers(int words, MemoBudget budget)
{
    /// <summary>In place of a number: the key is new, and there is no room for it.</summary>
    public const int NoRoom = -1;

    const int FewestKeys = 8;
    const int NumberBits = 20;
    const uint NumberMask = (1 << NumberBits) - 1;

    // A row is the user's word and then the key.
    ulong[] rows = [];

    // A slot is 0, or some bits of a key's hash above its number plus 1.
    uint[] slots = new uint[1];
    int count;
    int last;

    /// <summary>The user's word, which starts as 0.</summary>
    public ref ulong NoteOf(int number) => ref rows[number * (words + 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef KeyOf(int number) => new(rows, ((nint)number * (words + 1)) + 1);

    /// <summary>The number of a key that is likely to be the same as in the last call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberAgain(StateRef key)
    {
        if ((uint)last >= (uint)count || !key.Matches<ManyWords>(KeyOf(last), words)) last = NumberOf(key);
        return last;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    public int NumberOf(StateRef key)
    {
        ulong hash = key.Hash<ManyWords>(words);
        uint[] all = slots;
        for (int index = PlaceOf(hash); ; index++)
        {
            uint slot = all[index & (all.Length - 1)];
            if (slot == 0) return Add(key, hash);
            int number = (int)(slot & NumberMask) - 1;
            if ((slot & ~NumberMask) == TagOf(hash) && key.Matches<ManyWords>(KeyOf(number), words)) return number;
        }
    }

    public void Clear()
    {
        Array.Clear(slots);
        count = 0;
    }

    static int PlaceOf(ulong hash) => (int)(hash >> 42);

    static uint TagOf(ulong hash) => (uint)(hash >> 10) & ~NumberMask;

    [MethodImpl(Hot.Loop)]
    int Add(StateRef key, ulong hash)
    {
        if (count == slots.Length / 2 && !TryGrow()) return NoRoom;
        NoteOf(count) = 0;
        key.CopyTo<ManyWords>(KeyOf(count), words);
        Link(count, hash);
        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Link(int number, ulong hash)
    {
        int index = PlaceOf(hash);
        while (slots[index & (slots.Length - 1)] != 0) index++;
        slots[index & (slots.Length - 1)] = TagOf(hash) | (uint)(number + 1);
    }

    bool TryGrow()
    {
        int keys = Math.Max(FewestKeys, 2 * count);
        if (keys > NumberMask || !budget.TryTakeTable((long)keys * (words + 2) * sizeof(ulong))) return false;
        Array.Resize(ref rows, keys * (words + 1));
        slots = new uint[2 * keys];
        for (int number = 0; number < count; number++) Link(number, KeyOf(number).Hash<ManyWords>(words));
        return true;
    }
}
