using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>
/// The bits that were last unpacked into one array. A step changes few of its items, so packing copies these bits and writes only those
/// items over them. The next step mostly starts from the same bits again, and then only those items are unpacked.
/// </summary>
abstract class ArrayImage<T>(int bits)
{
    readonly ulong[] words = new ulong[BitWriter.WordsFor(bits) + 1];

    /// <summary>Whether anything was unpacked yet. Until then, nothing can be written.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>Appends the bits of the items, for a writer that neither renames agents nor collects storage.</summary>
    public abstract void Write(ref BitWriter writer, Span<T> items);

    public abstract void Read(ref BitReader reader, Span<T> items);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CopyTo(ref BitWriter writer) => writer.Copy(words, 0, bits);

    /// <summary>Makes the reader's next bits the image, and says whether they were so already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Take(ref BitReader reader)
    {
        bool isSame = !reader.ReadOver(words, bits) && IsKnown;
        IsKnown = true;
        return isSame;
    }
}

/// <summary>The image of an array of plain values without references. A copy of its items shows which have changed.</summary>
sealed class ValueArrayImage<T>(Codec<T> element, int length) : ArrayImage<T>(element.Bits * length)
{
    // Packing a few numbers afresh is quicker than comparing them.
    const int FewestNumbers = 12, FewestStructs = 3;

    readonly T[] known = new T[length];

    public static bool Suits(Codec<T> element, int length) =>
        !RuntimeHelpers.IsReferenceOrContainsReferences<T>() && length >= (element.Parts is [] ? FewestNumbers : FewestStructs);

    [MethodImpl(LongRun.Path)]
    public override void Write(ref BitWriter writer, Span<T> items)
    {
        int start = writer.Position;
        CopyTo(ref writer);
        int end = writer.Position;
        for (int i = NextChanged(items, 0); i < items.Length; i = NextChanged(items, i + 1))
        {
            writer.Reopen(start + (i * element.Bits), element.Bits);
            element.Write(ref writer, in items[i]);
        }

        writer.Skip(end - writer.Position);
    }

    [MethodImpl(LongRun.Path)]
    public override void Read(ref BitReader reader, Span<T> items)
    {
        BitReader again = reader;
        if (!Take(ref reader)) element.ReadAll(ref again, known);
        known.AsSpan().CopyTo(items);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ReadOnlySpan<byte> BytesOf(Span<T> values) =>
        MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(values)), values.Length * Unsafe.SizeOf<T>());

    /// <summary>The first position from a start whose item has other bytes than it was given, or else the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int NextChanged(Span<T> items, int start) =>
        start + (BytesOf(items[start..]).CommonPrefixLength(BytesOf(known.AsSpan(start))) / Unsafe.SizeOf<T>());
}

/// <summary>The image of an array of collections, each of which knows whether it was edited.</summary>
sealed class CollectionArrayImage<TCollection, T>(CollectionCodec<TCollection, T>[] rows)
    : ArrayImage<TCollection>(rows.Sum(row => row.Bits)) where TCollection : BoundedCollection<T>
{
    [MethodImpl(LongRun.Path)]
    public override void Write(ref BitWriter writer, Span<TCollection> items)
    {
        int position = writer.Position;
        CopyTo(ref writer);
        CollectionCodec<TCollection, T>[] codecs = rows;
        for (int i = 0; i < codecs.Length; i++)
        {
            CollectionCodec<TCollection, T> row = codecs[i];
            if (!row.IsAsUnpacked(items[i]))
            {
                writer.Reopen(position, row.Bits);
                row.Write(ref writer, in items[i]);
            }

            position += row.Bits;
        }

        writer.Skip(position - writer.Position);
    }

    [MethodImpl(LongRun.Path)]
    public override void Read(ref BitReader reader, Span<TCollection> items)
    {
        int start = reader.Position;
        bool isSame = Take(ref reader);
        if (!isSame) reader.Position = start;
        CollectionCodec<TCollection, T>[] codecs = rows;
        for (int i = 0; i < codecs.Length; i++)
        {
            if (!isSame) codecs[i].Read(ref reader, ref items[i]);
            else if (!codecs[i].IsAsUnpacked(items[i])) codecs[i].Undo(ref items[i]);
        }
    }
}
