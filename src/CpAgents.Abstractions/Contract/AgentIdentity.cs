using System.ComponentModel;

namespace CpAgents.Contract;

/// <summary>What an <see cref="AgentRef"/> points at: an agent's place in its system, which it gets when the system starts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AgentIdentity
{
    internal int Index { get; set; } = -1;

    internal string Name { get; set; } = "an agent outside the system";
}
