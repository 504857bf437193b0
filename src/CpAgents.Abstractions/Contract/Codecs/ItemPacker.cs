using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// Packs the items of one collection. A step changes few of them, so it remembers the items that it last unpacked, each with its bits,
/// which are its <em>key</em>. Only an item that is new goes through its codec.
/// </summary>
/// <param name="element">Packs one item, which must be an immutable value.</param>
/// <param name="capacity">The most items.</param>
/// <param name="isSorted">Whether the items are written in the order of their keys.</param>
sealed class ItemPacker<T>(Codec<T> element, int capacity, bool isSorted)
{
    const int DecodedPerItem = 32;
    const int MostDecoded = 1 << 10;
    const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    readonly int bits = element.Bits;
    readonly int keyWords = BitWriter.WordsFor(element.Bits);
    readonly ulong[] keys = new ulong[capacity * BitWriter.WordsFor(element.Bits)];
    readonly int[] order = new int[capacity];
    readonly T[] known = new T[capacity];
    readonly ulong[] knownKeys = new ulong[capacity * BitWriter.WordsFor(element.Bits)];
    int knownCount;

    // A cache from keys of one word to their items. It is made only for a collection that is unpacked often.
    (ulong Key, T Item)[] decoded = [];
    int decodings;

    public void Read(ref BitReader reader, Span<T> items)
    {
        if (keyWords == 1) ReadShortKeys(ref reader, items.Length);
        else ReadLongKeys(ref reader, items.Length);
        knownCount = Math.Max(knownCount, items.Length);
        for (int i = 0; i < items.Length; i++) items[i] = known[i];
    }

    public void Write(ref BitWriter writer, ReadOnlySpan<T> items)
    {
        int epoch = RawValues.Epoch<T>();
        bool allFit = FindKeys(items, writer.Renaming is null ? knownCount : 0, writer.Renaming);
        if (RawValues.Epoch<T>() != epoch) allFit = FindKeys(items, 0, writer.Renaming);
        if (allFit && keyWords == 1)
        {
            WriteShortKeys(ref writer, keys.AsSpan(0, items.Length));
            return;
        }

        FindOrder(items.Length);
        foreach (int index in order.AsSpan(0, items.Length))
        {
            // The item's own codec tells the writer what does not fit, and where.
            if (allFit) WriteLongKey(ref writer, KeyAt(keys, index));
            else element.Write(ref writer, in items[index]);
        }
    }

    Span<ulong> KeyAt(ulong[] list, int index) => list.AsSpan(index * keyWords, keyWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void ReadShortKeys(ref BitReader reader, int count)
    {
        for (int i = 0; i < count; i++)
        {
            ulong key = reader.Read(bits);
            if (knownKeys[i] == key && i < knownCount) continue;
            knownKeys[i] = key;
            int place = (int)((key * GoldenRatio) >> 40) & (decoded.Length - 1);
            if ((uint)place < (uint)decoded.Length && decoded[place].Key == key) known[i] = decoded[place].Item;
            else Decode(key, place, ref known[i]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Decode(ulong key, int place, ref T item)
    {
        var reader = new BitReader([key]);
        element.Read(ref reader, ref item);
        if (decoded.Length > 0)
        {
            decoded[place] = (key, item);
            return;
        }

        decodings++;
        if (decodings < MostDecoded) return;
        decoded = new (ulong, T)[BitOperations.RoundUpToPowerOf2((uint)Math.Min(MostDecoded, (long)DecodedPerItem * known.Length))];
        decoded.AsSpan().Fill((key, item));
    }

    void ReadLongKeys(ref BitReader reader, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Span<ulong> key = KeyAt(knownKeys, i);
            bool isSame = i < knownCount;
            for (int word = 0; word < key.Length; word++)
            {
                ulong part = reader.Read(Math.Min(64, bits - (64 * word)));
                isSame &= part == key[word];
                key[word] = part;
            }

            if (isSame) continue;
            var keyReader = new BitReader(key);
            element.Read(ref keyReader, ref known[i]);
        }
    }

    /// <summary>Fills <see cref="keys"/> with the help of so many known items, and says whether every item fits.</summary>
    bool FindKeys(ReadOnlySpan<T> items, int usable, int[]? renaming)
    {
        bool allFit = true;
        int next = 0;
        for (int i = 0; i < items.Length; i++)
        {
            // Items keep their order, so each is mostly the next known one, or the one after it if that was removed.
            int match = next < usable && RawValues.AreSame(in items[i], in known[next]) ? next : next + 1;
            if (match > next && (match >= usable || !RawValues.AreSame(in items[i], in known[match])))
            {
                allFit &= Encode(in items[i], KeyAt(keys, i), renaming);
                continue;
            }

            if (keyWords == 1) keys[i] = knownKeys[match];
            else KeyAt(knownKeys, match).CopyTo(KeyAt(keys, i));
            next = match + 1;
        }

        return allFit;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool Encode(in T item, Span<ulong> key, int[]? renaming)
    {
        var writer = new BitWriter(key) { Renaming = renaming };
        element.Write(ref writer, in item);
        return !writer.HasFailed;
    }

    // Both sorts insert: the items were in order when they were unpacked, and a step adds few.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void WriteShortKeys(ref BitWriter writer, Span<ulong> list)
    {
        for (int i = 1; isSorted && i < list.Length; i++)
        {
            ulong key = list[i];
            int place = i;
            for (; place > 0 && list[place - 1] > key; place--) list[place] = list[place - 1];
            list[place] = key;
        }

        foreach (ulong key in list) writer.Write(key, bits);
    }

    void FindOrder(int count)
    {
        for (int i = 0; i < count; i++)
        {
            int place = i;
            for (; isSorted && place > 0 && KeyAt(keys, order[place - 1]).SequenceCompareTo(KeyAt(keys, i)) > 0; place--)
                order[place] = order[place - 1];
            order[place] = i;
        }
    }

    void WriteLongKey(ref BitWriter writer, ReadOnlySpan<ulong> key)
    {
        for (int word = 0; word < key.Length; word++) writer.Write(key[word], Math.Min(64, bits - (64 * word)));
    }
}
