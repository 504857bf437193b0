using System.Globalization;

namespace CpAgents;

/// <summary>What a <see cref="StateValue"/> is.</summary>
public enum StateValueKind
{
    /// <summary>A null, or a handle to nobody.</summary>
    None,

    /// <summary>True or false.</summary>
    Truth,

    /// <summary>A whole number.</summary>
    WholeNumber,

    /// <summary>A floating-point or <see cref="Fixed"/> number.</summary>
    RealNumber,

    /// <summary>An enum member, a character or a string.</summary>
    Symbol,

    /// <summary>A handle to an agent.</summary>
    Agent,

    /// <summary>A struct, a tuple or a case of a union, with a name for each item.</summary>
    Record,

    /// <summary>An array, a list or a queue.</summary>
    Sequence,

    /// <summary>A set.</summary>
    Set,

    /// <summary>A bag, with an item for each copy.</summary>
    Bag,

    /// <summary>A <see cref="PerAgent{T}"/> or a <see cref="BoundedMap{TKey, TValue}"/>, with its key as each item's name.</summary>
    Map,
}

/// <summary>The value of a field or an action as a trace shows it: a tree that reads the same in every culture.</summary>
public sealed class StateValue
{
    internal static readonly StateValue None = new(StateValueKind.None, "none");

    internal StateValue(StateValueKind kind, string text, StateValue[]? items = null, string[]? names = null)
    {
        Kind = kind;
        Text = text;
        Items = items ?? [];
        Names = names ?? [];
    }

    /// <summary>What this is.</summary>
    public StateValueKind Kind { get; }

    /// <summary>The text of a single value, or the type's name for a struct. Empty for tuples and collections.</summary>
    public string Text { get; }

    /// <summary>The members or elements.</summary>
    public IReadOnlyList<StateValue> Items { get; }

    /// <summary>The name of each item of a record or a map.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number, if this is one.</summary>
    public double? Number =>
        Kind is StateValueKind.WholeNumber or StateValueKind.RealNumber ? double.Parse(Text, CultureInfo.InvariantCulture) : null;

    /// <summary>Whether each item has a place of its own, as in an array, so that a trace can name it.</summary>
    internal bool HasPlaces { get; init; }

    /// <summary>Whether this record is one case of a union, so that its name is part of its value.</summary>
    internal bool IsCase { get; init; }

    /// <summary>Whether this record is an <see cref="IMessageAction"/> that starts with its sender, receiver and message.</summary>
    internal bool IsMessage { get; init; }

    /// <summary>The name of a record, without the namespace and classes that a case has in its text if it has a namesake.</summary>
    internal string CaseName => IsCase ? Text[(Text.LastIndexOf('.') + 1)..] : Text;

    /// <summary>Whether this is a sequence that can change anywhere, and not just at its ends.</summary>
    internal bool IsList { get; init; }

    /// <summary>The key of each item, for a map whose keys come and go.</summary>
    internal StateValue[]? Keys { get; init; }

    /// <summary>Whether this is a string or a character, which may need quotes.</summary>
    internal bool IsText { get; init; }

    /// <summary>What traces of release 0.1 hold for a protocol's state or action, where it does not follow from the rest.</summary>
    internal string? BareText { get; init; }

    /// <summary>The value itself, for an enum, a character or a floating-point number, whose other spellings depend on its type.</summary>
    internal object? Scalar { get; init; }

    /// <summary>A short form such as <c>3</c>, <c>(0, 5)</c> or <c>[North, East]</c>. No other value of the type has it.</summary>
    public override string ToString() => StateValueText.Write(this, ValueStyle.Short);

    /// <summary>The form in which a trace shows the state, such as <c>(X: 0, Y: 5)</c>.</summary>
    internal string ToFieldsString() => StateValueText.Write(this, ValueStyle.Fields);

    /// <summary>A form with the names of types and fields, such as <c>Cell(X: 0, Y: 5)</c>.</summary>
    internal string ToNamedString() => StateValueText.Write(this, ValueStyle.Named);

    /// <summary>The short form as traces of release 0.1 hold it, in which different values may read alike.</summary>
    internal string ToBareString() => StateValueText.Write(this, ValueStyle.Bare);

    /// <summary>The form for an action, such as <c>Read</c> or <c>Move(North)</c>.</summary>
    internal string ToActionString(ValueStyle style = ValueStyle.Short) => StateValueText.WriteAction(this, style);

    /// <summary>Whether another value of the same type is this one.</summary>
    internal bool IsSameAs(StateValue other)
    {
        if (Kind != other.Kind || Text != other.Text || Items.Count != other.Items.Count) return false;
        if (Keys is not null && !Names.SequenceEqual(other.Names)) return false;
        for (int i = 0; i < Items.Count; i++)
        {
            if (!Items[i].IsSameAs(other.Items[i])) return false;
        }

        return true;
    }
}
