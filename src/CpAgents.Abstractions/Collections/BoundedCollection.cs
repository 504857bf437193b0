using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace CpAgents;

/// <summary>A collection with a fixed capacity, which can be part of an agent's state.</summary>
/// <typeparam name="T">A plain value.</typeparam>
public abstract class BoundedCollection<T> : IReadOnlyCollection<T>
{
    /// <summary>What has changed since a state was last unpacked into this. Whatever moves or replaces an item notes it here.</summary>
    internal CollectionEdits Edits;

    // Whether a loop may be going through the slots.
    bool isListed;

    private protected BoundedCollection(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        Slots = new T[capacity];
    }

    /// <summary>How many items fit.</summary>
    public int Capacity => Slots.Length;

    /// <summary>How many items there are.</summary>
    public int Count { get; internal set; }

    /// <summary>Whether there is no item.</summary>
    public bool IsEmpty => Count == 0;

    /// <summary>Whether no further item fits.</summary>
    public bool IsFull => Count == Slots.Length;

    private protected T[] Slots { get; private set; }

    /// <summary>The items, valid until the next change.</summary>
    public ReadOnlySpan<T> AsSpan() => Slots.AsSpan(0, Count);

    /// <summary>Whether an equal item is there.</summary>
    public bool Contains(T item) => IndexOf(item) >= 0;

    /// <summary>Removes every item.</summary>
    public void Clear()
    {
        PrepareToOverwrite();
        Edits.NoteChangeFrom(0);
        Count = 0;
    }

    /// <summary>Lists the items as they are now, without allocating. The collection may change meanwhile.</summary>
    public ReadOnlySpan<T>.Enumerator GetEnumerator()
    {
        NoteListing();
        return AsSpan().GetEnumerator();
    }

    IEnumerator<T> IEnumerable<T>.GetEnumerator()
    {
        NoteListing();
        return new ArraySegment<T>(Slots, 0, Count).GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => ((IEnumerable<T>)this).GetEnumerator();

    /// <summary>Gives the slots to a codec, which fills them and sets <see cref="Count"/>.</summary>
    internal T[] Refill() => Slots;

    /// <summary>Notes that no loop is under way, as a codec knows. The next change then need not copy the slots.</summary>
    internal void EndListing() => isListed = false;

    /// <summary>Leaves the present slots to any loop over them, which would otherwise skip an item or see one twice.</summary>
    private protected void PrepareToOverwrite()
    {
        if (!isListed) return;
        Slots = [.. Slots];
        isListed = false;
    }

    private protected int IndexOf(T item) => Array.IndexOf(Slots, item, 0, Count);

    private protected bool TryAppend(T item)
    {
        if (IsFull) return false;
        Slots[Count++] = item;
        return true;
    }

    private protected void Append(T item)
    {
        if (!TryAppend(item))
            throw new InvalidOperationException($"The collection is full at {Capacity} items. Test IsFull first, or raise its capacity.");
    }

    private protected bool RemoveAt(int index)
    {
        if (index < 0) return false;
        PrepareToOverwrite();
        Edits.NoteRemoval(index);
        Count--;
        Slots.AsSpan(index + 1, Count - index).CopyTo(Slots.AsSpan(index));
        return true;
    }

    private protected void Replace(int index, T item)
    {
        PrepareToOverwrite();
        Edits.NoteChangeFrom(index);
        Slots[index] = item;
    }

    // Threads may share a collection that never changes, and writing to it each time would slow them all.
    void NoteListing()
    {
        if (!isListed) isListed = true;
    }
}

/// <summary>A first-in, first-out queue with a fixed capacity.</summary>
/// <typeparam name="T">A plain value.</typeparam>
/// <param name="capacity">How many items fit.</param>
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue.")]
public sealed class BoundedQueue<T>(int capacity) : BoundedCollection<T>(capacity)
{
    /// <summary>The item at a position, from 0 for the oldest.</summary>
    public T this[int index] => AsSpan()[index];

    /// <summary>Adds an item at the back. A full queue throws.</summary>
    public void Enqueue(T item) => Append(item);

    /// <summary>Adds an item at the back, unless the queue is full.</summary>
    public bool TryEnqueue(T item) => TryAppend(item);

    /// <summary>The oldest item. An empty queue throws.</summary>
    public T Peek() => IsEmpty ? throw new InvalidOperationException("The queue is empty. Test IsEmpty first.") : Slots[0];

    /// <summary>Gives the oldest item, unless the queue is empty.</summary>
    public bool TryPeek([MaybeNullWhen(false)] out T item)
    {
        item = IsEmpty ? default : Slots[0];
        return !IsEmpty;
    }

    /// <summary>Removes the oldest item. An empty queue throws.</summary>
    public T Dequeue()
    {
        T item = Peek();
        RemoveAt(0);
        return item;
    }

    /// <summary>Removes the oldest item, unless the queue is empty.</summary>
    public bool TryDequeue([MaybeNullWhen(false)] out T item) => TryPeek(out item) && RemoveAt(0);
}

/// <summary>A set with a fixed capacity. The order in which items were added is no part of the state.</summary>
/// <typeparam name="T">A plain value.</typeparam>
/// <param name="capacity">How many items fit.</param>
public sealed class BoundedSet<T>(int capacity) : BoundedCollection<T>(capacity)
{
    /// <summary>Adds an item, and says whether it is new. A new item in a full set throws.</summary>
    public bool Add(T item)
    {
        if (Contains(item)) return false;
        Append(item);
        return true;
    }

    /// <summary>Removes an item, and says whether it was there.</summary>
    public bool Remove(T item) => RemoveAt(IndexOf(item));
}

/// <summary>A multiset with a fixed capacity. The order in which items were added is no part of the state.</summary>
/// <typeparam name="T">A plain value.</typeparam>
/// <param name="capacity">How many items fit, counting each copy.</param>
public sealed class BoundedBag<T>(int capacity) : BoundedCollection<T>(capacity)
{
    /// <summary>Adds a copy of an item. A full bag throws.</summary>
    public void Add(T item) => Append(item);

    /// <summary>Adds a copy of an item, unless the bag is full.</summary>
    public bool TryAdd(T item) => TryAppend(item);

    /// <summary>Removes one copy of an item, and says whether there was one.</summary>
    public bool Remove(T item) => RemoveAt(IndexOf(item));

    /// <summary>How many copies of an item there are.</summary>
    public int CountOf(T item) => AsSpan().Count(item, EqualityComparer<T>.Default);
}
