namespace CpAgents.Engine.Semantics;

/// <summary>
/// Sorts the actors of a tick into <em>groups</em>, by union-find. Actors whose proposals touch no common agent, not even through
/// others, fall into different groups. Their actions commute, so groups are applied in one fixed order, and only the orders within a
/// group are tried. In declared order each actor is a group of its own. An actor is given by its position among the proposers.
/// </summary>
sealed class ActorGroups(TickSettings settings, int agents, int proposers)
{
    public const int Nobody = -1;

    // By agent: the first actor whose proposals touch its state, and whether there is a further one.
    readonly int[] firstUsers = new int[agents];
    readonly bool[] isShared = new bool[agents];
    readonly int[] leaders = new int[proposers];
    readonly int[] nextInGroup = new int[proposers];
    readonly int[] lastInGroup = new int[proposers];

    /// <summary>Whether an actor is the first of its group.</summary>
    public bool IsLeader(int actor) => leaders[actor] == actor;

    /// <summary>The next actor of the same group in declared order, or <see cref="Nobody"/>.</summary>
    public int After(int actor) => nextInGroup[actor];

    /// <summary>Whether the proposals of several actors touch an agent's state.</summary>
    public bool IsShared(AgentSlot agent) => isShared[agent.Index];

    public void Find(ReadOnlySpan<int> setNumbers, ProposalSet[] sets)
    {
        for (int actor = 0; actor < setNumbers.Length; actor++)
        {
            leaders[actor] = actor;
            nextInGroup[actor] = Nobody;
            lastInGroup[actor] = actor;
        }

        if (!settings.AllowsCompany) return;
        FindUsers(setNumbers, sets);
        for (int actor = 0; actor < setNumbers.Length; actor++)
        {
            int leader = LeaderOf(actor);
            leaders[actor] = leader;
            if (leader == actor) continue;
            nextInGroup[lastInGroup[leader]] = actor;
            lastInGroup[leader] = actor;
        }
    }

    void FindUsers(ReadOnlySpan<int> setNumbers, ProposalSet[] sets)
    {
        firstUsers.AsSpan().Fill(Nobody);
        isShared.AsSpan().Clear();
        bool joins = !settings.HasFixedOrder;
        for (int actor = 0; actor < setNumbers.Length; actor++)
        {
            foreach (int agent in sets[setNumbers[actor]].StatefulAgents)
            {
                if (firstUsers[agent] == Nobody || firstUsers[agent] == actor)
                {
                    firstUsers[agent] = actor;
                    continue;
                }

                isShared[agent] = true;
                if (joins) Join(LeaderOf(firstUsers[agent]), LeaderOf(actor));
            }
        }
    }

    void Join(int first, int second) => leaders[Math.Max(first, second)] = Math.Min(first, second);

    int LeaderOf(int actor)
    {
        while (leaders[actor] != actor)
        {
            // Halving the path keeps later look-ups short.
            leaders[actor] = leaders[leaders[actor]];
            actor = leaders[actor];
        }

        return actor;
    }
}
