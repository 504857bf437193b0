using System.Collections;
using System.Runtime.CompilerServices;

namespace CpAgents.Components;

/// <summary>
/// An immutable set of events, listed in the order of their text: an observable, or an interface. Write it as <c>["a", "b"]</c>.
/// </summary>
[CollectionBuilder(typeof(EventSet), nameof(Create))]
public sealed class EventSet : IReadOnlyCollection<Event>, IEquatable<EventSet>
{
    static readonly Comparer<Event> ByText = Comparer<Event>.Create((a, b) => string.CompareOrdinal(a.Text, b.Text));

    readonly Event[] events;
    readonly int hash;

    EventSet(Event[] sorted)
    {
        events = sorted;
        foreach (Event member in sorted) hash = HashCode.Combine(hash, member);
    }

    /// <summary>The set of no events.</summary>
    public static EventSet Empty { get; } = new([]);

    /// <summary>How many events there are.</summary>
    public int Count => events.Length;

    /// <summary>Whether there is no event.</summary>
    public bool IsEmpty => events.Length == 0;

    /// <summary>The set of these events.</summary>
    public static EventSet Create(params ReadOnlySpan<Event> events)
    {
        foreach (Event member in events) ArgumentNullException.ThrowIfNull(member, nameof(events));
        Event[] sorted = events.ToArray();
        Array.Sort(sorted, ByText);
        int count = 0;
        foreach (Event member in sorted)
        {
            if (count == 0 || !member.Equals(sorted[count - 1])) sorted[count++] = member;
        }

        return count == 0 ? Empty : new(count == sorted.Length ? sorted : sorted[..count]);
    }

    /// <summary>Whether the event is in the set.</summary>
    public bool Contains(Event member) => Array.BinarySearch(events, member, ByText) >= 0;

    /// <summary>The events of either set.</summary>
    public EventSet Union(EventSet other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.IsEmpty ? this : IsEmpty ? other : Create([.. events, .. other.events]);
    }

    /// <summary>The events of both sets.</summary>
    public EventSet Intersect(EventSet other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Keep(other.Contains);
    }

    /// <inheritdoc/>
    public bool Equals(EventSet? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && events.AsSpan().SequenceEqual(other.events));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as EventSet);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <inheritdoc/>
    public IEnumerator<Event> GetEnumerator() => ((IEnumerable<Event>)events).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The form <c>{a, b}</c>.</summary>
    public override string ToString() => $"{{{string.Join<Event>(", ", events)}}}";

    internal EventSet Keep(Predicate<Event> keeps) => Array.FindAll(events, keeps) is var kept && kept.Length == Count ? this : new(kept);
}
