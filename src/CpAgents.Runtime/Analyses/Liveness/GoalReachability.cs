namespace CpAgents.Engine.Analyses;

/// <summary>
/// Finds the states from which no run reaches a goal: CTL's <c>AG EF goal</c> fails there. A state that leads out of a cut search is
/// not known to be one. Components come after all that they lead to, so this needs no predecessors, which would double the graph.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="isGoal">Whether a state is a goal.</param>
/// <param name="trustsExits">Whether an edge that leaves the graph counts as a way to a goal.</param>
sealed class GoalReachability(StateGraph graph, Predicate<int> isGoal, bool trustsExits)
    : StrongComponents(graph.Edges, steps => graph.Pulse("looking for cycles", steps, 0))
{
    readonly StateGraph states = graph;
    readonly ulong[] outOfReach = new ulong[(graph.Count / 64) + 1];

    /// <summary>The number of the nearest such state, or -1.</summary>
    public int FirstStateOutOfReach()
    {
        states.Cover(states.Count - 1);
        for (int state = 0; state < states.InitialStates; state++) Explore(state);
        return BitSet.Next(outOfReach, 0);
    }

    protected override void Take(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            Pulse();
            if (isGoal(member)) return;
            foreach (int target in states.Edges.TargetsOf(member))
            {
                bool mayLeadToGoal = target < 0 ? trustsExits : !(IsMember(target) || BitSet.Has(outOfReach, target));
                if (mayLeadToGoal) return;
            }
        }

        foreach (int member in members) BitSet.Set(outOfReach, member);
    }
}
