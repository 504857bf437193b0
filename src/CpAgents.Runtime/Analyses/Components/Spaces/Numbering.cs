namespace CpAgents.Engine.Analyses;

/// <summary>Gives each distinct key the next number. It serves keys that are objects, and searches nothing.</summary>
sealed class Numbering<T>(IEqualityComparer<T>? comparer = null) where T : notnull
{
    readonly Dictionary<T, int> numbers = new(comparer);
    readonly List<T> keys = [];

    public int Count => keys.Count;

    public IReadOnlyList<T> Keys => keys;

    public T this[int number] => keys[number];

    public int Of(T key)
    {
        if (numbers.TryGetValue(key, out int number)) return number;
        numbers.Add(key, keys.Count);
        keys.Add(key);
        return keys.Count - 1;
    }
}
