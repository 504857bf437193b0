namespace CpAgents.Contract;

/// <summary>Numbers immutable values from 0. A value that it has seen mostly gets its old number, and never that of another.</summary>
sealed class KeptValues<T>
{
    const int FewestPlaces = 16;

    T[] values = [];

    // By the hash of a value: the number that one with such a hash got last.
    int[] places = new int[FewestPlaces];

    public int Count { get; private set; }

    public ReadOnlySpan<T> All => new(values, 0, Count);

    public int NumberOf(in T value)
    {
        int epoch = RawValues.Epoch;
        int known = PlaceOf(in value);
        if (known < Count && RawValues.AreSame(in values[known], in value) && RawValues.Epoch == epoch) return known;
        if (Count == values.Length) Grow();
        values[Count] = value;
        PlaceOf(in value) = Count;
        return Count++;
    }

    public void Clear() => Count = 0;

    ref int PlaceOf(in T value) => ref places[RawValues.Hash(in value) & (places.Length - 1)];

    void Grow()
    {
        Array.Resize(ref values, Math.Max(FewestPlaces, 2 * Count));
        places = new int[8 * values.Length];
        for (int number = 0; number < Count; number++) PlaceOf(in values[number]) = number;
    }
}
