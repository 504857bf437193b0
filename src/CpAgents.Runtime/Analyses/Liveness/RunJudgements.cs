namespace CpAgents.Engine.Analyses;

/// <summary>What is known of a property of whole runs: it holds, unless there is a way to build a counterexample.</summary>
/// <param name="Counterexample">Replays the counterexample, given a builder and a free tick on the same copy of the system.</param>
sealed record RunJudgement(Func<TraceBuilder, Tick, RunTrace>? Counterexample);

/// <summary>Judges the properties that need the graph of states, once a search has ended.</summary>
sealed class RunJudgements
{
    readonly SearchSession session;
    readonly List<SystemProperty> properties;
    readonly RunJudgement?[] judgements;
    readonly Claims[] claims = [];
    VacuousTrigger[] vacuous = [];

    /// <summary>Builds the formulas on every worker's copy of the system.</summary>
    /// <exception cref="FaultException">A formula or a fairness is faulty.</exception>
    public RunJudgements(SearchSession session)
    {
        (this.session, properties) = (session, session.System.Description.Properties);
        judgements = new RunJudgement?[properties.Count];
        if (!properties.Exists(property => Claims.IsOfRuns(property.Kind))) return;
        claims = Array.ConvertAll(session.Workers, worker => new Claims(worker.Tick));
        foreach (Claims other in claims) other.RequireAlike(claims[0]);
    }

    /// <summary>Whether the search was complete, so that a stop while judging leaves its own verdicts whole.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The judgement of a property, or null if there is none.</summary>
    public RunJudgement? this[int property] => judgements[property];

    /// <summary>Judges each such property, and says why the check as a whole stopped early, if it did.</summary>
    /// <param name="exploration">The search. Only the one in memory can be judged.</param>
    /// <param name="reason">Why it stopped. Within a limit on states or depth, a counterexample is still real.</param>
    public StopReason Judge(StateSearch exploration, StopReason reason = StopReason.None)
    {
        HasStarted = reason == StopReason.None;
        if (claims.Length == 0 || exploration is not BreadthFirstSearch search) return reason;
        if (reason is not (StopReason.None or StopReason.StateLimit or StopReason.DepthLimit)) return reason;
        if (session.Gather() == StopReason.Found) return StopReason.Found;
        try
        {
            using var graph = new StateGraph(session, search, claims, isWhole: HasStarted);
            return JudgeAll(graph) ? reason : StopReason.Found;
        }
        catch (StopException stop) when (!HasStarted && stop.Reason == StopReason.MemoryLimit)
        {
            return reason;
        }
    }

    /// <summary>Adds what judging found never to happen.</summary>
    public Coverage Complete(Coverage coverage) => coverage.With(vacuous);

    bool JudgeAll(StateGraph graph)
    {
        bool mustStop = false;
        for (int property = 0; property < properties.Count; property++)
        {
            if (!Claims.IsOfRuns(properties[property].Kind)) continue;
            if (mustStop) return false;
            var counterexample = properties[property].Kind == PropertyKind.AlwaysReachable
                ? FindTrap(graph, property)
                : FindLasso(graph, property);
            if (counterexample is not null || graph.IsWhole) judgements[property] = new(counterexample);
            if (counterexample is null) continue;
            session.Announce(properties[property].Name);
            mustStop = session.Options.FailFast;
        }

        foreach (Trigger trigger in claims[0].Triggers)
        {
            if (IsEverTrue(graph, trigger.Claim)) continue;
            var entry = new VacuousTrigger(properties[trigger.Property].Name, trigger.Text);
            if (Array.IndexOf(vacuous, entry) < 0) vacuous = [.. vacuous, entry];
        }

        return true;
    }

    Func<TraceBuilder, Tick, RunTrace>? FindTrap(StateGraph graph, int property)
    {
        using var traps = new Traps(graph, claims[0].PredicateOf[property]);
        if (traps.First() is not (>= 0 and var first)) return null;
        (BreadthFirstSearch search, var trap) = (graph.Search, new Witness(first, graph.Search.List[first].ToArray()));
        return (builder, tick) => builder.Build(search.PathTo(trap, tick));
    }

    Func<TraceBuilder, Tick, RunTrace>? FindLasso(StateGraph graph, int property)
    {
        var search = new LassoSearch(graph, session.Budget, session.Stop);
        foreach (Claim claim in claims[0].Of[property]) search.Try(claim, isNegated: true);
        if (search.Best is not { } lasso) return null;
        var path = new ulong[lasso.Steps + 1][];
        var labels = new ulong[lasso.Steps][];
        for (int step = 0; step < path.Length; step++) path[step] = graph.Search.List[lasso.States[step]].ToArray();
        for (int step = 0; step < labels.Length; step++) labels[step] = graph.Label(lasso.Labels[step]).ToArray();
        return (builder, tick) =>
        {
            Claims own = new Claims(tick).RequireAlike(claims[0]);
            var labeller = new Labeller(own);
            RunTrace trace = builder.Build(path, lasso.LoopStart,
                lasso.HasLabels ? (step, results, result) => labeller.Of(results.ActsOf(result)).SequenceEqual(labels[step]) : null);
            return new LassoJudge(tick, own, path, labels, lasso.LoopStart).IsCounterexample(property)
                ? trace
                : throw tick.System.Sites.NotDeterministic(tick.System.Sites.FirstProperty + property);
        };
    }

    bool IsEverTrue(StateGraph graph, Claim trigger)
    {
        if (trigger.Term.LooksAhead)
        {
            // The run that makes it true may leave the states of a cut search, which thus cannot tell.
            if (!graph.IsWhole) return true;
            var search = new LassoSearch(graph, session.Budget, session.Stop);
            search.Try(trigger with { Term = Term.Eventually(trigger.Term) }, isNegated: false, shortens: false);
            return search.Best is not null;
        }

        for (int state = 0; state < graph.Count; state++)
        {
            if ((state & 4095) == 0) graph.Pulse("looking for triggers", state, graph.Count - state);
            if (state == graph.Built) graph.Cover(state);
            graph.Edges.EdgesOf(state, out ReadOnlySpan<int> labels);
            foreach (int label in trigger.Term.ReadsActions ? labels : [0])
            {
                if (trigger.Term.HoldsAt(graph.ValuesOf(state), graph.Label(label))) return true;
            }
        }

        return false;
    }
}
