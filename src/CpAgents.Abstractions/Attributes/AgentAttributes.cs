namespace CpAgents;

/// <summary>Marks a partial class as an agent. Everything in it that can change is its state.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AgentAttribute : Attribute;

/// <summary>Marks <c>void M(Proposals propose)</c>, which lists what the agent would like to do. It must change nothing.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ProposesAttribute : Attribute;

/// <summary>
/// Marks the effect of one of the agent's own actions on itself. The first parameter is the action; further ones take the
/// resources' outputs by type, or a <see cref="Choice"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ActionAttribute : Attribute;

/// <summary>
/// Marks the effect of another agent's action on this one. The first parameter is the action; an <see cref="Actor"/>, a
/// <see cref="Choice"/>, the outputs of earlier resources by type, and <see langword="out"/> parameters for its own may follow.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ReactsAttribute : Attribute;

/// <summary>Marks the update that a due agent makes after proposing, whatever becomes of its proposals.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class TickStartAttribute : Attribute;

/// <summary>Marks the update that ends every tick. It may refuse, which undoes the tick's actions.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class TickEndAttribute : Attribute;

/// <summary>
/// Marks <c>void M(Choice choose)</c>, which runs once before the first tick. Each way to choose gives an initial state. In a system it
/// runs after those of the agents, may change any of them, and may return a <see cref="Reaction"/> to refuse a combination.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class InitialAttribute : Attribute;

/// <summary>
/// Narrows a number, or the numbers in an array or collection, to the bits it needs. A value outside the bounds is a fault.
/// </summary>
/// <param name="min">The least value: a number, or <c>nameof</c> a member that never changes.</param>
/// <param name="max">The greatest value: a number, or <c>nameof</c> a member that never changes.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class BoundedAttribute(object min, object max) : Attribute
{
    /// <summary>The least value, or the name of the member that holds it.</summary>
    public object Min { get; } = min;

    /// <summary>The greatest value, or the name of the member that holds it.</summary>
    public object Max { get; } = max;

    /// <summary>For a <see cref="Fixed"/>: the distance between its values, as a number or the name of a member.</summary>
    public object? Step { get; set; }
}
