namespace CpAgents;

/// <summary>One value for each of a fixed group of agents. Under symmetry the values move with their agents.</summary>
/// <typeparam name="T">A plain value.</typeparam>
public sealed class PerAgent<T>
{
    readonly AgentRef[] agents;
    readonly Dictionary<AgentRef, int> positions = [];

    /// <summary>Gives each agent the same first value.</summary>
    public PerAgent(IEnumerable<AgentRef> agents, T initial = default!)
    {
        this.agents = [.. agents];
        Slots = new T[this.agents.Length];
        Array.Fill(Slots, initial);
        foreach (AgentRef agent in this.agents)
        {
            if (agent.IsNone || !positions.TryAdd(agent, positions.Count))
                throw new ArgumentException("A PerAgent needs distinct agents that have already been created.");
        }
    }

    /// <summary>Gives each agent the same first value.</summary>
    public PerAgent(IEnumerable<IAgent> agents, T initial = default!) : this(agents.Select(agent => new AgentRef(agent)), initial) { }

    /// <summary>How many agents there are.</summary>
    public int Count => agents.Length;

    /// <summary>The agents, in the order given.</summary>
    public ReadOnlySpan<AgentRef> Agents => agents;

    /// <summary>The values, in the order of <see cref="Agents"/>.</summary>
    public ReadOnlySpan<T> Values => Slots;

    internal T[] Slots { get; }

    /// <summary>An agent's value.</summary>
    public T this[AgentRef agent]
    {
        get => Slots[PositionOf(agent)];
        set => Slots[PositionOf(agent)] = value;
    }

    /// <summary>Whether the agent is one of the group.</summary>
    public bool Covers(AgentRef agent) => positions.ContainsKey(agent);

    internal int PositionOf(AgentRef agent) =>
        positions.TryGetValue(agent, out int position)
            ? position
            : throw new KeyNotFoundException($"The PerAgent has no value for {agent}. Pass that agent to its constructor.");
}
