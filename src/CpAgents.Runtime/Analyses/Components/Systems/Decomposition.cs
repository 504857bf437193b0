using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>A system taken apart into agents that run alone, and put together again as a product.</summary>
sealed class Decomposition
{
    const string Name = "the product of its agents";

    readonly EventTable table;
    readonly ActionOrder order;
    readonly ComponentLimits limits;
    readonly IsolatedAgent[] agents;
    readonly Alphabet alphabet;
    readonly HashSet<(int Local, int Phase)>[] known;

    /// <summary>Learns what the agents propose and output in the system's states.</summary>
    public Decomposition(SystemInstance system, EventTable table, SystemSpace space, ActionOrder order, ComponentLimits limits)
    {
        this.table = table;
        this.order = order;
        this.limits = limits;
        var steps = new LocalSteps(system);
        ulong[][]? starts = steps.SystemStart is null ? null : [.. space.InitialStates];
        agents = [.. system.Agents.Select(slot => new IsolatedAgent(steps, slot, table) { SharedStarts = starts })];
        alphabet = new(table, agents.Length);
        known = [.. agents.Select(_ => new HashSet<(int, int)>())];
        foreach (ulong[] state in space.States)
        {
            ulong phase = steps.PhaseOf(new(state));
            foreach ((int i, IsolatedAgent agent) in agents.Index())
                known[i].Add((agent.StateIn(state), (int)(phase % (ulong)agent.Slot.Period)));
        }

        Learn();
    }

    public AgentSpace Space(int agent, UnknownEvents unknown) => new(agents[agent], table, alphabet, unknown, order, limits);

    /// <summary>The product of the agents, closed as a whole system, and the spaces of the agents in it.</summary>
    public (StateSpace Product, AgentSpace[] Parts) Multiply(WiringSignature wiring)
    {
        AgentSpace[] parts = [.. Enumerable.Range(0, agents.Length).Select(agent => Space(agent, UnknownEvents.Skip))];
        List<(AgentSpace Space, EventSet Interface)> remaining = [.. parts.Select(part => (part, part.Interface))];
        StateSpace product = new ComponentBuilder<string>("time", "").On("", "", []).Build(limits).Space;
        while (remaining.Count > 0)
        {
            // An agent that the product so far constrains most comes next, which keeps the partial products small.
            EventSet sofar = product.Interface;
            var next = remaining.MaxBy(part => (ShareOf(part.Interface, sofar), part.Interface.Count));
            remaining.Remove(next);

            // The first factor is only time, which has one initial state whatever the system chooses.
            bool startsTogether = agents[0].SharedStarts is not null && remaining.Count < parts.Length - 1;
            product = new ProductSpace(product, next.Space, wiring.Signature, limits, Name, startsTogether);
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

    /// <summary>Which fraction of some events is among others.</summary>
    static double ShareOf(EventSet events, EventSet others) => (double)events.Intersect(others).Count / Math.Max(1, events.Count);

    bool GivesOutputs(int agent) =>
        alphabet.Incoming(agents[agent].Slot).Any(incoming => EventTable.Provides(incoming.Reaction, incoming.Action));

    void Learn()
    {
        foreach ((int i, IsolatedAgent agent) in agents.Index())
        {
            foreach (BoundAction action in known[i].Where(state => state.Phase == 0).SelectMany(state => agent.Proposals(state.Local)))
                alphabet.Learn(action);
        }

        // An output may depend on one that its giver took earlier in the tick, but only once for each link of each action of the tick.
        int[] givers = [.. Enumerable.Range(0, agents.Length).Where(GivesOutputs)];
        long size = -1;
        int links = 1 + givers.Count(giver => alphabet.Incoming(agents[giver].Slot).Any(one => one.Reaction.Handler.TakesOutputs));
        for (int round = links * agents.Count(agent => agent.Slot.Proposes is not null); round > 0 && size != alphabet.Size; round--)
        {
            size = alphabet.Size;
            foreach (int giver in givers)
            {
                AgentSpace space = Space(giver, UnknownEvents.Learn);
                foreach ((int Local, int Phase) state in known[giver]) space.From(state);
            }
        }
    }
}
