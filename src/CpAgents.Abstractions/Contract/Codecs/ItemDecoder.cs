using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// Turns the bits of a collection's items, their <em>keys</em>, into the items. The same few come again and again, so it has a cache of
/// them, and an item goes through its codec only if its key is new.
/// </summary>
/// <param name="element">Packs one item, which must be an immutable value.</param>
/// <param name="capacity">The most items in the collection.</param>
sealed class ItemDecoder<T>(Codec<T> element, int capacity)
{
    const int FewestEntries = 16, EntriesPerItem = 128, MostBytes = 1 << 18;

    /// <summary>Most collections are seldom unpacked, and get no cache. It grows after so many misses for each entry.</summary>
    const int MissesPerEntry = 4;
    const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    readonly int keyWords = BitWriter.WordsFor(element.Bits);

    // Every entry is valid. If a key has several words, they all lie in the second array.
    (ulong Key, T Item)[] entries = [];
    ulong[] longKeys = [];
    int shift, misses;

    /// <summary>Fills each place with the item of its key.</summary>
    /// <param name="keys">The keys, end to end.</param>
    /// <param name="items">The places.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decode(ReadOnlySpan<ulong> keys, Span<T> items)
    {
        if (keyWords > 1)
        {
            DecodeLong(keys, items);
            return;
        }

        for (int i = 0; i < items.Length; i++)
        {
            ulong key = keys[i];
            int place = (int)((key * GoldenRatio) >> shift);
            (ulong Key, T Item)[] cache = entries;
            if ((uint)place < (uint)cache.Length && cache[place].Key == key) items[i] = cache[place].Item;
            else Miss(keys.Slice(i, 1), place, ref items[i]);
        }
    }

    void DecodeLong(ReadOnlySpan<ulong> keys, Span<T> items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            ReadOnlySpan<ulong> key = keys.Slice(i * keyWords, keyWords);
            ulong hash = 0;
            foreach (ulong word in key) hash = (hash ^ (hash >> 32) ^ word) * GoldenRatio;
            int place = (int)(hash >> shift);
            if (entries.Length > 0 && key.SequenceEqual(LongKeyAt(place))) items[i] = entries[place].Item;
            else Miss(key, place, ref items[i]);
        }
    }

    Span<ulong> LongKeyAt(int place) => longKeys.AsSpan(place * keyWords, keyWords);

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Miss(ReadOnlySpan<ulong> key, int place, ref T item)
    {
        var reader = new BitReader(key);
        element.Read(ref reader, ref item);
        if (entries.Length > 0) Put(place, key, item);
        misses++;
        int size = Math.Max(FewestEntries, 2 * entries.Length);
        if (misses < MissesPerEntry * size) return;

        misses = 0;
        long bytes = (long)size * (Unsafe.SizeOf<T>() + (sizeof(ulong) * keyWords));
        if (bytes > MostBytes || size > (long)EntriesPerItem * capacity) return;
        entries = new (ulong, T)[size];
        longKeys = new ulong[keyWords > 1 ? size * keyWords : 0];
        shift = 64 - int.Log2(size);
        for (place = 0; place < size; place++) Put(place, key, item);
    }

    void Put(int place, ReadOnlySpan<ulong> key, T item)
    {
        entries[place] = (key[0], item);
        if (keyWords > 1) key.CopyTo(LongKeyAt(place));
    }
}
