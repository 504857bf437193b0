using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Makes codecs for the agents of one system. Bounds and lengths are those that the constructors set.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Performance", "CA1822", Justification = "Compiled libraries call these; any may come to need the system.")]
public sealed partial class CodecFactory
{
    readonly AgentIdentity[] agents;
    readonly AgentRefCodec handles;
    TextCodec? texts;
    string? problem;

    internal CodecFactory(AgentIdentity[] agents)
    {
        this.agents = agents;
        handles = new(agents);
    }

    /// <summary>Whether the model's code may tell a negative zero from zero, so that they must be different states.</summary>
    internal bool KeepsSigns { get; set; }

    /// <summary>Whether the model's code is known to change a collection only through its methods, which note their edits.</summary>
    internal bool TrustsEdits { get; set; }

    /// <summary>What the systems have declared of the type arguments of their generic agents.</summary>
    internal TypeArguments TypeArguments { get; init; } = new();

    /// <summary>The records that unpacking can make, whose methods may run although no code of the model makes one.</summary>
    internal HashSet<Type> Cases { get; } = [];

    /// <summary>For a <see langword="bool"/>.</summary>
    public WholeCodec<bool> Truth() => new(0, 1);

    /// <summary>For an integer, character or enum at its full width.</summary>
    public WholeCodec<T> Whole<T>() where T : unmanaged => new(0, WholeCodec<T>.TypeMask);

    /// <summary>For an integer, character or enum from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public WholeCodec<T> Whole<T>(decimal min, decimal max) where T : unmanaged
    {
        (decimal least, decimal greatest) = WholeNumbers.RangeOf(typeof(T), Unsafe.SizeOf<T>());
        if (!Check(min <= max, min, max, "are inverted")) return Whole<T>();
        if (!Check(min >= least && max <= greatest && decimal.IsInteger(min) && decimal.IsInteger(max), min, max, "do not fit its type"))
            return Whole<T>();
        return new(min < 0 ? (ulong)(long)min : (ulong)min, (ulong)(max - min));
    }

    /// <summary>For any floating-point number.</summary>
    public Codec<T> Real<T>() where T : unmanaged, IFloatingPointIeee754<T> => new RealCodec<T>(this, 0, 0, bounded: false);

    /// <summary>For a floating-point number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public Codec<T> Real<T>(double min, double max) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check(min <= max, min, max, "are inverted");
        return new RealCodec<T>(this, min, max, bounded: true);
    }

    /// <summary>For any <see cref="CpAgents.Fixed"/>.</summary>
    public Codec<Fixed> Fixed() => new FixedCodec(long.MinValue, ulong.MaxValue, 1);

    /// <summary>For a <see cref="CpAgents.Fixed"/> that is <paramref name="min"/> plus a multiple of <paramref name="step"/>.</summary>
    public Codec<Fixed> Fixed(decimal min, decimal max, decimal step = 0.000001m)
    {
        bool fits = CpAgents.Fixed.TryFrom(min, out Fixed least) & CpAgents.Fixed.TryFrom(max, out Fixed greatest)
            & CpAgents.Fixed.TryFrom(step, out Fixed stride);
        if (!Check(min <= max, min, max, "are inverted") || !Check(fits && step > 0, min, max, "or its step do not fit a Fixed"))
            return Fixed();
        return new FixedCodec(least.Millionths, (ulong)(greatest.Millionths - least.Millionths) / (ulong)stride.Millionths,
            (ulong)stride.Millionths);
    }

    /// <summary>For a nullable value.</summary>
    public Codec<T?> Nullable<T>(Codec<T> value) where T : struct => new NullableCodec<T>(value);

    /// <summary>For an immutable record that is null or one of the <paramref name="cases"/>.</summary>
    public Codec<T> Union<T>(params StructCodec<T>[] cases) where T : class
    {
        foreach (StructCodec<T> one in cases) Cases.Add(one.Struct!);
        return new UnionCodec<T>(cases, new(cases));
    }

    /// <summary>For an <see cref="AgentRef"/>.</summary>
    public Codec<AgentRef> Handle() => handles;

    /// <summary>For an <see cref="AgentRef{TAgent}"/>.</summary>
    public Codec<AgentRef<TAgent>> Handle<TAgent>() where TAgent : class, IAgent => new AgentRefCodec<TAgent>(handles);

    /// <summary>For a string in an action. State cannot hold one.</summary>
    public Codec<string?> Text() => texts ??= new();

    /// <summary>For an array of any rank, of plain values.</summary>
    public Codec<TArray> Array<TArray, T>(TArray? array, Codec<T> element) where TArray : class =>
        array is null ? Missing<TArray>() : Table(array) ?? new ArrayCodec<TArray, T>(array, [element]);

    /// <summary>For an inline array of plain values.</summary>
    public Codec<TArray> InlineArray<TArray, T>(int length, Codec<T> element) where TArray : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((long)length * Unsafe.SizeOf<T>(), Unsafe.SizeOf<TArray>());
        return new InlineArrayCodec<TArray, T>(length, element);
    }

    /// <summary>For an array of any rank, of arrays or collections.</summary>
    public Codec<TArray> NestedArray<TArray, T>(TArray? array, Func<T, Codec<T>> element) where TArray : class =>
        array is null
            ? Missing<TArray>()
            : Table(array) ?? new ArrayCodec<TArray, T>(array, [.. ArrayCodec<TArray, T>.Flatten(array).ToArray().Select(element)]);

    /// <summary>For a <see cref="BoundedQueue{T}"/>.</summary>
    public Codec<BoundedQueue<T>> Queue<T>(BoundedQueue<T>? queue, Codec<T> element) =>
        queue is null
            ? Missing<BoundedQueue<T>>()
            : Table(queue) ?? new ListCodec<BoundedQueue<T>, T>(this, queue, element, StateValueKind.Sequence);

    /// <summary>For a <see cref="BoundedSet{T}"/>: a sorted list or a bit for each value, whichever is smaller.</summary>
    public Codec<BoundedSet<T>> Set<T>(BoundedSet<T>? set, Codec<T> element)
    {
        if (set is null) return Missing<BoundedSet<T>>();
        if (Table(set) is { } table) return table;
        return element.Bits <= 16 && 1 << element.Bits <= ListCodec<BoundedSet<T>, T>.BitsNeeded(set.Capacity, element)
            ? new BitSetCodec<T>(this, set, element, 1 << element.Bits)
            : new ListCodec<BoundedSet<T>, T>(this, set, element, StateValueKind.Set);
    }

    /// <summary>For a <see cref="BoundedBag{T}"/>.</summary>
    public Codec<BoundedBag<T>> Bag<T>(BoundedBag<T>? bag, Codec<T> element) =>
        bag is null ? Missing<BoundedBag<T>>() : Table(bag) ?? new ListCodec<BoundedBag<T>, T>(this, bag, element, StateValueKind.Bag);

    /// <summary>For a <see cref="BoundedList{T}"/>.</summary>
    public Codec<BoundedList<T>> List<T>(BoundedList<T>? list, Codec<T> element) =>
        list is null
            ? Missing<BoundedList<T>>()
            : Table(list) ?? new ListCodec<BoundedList<T>, T>(this, list, element, StateValueKind.Sequence);

    /// <summary>For a <see cref="BoundedMap{TKey, TValue}"/>: a sorted list of its entries.</summary>
    public Codec<BoundedMap<TKey, TValue>> Map<TKey, TValue>(BoundedMap<TKey, TValue>? map, Codec<TKey> key, Codec<TValue> value)
    {
        if (map is null) return Missing<BoundedMap<TKey, TValue>>();
        if (Table(map) is { } table) return table;
        var entry = new MapEntryCodec<TKey, TValue>(key, value);
        return new ListCodec<BoundedMap<TKey, TValue>, KeyValuePair<TKey, TValue>>(this, map, entry, StateValueKind.Map);
    }

    /// <summary>For a <see cref="PerAgent{T}"/>.</summary>
    public Codec<PerAgent<T>> PerAgent<T>(PerAgent<T>? values, Codec<T> element) =>
        values is null ? Missing<PerAgent<T>>() : Table(values) ?? new PerAgentCodec<T>(values, element, agents);

    /// <summary>What is wrong with the codecs made since the last call, as the rest of a sentence about their field.</summary>
    internal string? TakeProblem()
    {
        string? found = problem;
        problem = null;
        return found;
    }

    bool Check<TBound>(bool holds, TBound min, TBound max, string otherwise)
    {
        if (!holds) problem ??= FormattableString.Invariant(
            $"has the bounds {min} to {max}, which {otherwise}. Correct its [Bounded] or the values that it names");
        return holds;
    }

    Codec<TStorage> Missing<TStorage>() where TStorage : class
    {
        problem ??= "is null when the system starts. Create it in the constructor, empty if need be";
        return new ArrayCodec<TStorage, bool>(null!, []);
    }
}
