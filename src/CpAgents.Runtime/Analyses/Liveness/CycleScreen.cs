namespace CpAgents.Engine.Analyses;

/// <summary>
/// Asks whether the graph of states has any fair cycle that does what a formula demands in the long run. That takes no automaton and
/// no product. If there is none, no fair run satisfies the formula. For a leads-to between predicates the converse is true too.
/// </summary>
sealed class CycleScreen : AcceptingComponents
{
    readonly StateGraph graph;

    CycleScreen(StateGraph graph, MarkedStates states) : base(states, graph.Threads)
    {
        this.graph = graph;
        StopsAtFirst = true;
    }

    /// <summary>True only if no fair run within the graph satisfies the formula.</summary>
    public static bool RulesOut(StateGraph graph, Subformula formula, FairnessCondition[] fairness)
    {
        // An edge of this graph has the marks of its label, which cannot tell what is true of its source.
        var marking = new Marking(fairness);
        var longRun = new LongRun(marking, canMark: term => !(term.ReadsActions && term.ReadsState));
        Acceptance demanded = longRun.ImpliedBy(formula);
        if (demanded == Acceptance.True) return false;
        (int? entry, int? exit) = TailOf(formula, marking);

        graph.Cover(graph.Count - 1);
        using var marks = new StateMarks(graph, marking);
        marks.Update();
        using NodeList tail = StatesOfTail(graph, marks, entry, exit);
        Acceptance condition = Acceptance.All(marking.Fair, demanded);
        using var screen = new CycleScreen(graph, new(graph, marking, marks, condition));
        var none = new ulong[marking.Words];
        return !screen.Search(tail.ToNodes(), new(condition, Avoided: none, Granted: none));
    }

    protected override void Pulse(long done) => graph.Pulse("looking for cycles", done, 0);

    protected override void Branch(int nodes) => graph.Spend("trying alternatives", nodes);

    protected override bool Accept(Nodes members, ReadOnlySpan<ulong> marks, Demand demand) => true;

    /// <summary>
    /// A run that satisfies the formula has a tail that starts in a state with the first mark, and never meets the second. With no first
    /// mark, the tail is the whole run. With no second, nothing is known.
    /// </summary>
    static (int? Entry, int? Exit) TailOf(Subformula formula, Marking marking)
    {
        List<Subformula> parts = formula.Conjuncts();
        foreach (Subformula part in parts.Where(part => part.IsEventually))
        {
            List<Subformula> then = part.Right.Conjuncts();
            if (ExitOf(then) is { } exit) return (marking.MarkOf(Subformula.All(then.Where(IsOfState))), exit);
        }

        return (null, ExitOf(parts));

        int? ExitOf(List<Subformula> conjuncts)
        {
            List<Subformula> invariants = [.. conjuncts.Where(part => part.IsAlways).Select(part => part.Right).Where(IsOfState)];
            return invariants.Count == 0 ? null : marking.MarkOf(!Subformula.All(invariants));
        }

        static bool IsOfState(Subformula part) => part.IsProposition && !part.Term.ReadsActions;
    }

    static NodeList StatesOfTail(StateGraph graph, StateMarks marks, int? entry, int? exit)
    {
        long swept = 0;
        var sweeper = new Sweeper(graph.Edges, graph.Threads,
            steps => graph.Pulse("following the formula", Interlocked.Add(ref swept, steps), 0));
        using NativeArray<ulong> reached = sweeper.NewSet();
        using NativeArray<ulong> within = sweeper.NewSet();
        for (int state = 0; state < graph.Count; state++)
        {
            if (exit is not null && BitSet.Has(marks[state], exit.Value)) continue;
            BitSet.Set(within.Span, state);
            bool starts = entry is null ? exit is null || state < graph.InitialStates : BitSet.Has(marks[state], entry.Value);
            if (starts) BitSet.Set(reached.Span, state);
        }

        if (!reached.Span.SequenceEqual(within.Span)) sweeper.AddDescendants(reached, within);
        var states = new NodeList(Sweeper.CountOf(reached), graph.Budget);
        states.AddSet(reached.Span);
        return states;
    }

    sealed class MarkedStates(StateGraph graph, Marking marking, StateMarks marks, Acceptance condition)
        : MarkedGraph(graph.Edges, marking.Words, MarksOfLabels(graph, marking))
    {
        public override ReadOnlySpan<ulong> MarksOf(int node) => marks[node];

        public override Acceptance ConditionAt(int node) => condition;

        static ulong[] MarksOfLabels(StateGraph graph, Marking marking)
        {
            var marks = new ulong[graph.Labels * marking.Words];
            for (int label = 0; label < graph.Labels; label++)
                marking.MarkEdge(values: [], graph.Label(label), marks.AsSpan(label * marking.Words));
            return marks;
        }
    }
}
