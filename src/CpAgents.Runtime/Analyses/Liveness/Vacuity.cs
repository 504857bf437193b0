namespace CpAgents.Engine.Analyses;

/// <summary>Finds the conditions in formulas that never arise, so that what they demand was never put to the test.</summary>
static class Vacuity
{
    /// <summary>False if the trigger is true at no point of the graph.</summary>
    public static bool MayBeTrue(StateGraph graph, Claim trigger)
    {
        if (!trigger.Term.LooksAhead) return IsTrueAtSomePoint(graph, trigger.Term);

        // The run that makes it true may leave the states of a cut search, which thus cannot tell.
        if (!graph.IsWhole) return true;
        var search = new LassoSearch(graph);
        search.Try(trigger with { Term = Term.Eventually(trigger.Term) }, isNegated: false, shortens: false);
        return search.Best is not null;
    }

    static bool IsTrueAtSomePoint(StateGraph graph, Term term)
    {
        for (int state = 0; state < graph.Count; state++)
        {
            if (state % 4096 == 0) graph.Pulse("looking for triggers", state, graph.Count - state);
            if (state == graph.Built) graph.Cover(state);
            graph.Edges.EdgesOf(state, out ReadOnlySpan<int> labels);
            foreach (int label in term.ReadsActions ? labels : [StateGraph.EmptyLabel])
            {
                if (term.HoldsAt(graph.ValuesOf(state), graph.Label(label))) return true;
            }
        }

        return false;
    }
}
