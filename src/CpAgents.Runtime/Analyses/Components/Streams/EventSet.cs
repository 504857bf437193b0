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
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            end = start + 1;
            while (end < sorted.Length && sorted[end].Text == sorted[start].Text) end++;
            if (end == start + 1) sorted[count++] = sorted[start];
            else foreach (Event member in WithoutRepeats(sorted.AsSpan(start..end))) sorted[count++] = member;
        }

        return count == 0 ? Empty : new(count == sorted.Length ? sorted : sorted[..count]);
    }

    /// <summary>Whether the event is in the set.</summary>
    public bool Contains(Event member) => Find(member) is not null;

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
    public bool Equals(EventSet? other)
    {
        if (ReferenceEquals(this, other)) return true;
        if (other is null || hash != other.hash || Count != other.Count) return false;

        // Events of one text are in no fixed order.
        return events.AsSpan().SequenceEqual(other.events)
            || (Array.TrueForAll(events, other.Contains) && Array.TrueForAll(other.events, Contains));
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as EventSet);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <inheritdoc/>
    public IEnumerator<Event> GetEnumerator() => ((IEnumerable<Event>)events).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The form <c>{a, b}</c>.</summary>
    public override string ToString() => $"{{{string.Join<Event>(", ", events)}}}";

    internal EventSet Keep(Predicate<Event> keeps)
    {
        Event[] kept = Array.FindAll(events, keeps);
        return kept.Length == Count ? this : new(kept);
    }

    /// <summary>The member that equals an event, or null.</summary>
    internal Event? Find(Event wanted) => FindByText(wanted, isEqual: true);

    /// <summary>A member that has an event's text and another value, or null.</summary>
    internal Event? FindLookalike(Event wanted) => FindByText(wanted, isEqual: false);

    /// <summary>The distinct ones among events of one text. An event with a value stands for one that is only its name.</summary>
    static List<Event> WithoutRepeats(ReadOnlySpan<Event> namesakes)
    {
        List<Event> distinct = [];
        bool hasBareName = false;
        foreach (Event member in namesakes)
        {
            if (member.Contents is null) hasBareName = true;
            else if (!distinct.Contains(member)) distinct.Add(member);
        }

        if (distinct.Count == 0) distinct.Add(namesakes[0]);
        if (distinct.Count == 1 || !hasBareName) return distinct;
        throw new InvalidOperationException($"The event named \"{namesakes[0]}\" could be any of several values that print so. "
            + "Make it with Event.Of, or give the type a ToString that tells its values apart.");
    }

    Event? FindByText(Event wanted, bool isEqual)
    {
        int index = Array.BinarySearch(events, wanted, ByText);
        if (index < 0) return null;
        while (index > 0 && events[index - 1].Text == wanted.Text) index--;
        for (; index < events.Length && events[index].Text == wanted.Text; index++)
        {
            if (events[index].Equals(wanted) == isEqual) return events[index];
        }

        return null;
    }
}
