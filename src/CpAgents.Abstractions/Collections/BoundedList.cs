namespace CpAgents;

/// <summary>A list with a fixed capacity. The order of its items is part of the state.</summary>
/// <typeparam name="T">A plain value.</typeparam>
/// <param name="capacity">How many items fit.</param>
public sealed class BoundedList<T>(int capacity) : BoundedCollection<T>(capacity), IReadOnlyList<T>
{
    /// <summary>The item at a position, from 0.</summary>
    public T this[int index]
    {
        get => Slots[Require(index, Count - 1)];
        set => Replace(Require(index, Count - 1), value);
    }

    /// <summary>Adds an item at the end. A full list throws.</summary>
    public void Add(T item) => Append(item);

    /// <summary>Adds an item at the end, unless the list is full.</summary>
    public bool TryAdd(T item) => TryAppend(item);

    /// <summary>Puts an item at a position, and moves the later ones up. A full list throws.</summary>
    public void Insert(int index, T item)
    {
        Require(index, Count);
        PrepareToOverwrite();
        Append(item);
        Array.Copy(Slots, index, Slots, index + 1, Count - 1 - index);
        Replace(index, item);
    }

    /// <summary>The position of the first equal item, or -1.</summary>
    public new int IndexOf(T item) => base.IndexOf(item);

    /// <summary>Removes the first equal item, and says whether there was one.</summary>
    public bool Remove(T item) => base.RemoveAt(IndexOf(item));

    /// <summary>Removes the item at a position, and moves the later ones down.</summary>
    public new void RemoveAt(int index) => base.RemoveAt(Require(index, Count - 1));

    int Require(int index, int greatest) => index >= 0 && index <= greatest
        ? index
        : throw new ArgumentOutOfRangeException(
            nameof(index), FormattableString.Invariant($"The list has no position {index}: its Count is {Count}. Test Count first."));
}
