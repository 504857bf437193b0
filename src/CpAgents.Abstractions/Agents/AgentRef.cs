using CpAgents.Contract;

namespace CpAgents;

/// <summary>A handle to an agent, with no access to its state. The default refers to nobody.</summary>
public readonly struct AgentRef : IEquatable<AgentRef>, IAgentHandle
{
    /// <summary>A handle to <paramref name="agent"/>. Agents also convert implicitly.</summary>
    public AgentRef(IAgent? agent) => Identity = agent?.Identity;

    internal AgentRef(AgentIdentity? identity) => Identity = identity;

    /// <summary>Whether this refers to nobody.</summary>
    public bool IsNone => Identity is null;

    internal AgentIdentity? Identity { get; }

    AgentIdentity? IAgentHandle.Identity => Identity;

    /// <summary>Whether both refer to the same agent.</summary>
    public static bool operator ==(AgentRef left, AgentRef right) => left.Equals(right);

    /// <summary>Whether they refer to different agents.</summary>
    public static bool operator !=(AgentRef left, AgentRef right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(AgentRef other) => Identity == other.Identity;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is AgentRef other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity?.GetHashCode() ?? 0;

    /// <summary>The agent's name in its system.</summary>
    public override string ToString() => Identity?.Name ?? "none";
}

/// <summary>A handle to an agent of a known class, which lets the compiler check what is sent to it.</summary>
/// <typeparam name="TAgent">The agent's class.</typeparam>
public readonly struct AgentRef<TAgent> : IEquatable<AgentRef<TAgent>>, IAgentHandle where TAgent : class, IAgent
{
    readonly AgentRef untyped;

    internal AgentRef(AgentRef untyped) => this.untyped = untyped;

    /// <summary>Whether this refers to nobody.</summary>
    public bool IsNone => untyped.IsNone;

    AgentIdentity? IAgentHandle.Identity => untyped.Identity;

    /// <summary>A handle to <paramref name="agent"/>.</summary>
    public static implicit operator AgentRef<TAgent>(TAgent? agent) => new(new AgentRef(agent));

    /// <summary>The same handle without its class.</summary>
    public static implicit operator AgentRef(AgentRef<TAgent> agent) => agent.untyped;

    /// <summary>Whether both refer to the same agent.</summary>
    public static bool operator ==(AgentRef<TAgent> left, AgentRef<TAgent> right) => left.Equals(right);

    /// <summary>Whether they refer to different agents.</summary>
    public static bool operator !=(AgentRef<TAgent> left, AgentRef<TAgent> right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(AgentRef<TAgent> other) => untyped == other.untyped;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is AgentRef<TAgent> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => untyped.GetHashCode();

    /// <summary>The agent's name in its system.</summary>
    public override string ToString() => untyped.ToString();
}

/// <summary>A handle of either kind, for code that meets one in a box.</summary>
interface IAgentHandle
{
    AgentIdentity? Identity { get; }
}
