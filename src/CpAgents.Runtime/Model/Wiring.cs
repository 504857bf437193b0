using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Binds a system's agents, connects them, and makes the checks that the analyzers make where they can see the wiring.</summary>
static class Wiring
{
    public static AgentSlot[] Bind(SystemDescription system)
    {
        var identities = new AgentIdentity[system.Agents.Count];
        for (int i = 0; i < identities.Length; i++)
        {
            (string name, IAgent agent) = system.Agents[i];
            AgentIdentity identity = agent.Identity;
            identities[i] = identity;
            if (identity.Index >= 0)
            {
                bool isHeldTwice = identity.Index < i && identities[identity.Index] == identity;
                throw new FaultException(name, null, isHeldTwice
                    ? $"is the same agent as {identity.Name}. Hold each agent in one field"
                    : "is shared with another worker or an earlier run. The factory must build new agents each time it is called");
            }

            identity.Index = i;
            identity.Name = name;
        }

        return Bind(system, tables: null);
    }

    /// <summary>Makes the slots of agents that have their places, leaving some arrays and other objects out of the state.</summary>
    public static AgentSlot[] Bind(SystemDescription system, HashSet<object>? tables)
    {
        var identities = new AgentIdentity[system.Agents.Count];
        for (int i = 0; i < identities.Length; i++) identities[i] = system.Agents[i].Agent.Identity;
        var codecs = new CodecFactory(identities) { TypeArguments = system.TypeArguments, Tables = tables, Reflect = ClosedWorld.Reflect };
        var agents = new AgentSlot[identities.Length];
        int site = 0;
        for (int i = 0; i < agents.Length; i++)
        {
            agents[i] = new(system.Agents[i].Agent, codecs, site);
            site += agents[i].Handlers.Length;
        }

        List<SystemBase.Link> links = [];
        foreach ((_, SystemBase part) in system.Systems) links.AddRange(part.Links);
        links.Sort((first, second) => first.Call.CompareTo(second.Call));
        foreach (SystemBase.Link link in links)
        {
            AgentSlot? agent = Held(agents, link.Agent);
            if (link.Resource is not null) Connect(agent, Held(agents, link.Resource));
            else if (agent is not null) agent.Period = link.Period;
            else throw NotHeld("SetPeriod", null);
        }

        foreach (AgentSlot agent in agents) CheckOutputs(agent, agents);
        foreach (AgentSlot agent in agents) Takers.RequireHeld(agent, agents);
        if (Array.Exists(agents, ChangesWithTime)) Array.ForEach(agents, AllowWaiting);
        return agents;
    }

    /// <summary>The system's agent with this identity, or null.</summary>
    public static AgentSlot? Held(AgentSlot[] agents, AgentIdentity? identity)
    {
        if (identity is null || (uint)identity.Index >= (uint)agents.Length) return null;
        AgentSlot agent = agents[identity.Index];
        return agent.Identity == identity ? agent : null;
    }

    /// <summary>The fault of an action whose plain output has no provider or several, or null.</summary>
    public static FaultException? OutputFault(AgentSlot actor, Handler action, Type output, IEnumerable<AgentSlot> resources)
    {
        List<string> providers = Providers(action, output, resources);
        if (providers.Count == 1) return null;
        string name = TypeFields.DisplayName(output);

        // Such an output is meant for a ready-made agent, whose parameters the user cannot change.
        string cure = Takers.AreNamedFor(output)
            ? $"A connected agent reacts whoever the target is, so do not connect {actor.Name} to one that gives it"
            : $"Take a ReadOnlySpan<{name}>, or connect only one";
        return new(actor.Name, action.Member, providers.Count == 0
            ? $"needs the output {name}, which no resource of {TypeFields.DisplayName(action.Action!)} gives. Connect one that does, "
                + $"or add an 'out {name}' parameter to the reaction of {FirstReactor(action, resources)}"
            : $"needs one {name}, but {string.Join(" and ", providers)} each give one. {cure}");
    }

    static bool ChangesWithTime(AgentSlot agent) => agent.Period > 1 || agent.EndsTicks || agent.Find(HandlerRole.TickStart) is not null;

    static void AllowWaiting(AgentSlot agent)
    {
        try
        {
            (agent.Agent as IMayWait)?.AllowWaiting();
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            throw FaultException.From(agent.Name, nameof(IMayWait.AllowWaiting), thrown);
        }
    }

    static string FirstReactor(Handler action, IEnumerable<AgentSlot> resources) =>
        resources.FirstOrDefault(resource => resource.Find(HandlerRole.Reacts, action.Action) is not null)?.Name ?? "a target";

    static List<string> Providers(Handler action, Type output, IEnumerable<AgentSlot> resources)
    {
        List<string> providers = [];
        foreach (AgentSlot resource in resources)
        {
            foreach (Type given in resource.Find(HandlerRole.Reacts, action.Action)?.Outputs ?? [])
            {
                if (given == output) providers.Add(resource.Name);
            }
        }

        return providers;
    }

    static void Connect(AgentSlot? actor, AgentSlot? resource)
    {
        if (actor is null || resource is null) throw NotHeld("Connect", actor ?? resource);
        if (actor == resource) throw new FaultException(actor.Name, null, "is connected to itself. An actor is never its own resource");
        if (!Array.Exists(actor.Handlers,
            action => action.Role == HandlerRole.Action && resource.Find(HandlerRole.Reacts, action.Action) is not null))
        {
            throw new FaultException(actor.Name, null,
                $"is connected to {resource.Name}, which reacts to none of its actions. "
                + "Connect takes the actor first; or add a [Reacts] method");
        }

        actor.ConnectTo(resource);
    }

    static FaultException NotHeld(string call, AgentSlot? other) => new(null, call,
        $"was given an agent that the system does not hold{(other is null ? "" : $", beside {other.Name}")}. "
        + "Keep every agent in a field of the system");

    static void CheckOutputs(AgentSlot actor, AgentSlot[] agents)
    {
        foreach (Handler action in actor.Handlers)
        {
            if (action.Role != HandlerRole.Action) continue;
            OutputWiring.Check(actor, action.Action!, agents);
            foreach (Type output in action.Outputs)
            {
                // If some unconnected agent gives the output, an explicit target may still supply it.
                int connected = Providers(action, output, actor.Resources).Count;
                if (connected == 1) continue;
                bool mayComeFromTarget = Array.Exists(agents, other => other != actor && Providers(action, output, [other]).Count > 0);
                if (connected > 1 || !mayComeFromTarget) throw OutputFault(actor, action, output, actor.Resources)!;
            }
        }
    }
}
