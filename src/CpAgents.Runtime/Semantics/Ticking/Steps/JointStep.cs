using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>A call of one agent's method. It reads and changes only that agent.</summary>
/// <param name="Agent">The agent.</param>
/// <param name="Handler">The method.</param>
/// <param name="Actor">For a reaction, the actor as this agent sees it.</param>
readonly record struct Step(AgentSlot Agent, Handler Handler, Actor Actor = default)
{
    public int Site => Agent.FirstSite + Handler.Number;
}

/// <summary>Steps of distinct agents that happen together or not at all: an action, or a hook of every agent that has it.</summary>
class JointStep
{
    protected JointStep(Step[] steps, ActionValue? action = null)
    {
        Steps = steps;
        Argument = action;
        Chooses = Array.Exists(steps, step => step.Handler.Chooses);
    }

    public Step[] Steps { get; }

    /// <summary>The action that each step is given, or null for a hook.</summary>
    public ActionValue? Argument { get; }

    /// <summary>Whether a step takes a <see cref="Choice"/>. Such a joint step has no single result to remember.</summary>
    public bool Chooses { get; }

    /// <summary>The agents whose state this reads or changes. It is independent of all other bits of a state.</summary>
    public AgentSlot[] StatefulAgents => field ??= Array.ConvertAll(Array.FindAll(Steps, HasState), step => step.Agent);

    /// <summary>The first of the steps' memo tables. They are made late, since a simulation never tries many proposals.</summary>
    public LocalTransition First => field ??= LocalTransition.Split(this);

    /// <summary>For a joint step that chooses: its steps as the <see cref="BranchTables"/> know them, once those have met it.</summary>
    public TabledStep[]? Tabled { get; set; }

    /// <summary>Says when a fault in this step happened.</summary>
    public virtual string During => Steps[0].Handler.Role switch
    {
        HandlerRole.Initial => "at the start",
        HandlerRole.TickStart => "at tick start",
        _ => "at tick end",
    };

    /// <summary>The joint step of a hook for those of the agents that have it, or null if none does.</summary>
    public static JointStep? OfHook(HandlerRole role, ReadOnlySpan<AgentSlot> agents)
    {
        List<Step> steps = [];
        foreach (AgentSlot agent in agents)
        {
            if (agent.Find(role) is { } handler) steps.Add(new(agent, handler));
        }

        return steps.Count == 0 ? null : new([.. steps]);
    }

    /// <summary>Whether both touch the state of one agent. If not, they commute.</summary>
    public bool SharesStateWith(JointStep other) => Array.Exists(StatefulAgents, agent => Array.IndexOf(other.StatefulAgents, agent) >= 0);

    static bool HasState(Step step) => step.Agent.Bits > 0;
}
