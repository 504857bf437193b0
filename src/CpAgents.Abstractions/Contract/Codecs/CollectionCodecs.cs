namespace CpAgents.Contract;

/// <summary>Packs a count and that many items; free slots are zeros. The items of a set or bag are sorted by their bits.</summary>
sealed class ListCodec<TCollection, T>(TCollection original, Codec<T> element, StateValueKind kind)
    : StorageCodec<TCollection>(original, BitsNeeded(original.Capacity, element)) where TCollection : BoundedCollection<T>
{
    readonly int countBits = BitsFor((ulong)original.Capacity);
    readonly ItemPacker<T> packer = new(element, original.Capacity, isSorted: kind != StateValueKind.Sequence);

    internal override bool RefersToAgents => element.RefersToAgents;

    internal override CodecShape Outline() => kind == StateValueKind.Sequence
        ? CodecShape.Row(Bits, Enumerable.Repeat(element, Original.Capacity), countBits)
        : new(ShapeKind.SortedItems, Bits, CodecShape.Plain(countBits), CodecShape.Of(element));

    internal override bool IsUnbounded => element.IsUnbounded;

    internal override Codec[] Parts => [element];

    internal override string Domain => FormattableString.Invariant($"up to {Original.Capacity} items");

    public static long BitsNeeded(int capacity, Codec element) => BitsFor((ulong)capacity) + ((long)element.Bits * capacity);

    internal override StateValue Describe(ref BitReader reader)
    {
        int end = reader.Position + Bits;
        var items = new StateValue[reader.Read(countBits)];
        for (int i = 0; i < items.Length; i++) items[i] = element.Describe(ref reader);
        reader.Position = end;
        return kind == StateValueKind.Map ? MapEntries.Describe(items) : new(kind, "", items) { IsList = Original is BoundedList<T> };
    }

    private protected override string LocatePart(int offset, Codec? failed)
    {
        if (offset < countBits || element.Bits == 0) return "";
        string part = element.Locate((offset - countBits) % element.Bits, failed);

        // The number of a map's slot would be taken for a key.
        return kind == StateValueKind.Map ? part : $"[{(offset - countBits) / element.Bits}]{part}";
    }

    protected override bool HasSameSize(TCollection other) => other.Capacity == Original.Capacity;

    protected override void WriteContents(ref BitWriter writer, TCollection value)
    {
        ReadOnlySpan<T> items = value.AsSpan();
        writer.Write((ulong)items.Length, countBits);
        if (!items.IsEmpty) packer.Write(ref writer, items);
        writer.Skip(element.Bits * (value.Capacity - items.Length));
    }

    protected override void ReadContents(ref BitReader reader)
    {
        int end = reader.Position + Bits;
        T[] slots = Original.Refill();
        Original.Count = (int)reader.Read(countBits);
        if (Original.Count > 0) packer.Read(ref reader, slots.AsSpan(0, Original.Count));
        reader.Position = end;
    }
}

/// <summary>Packs a set of small values as one bit for each value that it could hold.</summary>
sealed class BitSetCodec<T>(BoundedSet<T> original, Codec<T> element, int values) : StorageCodec<BoundedSet<T>>(original, values)
{
    readonly ulong[] present = new ulong[BitWriter.WordsFor(values)];

    internal override bool RefersToAgents => element.RefersToAgents;

    internal override CodecShape Outline() => new(ShapeKind.ItemBits, Bits, CodecShape.Of(element));

    internal override Codec[] Parts => [element];

    internal override string Domain => FormattableString.Invariant($"up to {Original.Capacity} items");

    internal override StateValue Describe(ref BitReader reader)
    {
        var items = new List<StateValue>();
        for (ulong value = 0; value < (ulong)Bits; value++)
        {
            var itemReader = new BitReader([value]);
            if (reader.Read(1) != 0) items.Add(element.Describe(ref itemReader));
        }

        return new(StateValueKind.Set, "", [.. items]);
    }

    protected override bool HasSameSize(BoundedSet<T> other) => other.Capacity == Original.Capacity;

    protected override void WriteContents(ref BitWriter writer, BoundedSet<T> value)
    {
        Array.Clear(present);
        Span<ulong> key = stackalloc ulong[1];
        foreach (ref readonly T item in value.AsSpan())
        {
            var keyWriter = new BitWriter(key) { Renaming = writer.Renaming };
            element.Write(ref keyWriter, in item);
            if (keyWriter.Failure is { } failure) writer.Fail(failure.Codec, failure.Value, 0);
            else present[key[0] >> 6] |= 1UL << (int)key[0];
        }

        for (int word = 0; word < present.Length; word++) writer.Write(present[word], Math.Min(64, Bits - (64 * word)));
    }

    protected override void ReadContents(ref BitReader reader)
    {
        T[] slots = Original.Refill();
        Original.Count = 0;
        for (int first = 0; first < Bits; first += 64)
        {
            for (ulong word = reader.Read(Math.Min(64, Bits - first)); word != 0; word &= word - 1)
            {
                var itemReader = new BitReader([(ulong)first + ulong.TrailingZeroCount(word)]);
                element.Read(ref itemReader, ref slots[Original.Count++]);
            }
        }
    }
}
