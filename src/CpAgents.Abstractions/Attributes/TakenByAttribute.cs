namespace CpAgents;

/// <summary>
/// Marks an action or an output that is meant for one class of agent, so that it cannot go unheard. It is a fault if no agent of that
/// class reacts to such an action, or takes such an output in its own action.
/// </summary>
/// <param name="agent">The class, a base of it, or its generic definition, such as <c>typeof(Network&lt;&gt;)</c>.</param>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class TakenByAttribute(Type agent) : Attribute
{
    /// <summary>The class of agent that must take it.</summary>
    public Type Agent { get; } = agent;
}
