using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>A system taken apart into agents that run alone, and put together again as a product.</summary>
sealed class Decomposition
{
    const string Name = "the product of its agents";

    readonly SystemInstance system;
    readonly EventTable table;
    readonly ActionOrder order;
    readonly ComponentLimits limits;
    readonly LoneAgent[] agents;
    readonly Alphabet alphabet;
    readonly HashSet<(int Local, int Phase)>[] known;

    /// <summary>Learns what the agents propose and output in some of the system's states.</summary>
    public Decomposition(SystemInstance system, EventTable table, IEnumerable<ulong[]> states, ActionOrder order, ComponentLimits limits)
    {
        (this.system, this.table, this.order, this.limits) = (system, table, order, limits);
        var steps = new LocalSteps(system);
        agents = [.. system.Agents.Select(slot => new LoneAgent(steps, slot, table))];
        alphabet = new(table, agents.Length);
        known = [.. agents.Select(_ => new HashSet<(int, int)>())];
        foreach (ulong[] state in states)
        {
            ulong phase = system.Layout.Cycle > 1 ? system.Layout.Phase(new(state)) : 0;
            foreach ((int i, LoneAgent agent) in agents.Index())
                known[i].Add((agent.StateIn(state), (int)(phase % (ulong)agent.Slot.Period)));
        }

        Learn();
    }

    public AgentSpace Space(int agent, Novelty novelty) => new(agents[agent], system.Start, table, alphabet, novelty, order, limits);

    /// <summary>The product of the agents, closed as a whole system, and the spaces of the agents in it.</summary>
    public (StateSpace Product, AgentSpace[] Parts) Multiply(WiringSignature wiring)
    {
        AgentSpace[] parts = [.. Enumerable.Range(0, agents.Length).Select(agent => Space(agent, Novelty.Skip))];
        List<(StateSpace Space, EventSet Interface)> left = [.. parts.Select(part => ((StateSpace)part, part.Interface))];
        StateSpace product = new ComponentBuilder<string>("time", "").On("", "", []).Build(limits).Space;
        while (left.Count > 0)
        {
            // An agent that the product so far constrains most comes next, which keeps the partial products small.
            EventSet have = product.Interface;
            var next = left.MaxBy(
                part => ((double)part.Interface.Intersect(have).Count / Math.Max(1, part.Interface.Count), part.Interface.Count));
            left.Remove(next);
            product = new ProductSpace(product, next.Space, wiring.Signature, limits, Name);
        }

        return (new MappedSpace(product, Name, product.Interface, wiring.Close), parts);
    }

    /// <summary>Learns from the states that a product reached too, and says whether they taught anything new.</summary>
    public bool LearnFrom(AgentSpace[] parts)
    {
        if (parts.Index().All(part => part.Item.Visited.IsSubsetOf(known[part.Index]))) return false;
        foreach ((int i, AgentSpace part) in parts.Index()) known[i].UnionWith(part.Visited);
        long before = alphabet.Size;
        Learn();
        return alphabet.Size > before;
    }

    void Learn()
    {
        foreach ((int i, LoneAgent agent) in agents.Index())
        {
            foreach (BoundAction act in known[i].Where(state => state.Phase == 0).SelectMany(state => agent.Proposals(state.Local)))
                alphabet.Learn(act);
        }

        // An output may depend on one that its giver took earlier in the tick, but only once for each action of the tick.
        int[] givers = [.. agents.Index().Where(agent => alphabet.Incoming(agent.Item.Slot).Any(Gives)).Select(agent => agent.Index)];
        long size = -1;
        for (int round = agents.Count(agent => agent.Slot.Proposes is not null); round > 0 && size != alphabet.Size; round--)
        {
            size = alphabet.Size;
            foreach (int giver in givers)
            {
                AgentSpace space = Space(giver, Novelty.Learn);
                foreach ((int Local, int Phase) state in known[giver]) space.From(state);
            }
        }

        static bool Gives((BoundAction BoundAction, Step Step) incoming) =>
            Array.Exists(incoming.Step.Handler.Outputs, type => EventTable.Takes(incoming.BoundAction, type));
    }
}
