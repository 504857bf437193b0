namespace CpAgents.Contract;

/// <summary>Keeps the record that was made for each pattern of bits, so that unpacking it again allocates nothing.</summary>
/// <param name="keyWords">The length of every key.</param>
sealed class InternTable<T>(int keyWords) where T : class
{
    const int FirstSlots = 8, MostSlots = 1 << 16;

    ulong[] keys = new ulong[FirstSlots * keyWords];
    T?[] values = new T?[FirstSlots];
    int count;

    public T? Find(ReadOnlySpan<ulong> key) => values[SlotOf(key)];

    /// <summary>Adds a key that is not there.</summary>
    public void Add(ReadOnlySpan<ulong> key, T value)
    {
        if (2 * count >= values.Length) MakeRoom();
        int slot = SlotOf(key);
        key.CopyTo(keys.AsSpan(slot * keyWords));
        values[slot] = value;
        count++;
    }

    /// <summary>The slot that has the key, or else the free one in which it belongs.</summary>
    int SlotOf(ReadOnlySpan<ulong> key)
    {
        ulong hash = 0;
        foreach (ulong word in key) hash = (hash ^ (hash >> 32) ^ word) * 0x9E3779B97F4A7C15;
        int mask = values.Length - 1;
        int slot = (int)(hash >> 48) & mask;
        while (values[slot] is not null && !Holds(slot, key)) slot = (slot + 1) & mask;
        return slot;
    }

    bool Holds(int slot, ReadOnlySpan<ulong> key)
    {
        for (int word = 0; word < key.Length; word++)
        {
            if (keys[(slot * keyWords) + word] != key[word]) return false;
        }

        return true;
    }

    // The table is only a cache, and lies outside the memory budget, so at its greatest size it starts afresh.
    void MakeRoom()
    {
        count = 0;
        if (values.Length == MostSlots)
        {
            Array.Clear(values);
            return;
        }

        ulong[] oldKeys = keys;
        T?[] oldValues = values;
        keys = new ulong[2 * oldKeys.Length];
        values = new T?[2 * oldValues.Length];
        for (int slot = 0; slot < oldValues.Length; slot++)
        {
            if (oldValues[slot] is { } value) Add(oldKeys.AsSpan(slot * keyWords, keyWords), value);
        }
    }
}
