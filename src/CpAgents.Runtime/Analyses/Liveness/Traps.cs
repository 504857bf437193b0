namespace CpAgents.Engine.Analyses;

/// <summary>
/// Finds the nearest state from which no run reaches a goal. A state that leads out of a cut search is not known to be one.
/// </summary>
sealed class Traps(StateGraph graph, int goal) : StrongComponents(graph.Edges, steps => graph.Pulse("looking for cycles", steps, 0))
{
    readonly StateGraph states = graph;
    readonly ulong[] trapped = new ulong[(graph.Count >> 6) + 1];

    /// <summary>The number of the first such state, or -1.</summary>
    public int First()
    {
        states.Cover(states.Count - 1);
        for (int state = 0; state < states.Search.InitialStates; state++) Explore(state);
        return BitSet.Next(trapped, 0);
    }

    protected override void Take(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            Pulse();
            if (BitSet.Has(states.ValuesOf(member), goal)) return;
            foreach (int target in states.Edges.TargetsOf(member))
            {
                if (target < 0 || !(IsMember(target) || BitSet.Has(trapped, target))) return;
            }
        }

        foreach (int member in members) BitSet.Set(trapped, member);
    }
}
