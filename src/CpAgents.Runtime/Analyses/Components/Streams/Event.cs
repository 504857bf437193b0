namespace CpAgents.Components;

/// <summary>
/// Something that can be observed. Events are equal when their <see cref="Text"/> is. Two that stand for values, as those of
/// <see cref="Of"/> and of a system do, must also have values with the same contents.
/// </summary>
public sealed class Event : IEquatable<Event>
{
    readonly int hash;

    /// <summary>An event with a name, and perhaps a value by which a signature can relate it to others.</summary>
    public Event(string text, object? value = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(text);
        Text = text;
        Value = value;
        hash = StringComparer.Ordinal.GetHashCode(text);
    }

    /// <summary>The event's name, such as <c>robots[0]: Move(East)</c>.</summary>
    public string Text { get; }

    /// <summary>The action or output that the event stands for, or null.</summary>
    public object? Value { get; }

    /// <summary>Where the event comes from.</summary>
    public EventKind Kind { get; internal init; }

    /// <summary>The name of the agent that performs the action, gives the output or sees the order; otherwise null.</summary>
    public string? Agent { get; internal init; }

    /// <summary>What tells it from other events with the same text, or null if it is only a name.</summary>
    internal ValueSnapshot? Contents { get; init; }

    /// <summary>An event with this name.</summary>
    public static implicit operator Event(string text) => new(text);

    /// <summary>The event of a value, named like an action: <c>Discharge(5)</c>.</summary>
    public static Event Of<T>(T value) where T : struct =>
        new(PrintedValue.Describe(value).ToActionString(), value) { Contents = ValueSnapshot.Of(value) };

    /// <inheritdoc/>
    public bool Equals(Event? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && Text == other.Text && HasContentsOf(other));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Event);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>The <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    bool HasContentsOf(Event other)
    {
        if (Contents is null || other.Contents is null) return true;

        // Two systems may each declare their own type for the same action. A verdict that relies on that says so.
        bool areOfSystems = Kind != EventKind.Named && other.Kind != EventKind.Named;
        return areOfSystems ? Contents.EqualsByTypeNames(other.Contents) : Contents.Equals(other.Contents);
    }
}

/// <summary>Where an <see cref="Event"/> comes from.</summary>
public enum EventKind
{
    /// <summary>It was named by hand.</summary>
    Named,

    /// <summary>An agent performs an action.</summary>
    Action,

    /// <summary>A resource gives an output that the actor takes.</summary>
    Output,

    /// <summary>
    /// Within a tick, an agent meets one action before another, or takes one branch at tick start. A system shows neither.
    /// </summary>
    Internal,
}
