namespace CpAgents.Engine.Analyses;

/// <summary>Takes a counterexample from a graph. What it gives builds the trace later, when the graph is gone.</summary>
static class Counterexamples
{
    /// <summary>A shortest way to a state from which the goal of an <c>AlwaysReachable</c> property is out of reach, or null.</summary>
    public static Func<TraceBuilder, Tick, RunTrace>? OutOfReach(StateGraph graph, int property)
    {
        int goal = graph.Claims.PredicateOf[property];
        using var reachability = new GoalReachability(graph, state => BitSet.Has(graph.ValuesOf(state), goal), trustsExits: true);
        int state = reachability.FirstStateOutOfReach();
        if (state < 0) return null;
        MemoryStore store = graph.Store;
        var witness = new Witness(state, graph.States[state].ToArray());
        return (builder, tick) => builder.Build(store.PathTo(witness, tick));
    }

    /// <summary>The trace of a fair run that breaks an <c>Eventually</c> or <c>Temporal</c> property.</summary>
    public static Func<TraceBuilder, Tick, RunTrace> Of(Lasso lasso, StateGraph graph, int property)
    {
        Claims claims = graph.Claims;
        var path = new ulong[lasso.Steps + 1][];
        var labels = new ulong[lasso.Steps][];
        for (int step = 0; step < path.Length; step++) path[step] = graph.States[lasso.States[step]].ToArray();
        for (int step = 0; step < labels.Length; step++) labels[step] = graph.Label(lasso.Labels[step]).ToArray();
        return Replay;

        RunTrace Replay(TraceBuilder builder, Tick tick)
        {
            var own = new Claims(tick);
            own.RequireAlike(claims);
            var labeller = new Labeller(own);
            RunTrace trace = builder.Build(path, lasso.LoopStart, lasso.HasLabels ? HasLabel : null);
            if (new LassoJudge(tick, own, path, labels, lasso.LoopStart).IsCounterexample(property)) return trace;
            throw tick.System.Sites.NotDeterministic(tick.System.Sites.FirstProperty + property);

            bool HasLabel(int step, Successors results, int result) => labeller.Of(results.ActionsOf(result)).SequenceEqual(labels[step]);
        }
    }
}
