using CpAgents.Contract;

namespace CpAgents;

/// <summary>What never happened. A property may hold only because of that.</summary>
public sealed partial class Coverage
{
    internal Coverage(IReadOnlyList<CoverageGap> actionsNeverTaken, IReadOnlyList<CoverageGap> reactionsNeverReached)
    {
        ActionsNeverTaken = actionsNeverTaken;
        ReactionsNeverReached = reactionsNeverReached;
    }

    /// <summary>The actions that were in no clique that the strategy kept.</summary>
    public IReadOnlyList<CoverageGap> ActionsNeverTaken { get; }

    /// <summary>The reactions that never ran, not even to refuse.</summary>
    public IReadOnlyList<CoverageGap> ReactionsNeverReached { get; }

    /// <summary>The left sides of leads-to and implications that were never true, so that nothing had to follow them.</summary>
    public IReadOnlyList<VacuousTrigger> TriggersNeverTrue { get; private init; } = [];

    internal Coverage With(IReadOnlyList<VacuousTrigger> triggers) =>
        new(ActionsNeverTaken, ReactionsNeverReached) { TriggersNeverTrue = triggers };

    /// <summary>Lists the gaps, given by site whether an action was taken or a reaction ran.</summary>
    internal static Coverage Of(SystemInstance system, bool[] covered)
    {
        List<CoverageGap> actions = [], reactions = [];
        foreach (AgentSlot agent in system.Agents)
        {
            foreach (Handler handler in agent.Handlers)
            {
                List<CoverageGap> gaps = handler.Role == HandlerRole.Action ? actions : reactions;
                if (handler.Action is null || covered[agent.FirstSite + handler.Number]) continue;
                if (agent.Agent is IOptionalActions optional && !optional.IsInUse(handler.Action)) continue;
                gaps.Add(new(agent.Name, agent.TypeName, handler.Member, TypeFields.DisplayName(handler.Action)));
            }
        }

        return new(actions, reactions);
    }

    /// <summary>Adds what one worker covered.</summary>
    internal static void Gather(SystemInstance system, bool[] covered)
    {
        foreach (AgentSlot agent in system.Agents)
        {
            foreach (Handler handler in agent.Handlers)
            {
                int site = agent.FirstSite + handler.Number;
                covered[site] |= handler.Role == HandlerRole.Action ? system.Sites.Taken[site] : system.Sites.HasRun(site);
            }
        }
    }
}

/// <summary>A method of one agent that the search never got to.</summary>
public sealed record CoverageGap
{
    internal CoverageGap(string agent, string agentClass, string member, string action)
    {
        Agent = agent;
        AgentClass = agentClass;
        Member = member;
        Action = action;
    }

    /// <summary>The agent's name in its system.</summary>
    public string Agent { get; }

    /// <summary>The name of the agent's class.</summary>
    public string AgentClass { get; }

    /// <summary>The method's name.</summary>
    public string Member { get; }

    /// <summary>The name of the action's type.</summary>
    public string Action { get; }

    /// <summary>The agent, the method and the action.</summary>
    public override string ToString() => $"{Agent}.{Member}({Action})";
}

/// <summary>The left side of a leads-to or an implication that was never true.</summary>
public sealed record VacuousTrigger
{
    internal VacuousTrigger(string property, string trigger)
    {
        Property = property;
        Trigger = trigger;
    }

    /// <summary>The name of the property that has it.</summary>
    public string Property { get; }

    /// <summary>The trigger, in a form for people.</summary>
    public string Trigger { get; }

    /// <summary>The property and the trigger.</summary>
    public override string ToString() => $"{Property}: {Trigger}";
}
