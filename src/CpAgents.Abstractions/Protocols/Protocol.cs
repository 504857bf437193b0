using CpAgents.Contract;

namespace CpAgents;

/// <summary>
/// An agent that coordinates others from outside. It sees the actions of the agents that are connected to it, and lets a tick pass
/// only if they form the label of a transition. A <see cref="ProtocolBuilder{TState}"/> makes one.
/// </summary>
/// <typeparam name="TState">What names the states, most often an enum.</typeparam>
public sealed class Protocol<TState> : IAgent where TState : notnull
{
    readonly AgentIdentity identity = new();
    readonly TState[] states;
    readonly ProtocolDriver driver;

    internal Protocol(TState[] states, ProtocolDriver driver)
    {
        this.states = states;
        this.driver = driver;
    }

    /// <summary>The automaton's state.</summary>
    public TState State => states[driver.State];

    AgentIdentity IAgent.Identity => identity;

    /// <summary>A handle to the protocol.</summary>
    public static implicit operator AgentRef(Protocol<TState>? protocol) => new(protocol);

    AgentDriver IAgent.CreateDriver(AgentBuilder builder) => driver.Declare(builder);
}
