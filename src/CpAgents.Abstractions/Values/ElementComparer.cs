namespace CpAgents;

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
