namespace CpAgents.Engine.Analyses;

/// <summary>Finds the triggers that never arise, so that what they demand was never put to the test.</summary>
static class Vacuity
{
    /// <summary>False if the trigger is true at no point of the graph at which it counts.</summary>
    public static bool MayBeTrue(StateGraph graph, Trigger trigger)
    {
        Term term = trigger.Condition.Term;
        bool atStart = trigger.Condition.AtStart;
        if (!term.LooksAhead) return IsTrueAtSomePoint(graph, term, atStart ? graph.InitialStates : graph.Count);

        // The run that makes it true may leave the states of a cut search, which thus cannot tell.
        if (!graph.IsWhole || graph.HasCut) return true;
        var search = new LassoSearch(graph);
        search.Try(new(atStart ? term : Term.Eventually(term), trigger.Fairness), isNegated: false, shortens: false);
        return search.Best is not null;
    }

    static bool IsTrueAtSomePoint(StateGraph graph, Term term, int states)
    {
        for (int state = 0; state < states; state++)
        {
            if (state % 4096 == 0) graph.Pulse("looking for triggers", state, states - state);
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
