using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>
/// The base of the codecs of arrays and collections. It knows the object that the field held at the start, and unpacks into
/// that one, whatever the agent has put in the field since.
/// </summary>
abstract class StorageCodec<TStorage>(TStorage original, long bits) : Codec<TStorage>(bits) where TStorage : class
{
    protected const ulong Shared = 0, Null = 1, Resized = 2;

    protected TStorage Original { get; set; } = original;

    public override void Write(ref BitWriter writer, in TStorage value)
    {
        if ((value == Original && writer.Storage is null) || Admit(ref writer, value)) WriteContents(ref writer, value);
    }

    public override void Read(ref BitReader reader, ref TStorage value)
    {
        if (value != Original) value = Original;
        ReadContents(ref reader);
    }

    internal override string Complain(ulong value) => value switch
    {
        Shared => "is an array or collection that another field, agent or worker holds too. Give each its own copy"
            + (TypeFields.AreVisible ? "" : ", or hold it as an IReadOnlyList if it never changes"),
        Null => "became null. An array or collection in state must stay there",
        _ => "changed its length or capacity, which the constructor fixes. Use a BoundedQueue, BoundedSet or BoundedBag for what grows",
    };

    protected abstract bool HasSameSize(TStorage other);

    protected abstract void WriteContents(ref BitWriter writer, TStorage value);

    protected abstract void ReadContents(ref BitReader reader);

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool Admit(ref BitWriter writer, TStorage? value)
    {
        writer.SawReplacedStorage |= value != Original;
        if (value is null) writer.Fail(this, Null, Bits);
        else if (!HasSameSize(value)) writer.Fail(this, Resized, Bits);
        else if (value is not Array { Length: 0 } && writer.Storage?.Add(value) == false) writer.Fail(this, Shared, Bits);
        else return true;
        return false;
    }
}

/// <summary>Packs an array of any rank, element by element. Elements that are themselves arrays or collections have a codec each.</summary>
sealed class ArrayCodec<TArray, T>(TArray original, Codec<T>[] elements) : StorageCodec<TArray>(original, TotalBits(original, elements))
    where TArray : class
{
    // An image has memory and code of its own, which an array that is seldom unpacked does without.
    const int ImageAfter = 64;

    ArrayImage<T>? image;
    int reads;

    internal override bool RefersToAgents => Array.Exists(elements, element => element.RefersToAgents);

    internal override CodecShape Outline() => CodecShape.Row(Bits, Enumerable.Range(0, Shape.Length).Select(CodecAt));

    internal override bool IsUnbounded => Array.Exists(elements, element => element.IsUnbounded);

    internal override Codec[] Parts => elements;

    internal override string Domain => $"{string.Join(" by ", Enumerable.Range(0, Shape.Rank).Select(Shape.GetLength))} items";

    Array Shape => Unsafe.As<Array>(Original);

    internal override void Detach() => Original = (TArray)Shape.Clone();

    internal static Span<T> Flatten(TArray array)
    {
        Array any = Unsafe.As<Array>(array);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(any)), any.Length);
    }

    internal override StateValue Describe(ref BitReader reader)
    {
        int next = 0;
        return Describe(ref reader, 0, ref next);
    }

    private protected override string LocatePart(int offset, Codec? failed)
    {
        for (int i = 0; i < Shape.Length; i++)
        {
            if (CodecAt(i).Covers(offset, failed)) return $"[{Indices(i)}]{CodecAt(i).Locate(offset, failed)}";
            offset -= CodecAt(i).Bits;
        }

        return "";
    }

    protected override bool HasSameSize(TArray other)
    {
        for (int dimension = 0; dimension < Shape.Rank; dimension++)
        {
            if (Shape.GetLength(dimension) != Unsafe.As<Array>(other).GetLength(dimension)) return false;
        }

        return true;
    }

    protected override void WriteContents(ref BitWriter writer, TArray value)
    {
        Span<T> items = Flatten(value);
        if (items.IsEmpty) return;
        if (image is { IsKnown: true } && writer.IsPlain) image.Write(ref writer, items);
        else if (elements is [var only]) only.WriteAll(ref writer, items);
        else WriteRows(ref writer, items);
    }

    protected override void ReadContents(ref BitReader reader)
    {
        Span<T> items = Flatten(Original);
        if (items.IsEmpty) return;
        if (reads < ImageAfter) CountRead(items.Length);
        if (image is not null) image.Read(ref reader, items);
        else if (elements is [var only]) only.ReadAll(ref reader, items);
        else ReadRows(ref reader, items);
    }

    static long TotalBits(TArray array, Codec<T>[] elements) =>
        elements.Length == 1 ? (long)elements[0].Bits * Flatten(array).Length : elements.Sum(element => (long)element.Bits);

    [MethodImpl(MethodImplOptions.NoInlining)]
    void WriteRows(ref BitWriter writer, Span<T> items)
    {
        for (int i = 0; i < items.Length; i++) elements[i].Write(ref writer, in items[i]);
    }

    void ReadRows(ref BitReader reader, Span<T> items)
    {
        for (int i = 0; i < items.Length; i++) elements[i].Read(ref reader, ref items[i]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void CountRead(int length)
    {
        reads++;
        if (reads < ImageAfter) return;
        if (elements.Length > 1) image = elements[0].ImageOfRows(elements);
        else if (elements is [var only] && ValueArrayImage<T>.Suits(only, length)) image = new ValueArrayImage<T>(only, length);
    }

    Codec<T> CodecAt(int index) => elements[elements.Length == 1 ? 0 : index];

    StateValue Describe(ref BitReader reader, int dimension, ref int next)
    {
        if (dimension == Shape.Rank) return CodecAt(next++).Describe(ref reader);
        var items = new StateValue[Shape.GetLength(dimension)];
        for (int i = 0; i < items.Length; i++) items[i] = Describe(ref reader, dimension + 1, ref next);
        return new(StateValueKind.Sequence, "", items) { HasPlaces = true };
    }

    string Indices(int flat)
    {
        var indices = new string[Shape.Rank];
        for (int dimension = Shape.Rank - 1; dimension >= 0; dimension--)
        {
            int index = flat % Shape.GetLength(dimension);
            flat /= Shape.GetLength(dimension);
            indices[dimension] = index.ToString(CultureInfo.InvariantCulture);
        }

        return string.Join(", ", indices);
    }
}

/// <summary>Packs the values of a <see cref="PerAgent{T}"/>. A renaming moves each value to its agent's new place.</summary>
sealed class PerAgentCodec<T>(PerAgent<T> original, Codec<T> element, AgentIdentity[] agents)
    : StorageCodec<PerAgent<T>>(original, (long)element.Bits * original.Count)
{
    int[]? sources;

    internal override bool RefersToAgents => true;

    internal override CodecShape Outline() => new(ShapeKind.PerAgent, Bits, CodecShape.Of(element)) { Keys = [.. Original.Agents] };

    internal override bool IsUnbounded => element.IsUnbounded;

    internal override Codec[] Parts => [element];

    internal override StateValue Describe(ref BitReader reader)
    {
        var items = new StateValue[Original.Count];
        var names = new string[items.Length];
        for (int i = 0; i < items.Length; i++) (items[i], names[i]) = (element.Describe(ref reader), Original.Agents[i].ToString());
        return new(StateValueKind.Map, "", items, names) { HasPlaces = true };
    }

    private protected override string LocatePart(int offset, Codec? failed) =>
        offset >= Bits ? "" : $"[{Original.Agents[offset / element.Bits]}]{element.Locate(offset % element.Bits, failed)}";

    protected override bool HasSameSize(PerAgent<T> other) => other.Agents.SequenceEqual(Original.Agents);

    protected override void WriteContents(ref BitWriter writer, PerAgent<T> value)
    {
        if (value.Count == 0) return;
        if (writer.Renaming is { } renaming) WriteRenamed(ref writer, value, renaming);
        else element.WriteAll(ref writer, value.Values);
    }

    protected override void ReadContents(ref BitReader reader)
    {
        if (Original.Count > 0) element.ReadAll(ref reader, Original.Slots);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void WriteRenamed(ref BitWriter writer, PerAgent<T> value, int[] renaming)
    {
        sources ??= new int[value.Count];
        for (int i = 0; i < sources.Length; i++) sources[value.PositionOf(new(agents[renaming[value.Agents[i].Identity!.Index]]))] = i;
        foreach (int source in sources) element.Write(ref writer, in value.Slots[source]);
    }
}
