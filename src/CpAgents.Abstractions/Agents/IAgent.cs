using System.ComponentModel;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>An agent. The generator implements this on every <see cref="AgentAttribute"/> class.</summary>
public interface IAgent
{
    /// <summary>Implemented by generated code: the same object on every call.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    AgentIdentity Identity { get; }

    /// <summary>Implemented by generated code: declares the agent's state and handlers to <paramref name="builder"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    AgentDriver CreateDriver(AgentBuilder builder);
}
