using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Packs a count and that many items; free slots are zeros. The items of a set or bag are sorted by their bits.</summary>
sealed class ListCodec<TCollection, T>(CodecFactory system, TCollection original, Codec<T> element, StateValueKind kind)
    : CollectionCodec<TCollection, T>(system, original, element, BitsNeeded(original.Capacity, element), BitsFor((ulong)original.Capacity))
    where TCollection : BoundedCollection<T>
{
    readonly int countBits = BitsFor((ulong)original.Capacity);
    readonly int itemBits = element.Bits;

    // The bits of the items that are new, and the positions of those in the order of their bits.
    readonly ulong[] newKeys = new ulong[(original.Capacity * BitWriter.WordsFor(element.Bits)) + 1];
    readonly int[] order = new int[original.Capacity];

    internal override CodecShape Outline() => kind == StateValueKind.Sequence
        ? CodecShape.Row(Bits, Enumerable.Repeat(Element, Original.Capacity), countBits)
        : new(ShapeKind.SortedItems, Bits, CodecShape.Plain(countBits), CodecShape.Of(Element));

    internal override bool IsUnbounded => Element.IsUnbounded;

    public static long BitsNeeded(int capacity, Codec element) => BitsFor((ulong)capacity) + ((long)element.Bits * capacity);

    internal override StateValue Describe(ref BitReader reader)
    {
        int end = reader.Position + Bits;
        var items = new StateValue[reader.Read(countBits)];
        for (int i = 0; i < items.Length; i++) items[i] = Element.Describe(ref reader);
        reader.Position = end;
        return kind == StateValueKind.Map ? MapEntries.Describe(items) : new(kind, "", items) { IsList = Original is BoundedList<T> };
    }

    private protected override string LocatePart(int offset, Codec? failed)
    {
        if (offset < countBits || itemBits == 0) return "";
        string part = Element.Locate((offset - countBits) % itemBits, failed);

        // The number of a map's slot would be taken for a key.
        return kind == StateValueKind.Map ? part : $"[{(offset - countBits) / itemBits}]{part}";
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected override void WriteItems(ref BitWriter writer, ReadOnlySpan<T> items, CollectionEdits edits)
    {
        int end = writer.Position + Bits;
        writer.Write((ulong)items.Length, countBits);
        ReadOnlySpan<T> added = items[edits.Kept..];
        if (kind == StateValueKind.Sequence || added.IsEmpty)
        {
            CopyKept(ref writer, edits, 0, edits.Kept);
            foreach (ref readonly T item in added) Element.Write(ref writer, in item);
        }
        else if (TrySort(added, writer.Renaming))
        {
            Merge(ref writer, edits, added.Length);
        }
        else
        {
            // The item's own codec tells the writer what does not fit, and where.
            TrySort(items, writer.Renaming);
            foreach (int index in order.AsSpan(0, items.Length)) Element.Write(ref writer, in items[index]);
        }

        writer.Skip(end - writer.Position);
    }

    [MethodImpl(LongRun.Path)]
    protected override (int Count, int Same) FindKeys()
    {
        ulong[] image = Image;
        int count = (int)(image[0] & ((1UL << countBits) - 1));
        if (KeyWords > 1) return FindLongKeys(count);
        Span<ulong> found = Keys.AsSpan(0, count);
        int bits = itemBits;
        ulong mask = bits == 0 ? 0 : ulong.MaxValue >> -bits;
        ulong differences = 0;
        int same = 0;
        for (int i = 0, position = countBits; i < found.Length; i++, position += bits)
        {
            ulong key = BitReader.WordAt(image, position) & mask;
            differences |= key ^ found[i];
            same += differences == 0 ? 1 : 0;
            found[i] = key;
        }

        return (count, same);
    }

    (int Count, int Same) FindLongKeys(int count)
    {
        var reader = new BitReader(Image, countBits);
        int same = count;
        for (int i = 0; i < count; i++)
        {
            Span<ulong> key = Keys.AsSpan(i * KeyWords, KeyWords);
            for (int word = 0; word < key.Length; word++)
            {
                ulong part = reader.Read(Math.Min(64, itemBits - (64 * word)));
                if (part != key[word]) same = Math.Min(same, i);
                key[word] = part;
            }
        }

        return (count, same);
    }

    /// <summary>Fills <see cref="newKeys"/> and <see cref="order"/> for some items, and says whether they all fit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    bool TrySort(ReadOnlySpan<T> items, int[]? renaming)
    {
        bool allFit = true;
        for (int i = 0; i < items.Length; i++)
        {
            var writer = new BitWriter(newKeys.AsSpan(i * KeyWords, KeyWords)) { Renaming = renaming };
            Element.Write(ref writer, in items[i]);
            allFit &= !writer.HasFailed;

            // The sort inserts, since the items are few or mostly in order.
            int place = i;
            for (; place > 0 && ComesAfter(newKeys, order[place - 1], i); place--) order[place] = order[place - 1];
            order[place] = i;
        }

        return allFit;
    }

    /// <summary>Writes the kept items, which are in order, with each of so many new ones in its place.</summary>
    [MethodImpl(LongRun.Path)]
    void Merge(ref BitWriter writer, CollectionEdits edits, int added)
    {
        ulong[] oldKeys = Keys;
        int written = 0;
        foreach (int index in order.AsSpan(0, added))
        {
            int place = written;
            while (place < edits.Kept && !ComesAfter(oldKeys, edits.OldPosition(place), index)) place++;
            CopyKept(ref writer, edits, written, place);
            written = place;
            if (KeyWords == 1) writer.Write(newKeys[index], itemBits);
            else writer.Copy(newKeys, 64 * index * KeyWords, itemBits);
        }

        CopyKept(ref writer, edits, written, edits.Kept);
    }

    /// <summary>Whether a key in some list is greater than one of <see cref="newKeys"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool ComesAfter(ulong[] list, int position, int index) => KeyWords == 1
        ? list[position] > newKeys[index]
        : list.AsSpan(position * KeyWords, KeyWords).SequenceCompareTo(newKeys.AsSpan(index * KeyWords, KeyWords)) > 0;

    /// <summary>Writes the kept items from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void CopyKept(ref BitWriter writer, CollectionEdits edits, int start, int end)
    {
        int gap = Math.Min(Math.Max(edits.Gap, start), end);
        if (start < gap) writer.Copy(Image, countBits + (start * itemBits), (gap - start) * itemBits);
        if (gap < end) writer.Copy(Image, countBits + ((gap + edits.Missing) * itemBits), (end - gap) * itemBits);
    }
}
