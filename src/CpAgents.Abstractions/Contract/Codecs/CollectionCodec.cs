using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// The base of the codecs of bounded collections. It keeps the bits that it last unpacked, the <em>image</em>, and the collection notes
/// its <see cref="CollectionEdits"/> since. So a collection that a step leaves alone costs a comparison, and an edit costs its own items.
/// </summary>
abstract class CollectionCodec<TCollection, T> : StorageCodec<TCollection> where TCollection : BoundedCollection<T>
{
    readonly CodecFactory system;
    readonly BoundedCollection<T> collection;
    readonly ItemDecoder<T> decoder;
    readonly int fixedBits;
    readonly ulong countMask;

    // The image starts as that of an empty collection. Its words past the used bits are left as they were.
    ulong firstWord;
    int usedBits;

    /// <param name="system">Says whether edits may be trusted.</param>
    /// <param name="original">The collection.</param>
    /// <param name="element">Packs an item.</param>
    /// <param name="bits">The size of the whole.</param>
    /// <param name="countBits">The size of the count with which the bits begin, or null if they have none.</param>
    protected CollectionCodec(CodecFactory system, TCollection original, Codec<T> element, long bits, int? countBits) : base(original, bits)
    {
        this.system = system;
        collection = original;
        collection.Edits = default;
        Element = element;
        Image = new ulong[BitWriter.WordsFor(Bits) + 1];
        KeyWords = BitWriter.WordsFor(element.Bits);
        Keys = new ulong[original.Capacity * KeyWords];
        decoder = new(element, original.Capacity);
        fixedBits = countBits ?? Bits;
        countMask = (1UL << (countBits ?? 0)) - 1;
        usedBits = fixedBits;
    }

    internal sealed override bool RefersToAgents => Element.RefersToAgents;

    internal sealed override Codec[] Parts => [Element];

    internal sealed override string Domain => FormattableString.Invariant($"up to {Original.Capacity} items");

    protected Codec<T> Element { get; }

    /// <summary>The image, and a spare word.</summary>
    protected ulong[] Image { get; }

    /// <summary>The bits of each item of the image, its <em>key</em>, in whole words.</summary>
    protected ulong[] Keys { get; }

    protected int KeyWords { get; }

    /// <summary>How many items the image has.</summary>
    protected int UnpackedCount { get; private set; }

    bool IsUnedited
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((collection.Edits.Kept ^ UnpackedCount) | (collection.Count ^ UnpackedCount)) == 0;
    }

    public sealed override void Write(ref BitWriter writer, in TCollection value)
    {
        collection.EndListing();
        if (value != collection || !writer.IsPlain) WriteAfresh(ref writer, value);
        else if (!IsUnedited) WriteItems(ref writer, collection.AsSpan(), collection.Edits);
        else if (Bits <= 64) writer.Write(firstWord, Bits);
        else WriteImage(ref writer);
    }

    public sealed override void Read(ref BitReader reader, ref TCollection value)
    {
        if (value != collection) value = Original;
        ReadContents(ref reader);
    }

    /// <summary>Whether a field still holds the collection, and that the items of the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAsUnpacked(TCollection value)
    {
        collection.EndListing();
        return value == collection && IsUnedited;
    }

    /// <summary>Does what unpacking the image again would.</summary>
    public void Undo(ref TCollection value)
    {
        if (value != collection) value = Original;
        UndoEdits();
    }

    internal sealed override ArrayImage<TCollection>? ImageOfRows(Codec<TCollection>[] rows)
    {
        CollectionCodec<TCollection, T>[] collections = [.. rows.OfType<CollectionCodec<TCollection, T>>()];
        return collections.Length == rows.Length ? new CollectionArrayImage<TCollection, T>(collections) : null;
    }

    /// <summary>Writes some items, and takes the bits of those that are kept from the image.</summary>
    protected abstract void WriteItems(ref BitWriter writer, ReadOnlySpan<T> items, CollectionEdits edits);

    /// <summary>Makes <see cref="Keys"/> hold those of the image. Says how many there are, and how many at the start stayed.</summary>
    protected abstract (int Count, int Same) FindKeys();

    protected sealed override bool HasSameSize(TCollection other) => other.Capacity == Original.Capacity;

    protected sealed override void WriteContents(ref BitWriter writer, TCollection value) =>
        WriteItems(ref writer, value.AsSpan(), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected sealed override void ReadContents(ref BitReader reader)
    {
        collection.EndListing();
        ulong first = reader.Read(Math.Min(64, Bits));
        bool differs = first != firstWord;
        if (Bits > 64) differs |= ReadFurtherWords(ref reader, first);
        if (differs) TakeNewImage(first);
        else if (!IsUnedited) UndoEdits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void WriteImage(ref BitWriter writer)
    {
        writer.Copy(Image, 0, usedBits);
        writer.Skip(Bits - usedBits);
    }

    /// <summary>Reads the rest of the image, and says whether that differs from the old.</summary>
    [MethodImpl(LongRun.Path)]
    bool ReadFurtherWords(ref BitReader reader, ulong first)
    {
        usedBits = fixedBits + ((int)(first & countMask) * Element.Bits);
        int end = reader.Position + Bits - 64;
        bool differs = reader.ReadOver(Image.AsSpan(1), Math.Min((usedBits - 1) & -64, Bits - 64));
        reader.Position = end;
        return differs;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void WriteAfresh(ref BitWriter writer, TCollection value) => base.Write(ref writer, in value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    void TakeNewImage(ulong first)
    {
        firstWord = first;
        Image[0] = first;
        (UnpackedCount, int same) = FindKeys();
        RestoreFrom(Math.Min(same, collection.Edits.Gap));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void UndoEdits()
    {
        CollectionEdits edits = collection.Edits;
        if (edits.Gap == edits.Kept)
        {
            RestoreFrom(edits.Kept);
            return;
        }

        // The items behind the gap go back in one move.
        var behind = new Span<T>(collection.Refill(), edits.Gap, edits.Kept + edits.Missing - edits.Gap);
        behind[..^edits.Missing].CopyTo(behind[edits.Missing..]);
        Decode(edits.Gap, edits.Gap + edits.Missing);
        RestoreFrom(edits.Kept + edits.Missing);
    }

    /// <summary>Makes the collection hold the items of the image, given that it does before a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void RestoreFrom(int start)
    {
        if (start < UnpackedCount) Decode(start, UnpackedCount);
        collection.Count = UnpackedCount;
        collection.Edits = new(system.TrustsEdits ? UnpackedCount : 0);
    }

    [MethodImpl(LongRun.Path)]
    void Decode(int start, int end) => decoder.Decode(Keys.AsSpan(start * KeyWords), new(collection.Refill(), start, end - start));
}
