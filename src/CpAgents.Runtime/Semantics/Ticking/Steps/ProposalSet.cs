namespace CpAgents.Engine.Semantics;

/// <summary>All that one agent proposes in some local state, in its own order, with equal proposals merged.</summary>
sealed class ProposalSet(BoundAction[] actions, int[] preferences)
{
    public BoundAction[] Actions { get; } = actions;

    /// <summary>The first transition of each action, which saves the inner loops a load.</summary>
    public LocalTransition[] Transitions => field ??= Array.ConvertAll(Actions, action => action.First);

    /// <summary>The number of each action's preference in the <see cref="ProposalTable"/>.</summary>
    public int[] Preferences { get; } = preferences;

    /// <summary>The indexes of the agents whose state some of these actions touch, each once.</summary>
    public int[] StatefulAgents => field ??= FindStatefulAgents();

    int[] FindStatefulAgents()
    {
        HashSet<int> agents = [];
        foreach (BoundAction action in Actions)
        {
            foreach (AgentSlot agent in action.StatefulAgents) agents.Add(agent.Index);
        }

        return [.. agents];
    }
}
