namespace CpAgents;

/// <summary>Narrows the keys of a <see cref="BoundedMap{TKey, TValue}"/>, as <see cref="BoundedAttribute"/> does its values.</summary>
/// <param name="min">The least value: a number, or <c>nameof</c> a member that never changes.</param>
/// <param name="max">The greatest value: a number, or <c>nameof</c> a member that never changes.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class BoundedKeysAttribute(object min, object max) : Attribute
{
    /// <summary>The least value, or the name of the member that holds it.</summary>
    public object Min { get; } = min;

    /// <summary>The greatest value, or the name of the member that holds it.</summary>
    public object Max { get; } = max;

    /// <summary>For a <see cref="Fixed"/>: the distance between its values, as a number or the name of a member.</summary>
    public object? Step { get; set; }
}
