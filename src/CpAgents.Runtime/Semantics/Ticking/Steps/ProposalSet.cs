using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>All that one agent proposes in some local state, in its own order, with equal proposals merged.</summary>
sealed class ProposalSet(int length)
{
    /// <summary>A short list of agents is searched for repeats, and a long one is not.</summary>
    const int MostSearched = 32;

    List<int>? statefulAgents;
    bool knowsAgents;

    public BoundAction[] Actions { get; } = new BoundAction[length];

    /// <summary>The first transition of each action, which saves the inner loops a load.</summary>
    public LocalTransition[] Transitions { get; } = new LocalTransition[length];

    /// <summary>The number of each action's preference in the <see cref="ProposalTable"/>.</summary>
    public int[] Preferences { get; } = new int[length];

    /// <summary>The indexes of the agents whose state some of these actions touch. One may stand several times.</summary>
    public ReadOnlySpan<int> StatefulAgents => CollectionsMarshal.AsSpan(knowsAgents ? statefulAgents : FindStatefulAgents());

    /// <summary>Takes the proposals of a <see cref="ProposalTable.List"/> of this length, and says whether they are new.</summary>
    public bool Fill(ReadOnlySpan<ulong> list, ReadOnlySpan<BoundAction> actionsByNumber)
    {
        bool differs = false;
        for (int i = 0; i < list.Length; i++)
        {
            BoundAction action = actionsByNumber[(int)(list[i] >> 32)];
            if (Actions[i] == action && Preferences[i] == (int)list[i]) continue;
            Actions[i] = action;
            Transitions[i] = action.First;
            Preferences[i] = (int)list[i];
            differs = true;
        }

        knowsAgents &= !differs;
        return differs;
    }

    List<int> FindStatefulAgents()
    {
        statefulAgents ??= [];
        statefulAgents.Clear();
        foreach (BoundAction action in Actions)
        {
            foreach (AgentSlot agent in action.StatefulAgents)
            {
                if (statefulAgents.Count > MostSearched || !statefulAgents.Contains(agent.Index)) statefulAgents.Add(agent.Index);
            }
        }

        knowsAgents = true;
        return statefulAgents;
    }
}
