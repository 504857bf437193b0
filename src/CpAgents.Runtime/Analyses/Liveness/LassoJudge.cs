namespace CpAgents.Engine.Analyses;

/// <summary>
/// Judges properties on one given run, straight from the meaning of their operators and on the model's own code. It uses neither the
/// graph nor the automaton, and so is a second opinion on every counterexample.
/// </summary>
sealed class LassoJudge
{
    readonly Tick tick;
    readonly Claims claims;
    readonly IReadOnlyList<ulong[]> states;
    readonly ulong[][] values, labels;
    readonly Dictionary<Term, bool[]> known = [];
    readonly int loopStart;
    ulong[][]? enabled;

    /// <summary>Takes a run.</summary>
    /// <param name="tick">A tick of a copy of the system, whose results it may clear.</param>
    /// <param name="claims">The claims of that copy.</param>
    /// <param name="states">The first state and that after each step.</param>
    /// <param name="labels">The label of each step.</param>
    /// <param name="loopStart">See <see cref="RunTrace.LoopStart"/>.</param>
    public LassoJudge(Tick tick, Claims claims, IReadOnlyList<ulong[]> states, IReadOnlyList<ulong[]> labels, int loopStart)
    {
        this.tick = tick;
        this.claims = claims;
        this.states = states;
        this.loopStart = loopStart;

        // A run that ends stays in its last state, and takes no action there.
        this.labels = loopStart == labels.Count ? [.. labels, new ulong[claims.LabelWords]] : [.. labels];
        values = new ulong[this.labels.Length][];
        for (int point = 0; point < values.Length; point++)
        {
            tick.Stop.ThrowIfRequested();
            values[point] = new ulong[claims.ValueWords];
            claims.Evaluate(states[point], values[point]);
        }
    }

    /// <summary>Takes a run whose steps are cliques of the tick's copy of the system.</summary>
    /// <exception cref="FaultException">A formula is faulty.</exception>
    public static LassoJudge Of(Tick tick, IReadOnlyList<ulong[]> states, IReadOnlyList<BoundAction[]> cliques, int loopStart)
    {
        var claims = new Claims(tick);
        var labeller = new Labeller(claims);
        return new(tick, claims, states, [.. cliques.Select(clique => labeller.Of(clique).ToArray())], loopStart);
    }

    /// <summary>Whether the run breaks an <c>Eventually</c> or <c>Temporal</c> property, fairly or not.</summary>
    public bool Breaks(int property) => claims.Of[property].Exists(claim => !Truth(claim.Term)[0]);

    /// <summary>Whether the run breaks some part of the property, and is fair in the ways that this part assumes.</summary>
    public bool IsCounterexample(int property) =>
        claims.Of[property].Exists(claim => !Truth(claim.Term)[0] && Array.TrueForAll(claim.Fairness, IsFair));

    bool IsFair(FairnessCondition fairness)
    {
        enabled ??= Enabled();
        if (Array.Exists(labels[loopStart..], Passes)) return true;
        bool isNeglected = fairness.IsStrong ? Array.Exists(enabled, Passes) : Array.TrueForAll(enabled, Passes);
        return !isNeglected;

        bool Passes(ulong[] label) => BitSet.Has(label, fairness.Test);
    }

    /// <summary>By point of the loop: the action tests that some kept clique passes.</summary>
    ulong[][] Enabled()
    {
        var labeller = new Labeller(claims);
        var tests = new ulong[labels.Length - loopStart][];
        for (int point = 0; point < tests.Length; point++)
        {
            tick.Expand(states[loopStart + point], TickDetail.Labels);
            tests[point] = new ulong[claims.LabelWords];
            for (int result = 0; result < tick.Successors.Count; result++)
                BitSet.AddAll(tests[point], labeller.Of(tick.Successors.ActionsOf(result)));
        }

        return tests;
    }

    int After(int point) => point + 1 == values.Length ? loopStart : point + 1;

    bool[] Truth(Term term)
    {
        if (known.TryGetValue(term, out bool[]? truth)) return truth;
        bool[] left = term.Left is null ? [] : Truth(term.Left);
        bool[] right = term.Right is null ? [] : Truth(term.Right);
        long[] waits = term.Connective == Connective.Until ? Waits(left, right) : [];
        truth = new bool[values.Length];
        for (int point = 0; point < truth.Length; point++)
        {
            truth[point] = term.Connective switch
            {
                Connective.Not => !left[point],
                Connective.And => left[point] && right[point],
                Connective.Or => left[point] || right[point],
                Connective.Next => left[After(point)],
                Connective.Until => waits[point] > 0 && (term.Number < 0 || waits[point] - 1 <= term.Number),
                _ => term.HoldsAt(values[point], labels[point]),
            };
        }

        known.Add(term, truth);
        return truth;
    }

    /// <summary>By point: one more than the ticks until the goal, or 0 if it never comes or what must hold meanwhile does not.</summary>
    long[] Waits(bool[] meanwhile, bool[] goal)
    {
        var waits = new long[values.Length];

        // The second pass carries what the first found at the loop's start round to its end.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int point = waits.Length - 1; point >= 0; point--)
            {
                long later = waits[After(point)];
                if (goal[point]) waits[point] = 1;
                else if (meanwhile[point] && later > 0) waits[point] = later + 1;
            }
        }

        return waits;
    }
}
