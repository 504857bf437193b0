namespace CpAgents.Components;

/// <summary>Gives each distinct key the next number.</summary>
sealed class Numbering<T>(IEqualityComparer<T>? comparer = null) where T : notnull
{
    readonly Dictionary<T, int> numbers = new(comparer);
    readonly List<T> keys = [];

    public int Count => keys.Count;

    public T this[int number] => keys[number];

    public int Of(T key)
    {
        if (numbers.TryGetValue(key, out int number)) return number;
        numbers.Add(key, keys.Count);
        keys.Add(key);
        return keys.Count - 1;
    }
}

/// <summary>Compares arrays by their elements.</summary>
sealed class ElementComparer<T> : IEqualityComparer<T[]> where T : IEquatable<T>
{
    public static ElementComparer<T> Instance { get; } = new();

    public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(T[] obj)
    {
        HashCode hash = default;
        foreach (T element in obj) hash.Add(element);
        return hash.ToHashCode();
    }
}
