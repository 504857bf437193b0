namespace CpAgents;

/// <summary>The agent that performs an action, as a resource or a rule sees it.</summary>
public readonly struct Actor : IEquatable<Actor>
{
    readonly AgentRef agent;

    internal Actor(AgentRef agent, int index)
    {
        this.agent = agent;
        Index = index;
    }

    /// <summary>
    /// In a reaction: the actor's number among those connected to this resource, from 0 in <c>Connect</c> order, or -1 if it is
    /// not connected. In a rule: its position among the system's agents.
    /// </summary>
    public int Index { get; }

    /// <summary>A handle to the actor, which can be kept in state.</summary>
    public static implicit operator AgentRef(Actor actor) => actor.agent;

    /// <summary>Whether both are the same agent.</summary>
    public static bool operator ==(Actor left, Actor right) => left.agent == right.agent;

    /// <summary>Whether they are different agents.</summary>
    public static bool operator !=(Actor left, Actor right) => left.agent != right.agent;

    /// <summary>Whether both are the same agent.</summary>
    public static bool operator ==(Actor left, AgentRef right) => left.agent == right;

    /// <summary>Whether they are different agents.</summary>
    public static bool operator !=(Actor left, AgentRef right) => left.agent != right;

    /// <summary>Whether both are the same agent.</summary>
    public static bool operator ==(AgentRef left, Actor right) => left == right.agent;

    /// <summary>Whether they are different agents.</summary>
    public static bool operator !=(AgentRef left, Actor right) => left != right.agent;

    /// <inheritdoc/>
    public bool Equals(Actor other) => agent == other.agent;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Actor other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => agent.GetHashCode();

    /// <summary>The agent's name in its system.</summary>
    public override string ToString() => agent.ToString();
}
