using System.Diagnostics.CodeAnalysis;

namespace CpAgents.Engine.Foundation;

/// <summary>A dictionary keyed by runs of words of any length, which allocates only when it adds.</summary>
sealed class WordMap<TValue>
{
    readonly Dictionary<ulong[], TValue> entries = new(WordComparer.Instance);
    readonly Dictionary<ulong[], TValue>.AlternateLookup<ReadOnlySpan<ulong>> lookup;

    public WordMap() => lookup = entries.GetAlternateLookup<ReadOnlySpan<ulong>>();

    public int Count => entries.Count;

    public bool TryGet(ReadOnlySpan<ulong> key, [MaybeNullWhen(false)] out TValue value) => lookup.TryGetValue(key, out value);

    public TValue Add(ReadOnlySpan<ulong> key, TValue value) => entries[key.ToArray()] = value;

    public void Clear() => entries.Clear();
}

/// <summary>Compares packed states by their words.</summary>
sealed class WordComparer : IEqualityComparer<ulong[]>, IAlternateEqualityComparer<ReadOnlySpan<ulong>, ulong[]>
{
    public static readonly WordComparer Instance = new();

    public bool Equals(ulong[]? x, ulong[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(ulong[] obj) => GetHashCode(obj.AsSpan());

    public bool Equals(ReadOnlySpan<ulong> alternate, ulong[] other) => alternate.SequenceEqual(other);

    public int GetHashCode(ReadOnlySpan<ulong> alternate) =>
        alternate.IsEmpty ? 0 : (int)(new StateRef(alternate).Hash<ManyWords>(alternate.Length) >> 32);

    public ulong[] Create(ReadOnlySpan<ulong> alternate) => alternate.ToArray();
}
