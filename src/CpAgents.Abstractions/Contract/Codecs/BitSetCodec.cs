using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Packs a set of small values as one bit for each value that it could hold.</summary>
sealed class BitSetCodec<T>(CodecFactory system, BoundedSet<T> original, Codec<T> element, int values)
    : CollectionCodec<BoundedSet<T>, T>(system, original, element, values, countBits: null)
{
    readonly ulong[] present = new ulong[BitWriter.WordsFor(values) + 1];

    internal override CodecShape Outline() => new(ShapeKind.ItemBits, Bits, CodecShape.Of(Element));

    internal override StateValue Describe(ref BitReader reader)
    {
        var items = new List<StateValue>();
        for (ulong value = 0; value < (ulong)Bits; value++)
        {
            var itemReader = new BitReader([value]);
            if (reader.Read(1) != 0) items.Add(Element.Describe(ref itemReader));
        }

        return new(StateValueKind.Set, "", [.. items]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected override void WriteItems(ref BitWriter writer, ReadOnlySpan<T> items, CollectionEdits edits)
    {
        KeepOnly(edits);
        ulong key = 0;
        foreach (ref readonly T item in items[edits.Kept..])
        {
            var keyWriter = new BitWriter(new(ref key)) { Renaming = writer.Renaming };
            Element.Write(ref keyWriter, in item);
            if (keyWriter.Failure is { } failure) writer.Fail(failure.Codec, failure.Value, 0);
            else present[key >> 6] |= 1UL << (int)key;
        }

        writer.Copy(present, 0, Bits);
    }

    protected override (int Count, int Same) FindKeys()
    {
        ulong[] found = Keys;
        ulong differences = 0;
        int count = 0;
        int same = 0;
        for (int word = 0; word < Image.Length - 1; word++)
        {
            for (ulong rest = Image[word]; rest != 0; rest &= rest - 1)
            {
                ulong key = (64 * (ulong)word) + ulong.TrailingZeroCount(rest);
                differences |= key ^ found[count];
                same += differences == 0 ? 1 : 0;
                found[count] = key;
                count++;
            }
        }

        return (count, same);
    }

    /// <summary>Makes <see cref="present"/> hold the items that are kept.</summary>
    void KeepOnly(CollectionEdits edits)
    {
        if (edits.Kept == 0)
        {
            present.AsSpan().Clear();
            return;
        }

        Image.AsSpan().CopyTo(present);
        Drop(edits.Gap, edits.Gap + edits.Missing);
        Drop(edits.Kept + edits.Missing, UnpackedCount);
    }

    void Drop(int start, int end)
    {
        foreach (ulong key in Keys.AsSpan(start..end)) present[key >> 6] &= ~(1UL << (int)key);
    }
}
