using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

/// <summary>
/// Judges formulas in another way than the engine does. It pairs each point with every guess at which subformulas hold one tick
/// later, and strikes out pairs until a fixed point: no automaton, and no strongly connected components.
/// </summary>
sealed class NaiveLtl
{
    readonly List<Ltl> guessed = [];
    readonly Ltl formula;

    public NaiveLtl(Ltl ltl) => Collect(formula = Core(ltl));

    public int Guesses => guessed.Count;

    /// <summary>Whether some fair run of the graph breaks the formula.</summary>
    public bool IsBroken(ReferenceGraph graph, Fair[] fairness)
    {
        Point[] points = [.. graph.States.SelectMany(state => graph.Transitions(state).Count == 0 ? [new Point(state, state, [])]
            : graph.Transitions(state).Select(way => new Point(state, way.Target, Flat(way)))
                .DistinctBy(way => (way.Target, string.Join(' ', way.Deeds.Order()))))];
        ILookup<World, int> arrivals = Enumerable.Range(0, points.Length).ToLookup(point => points[point].Target);
        return IsBroken(graph, points, [.. points.Select(point => arrivals[point.State].ToArray())],
            point => graph.Distance(points[point].State) == 0, fairness);
    }

    /// <summary>Whether a lasso is a run of the graph, is fair, and breaks the formula.</summary>
    public bool IsBroken(ReferenceGraph graph, Fair[] fairness, RunTrace trace)
    {
        World[] states = graph.AssertIsRun(trace);
        List<Point> points = [.. trace.Steps.Select((step, i) => new Point(states[i], states[i + 1],
            Flat(graph.Transitions(states[i])
                .First(way => way.Deeds.Select(deed => $"{deed}").SequenceEqual(step.Actions.Select(action => $"{action}"))))))];
        if (trace.LoopStart == points.Count) points.Add(new(states[^1], states[^1], []));
        int[][] before = [.. points.Select((_, i) =>
            new[] { i - 1, i == trace.LoopStart!.Value ? points.Count - 1 : -1 }.Where(at => at >= 0).ToArray())];
        return IsBroken(graph, [.. points], before, point => point == 0, fairness);
    }

    static (int, Verb, int)[] Flat(Transition way) => [.. way.Deeds.Select(deed => (deed.Actor, deed.Verb, deed.Argument))];

    static bool Has(Deeds deeds, (int Actor, Verb Verb, int Argument)[] taken) =>
        taken.Any(deed => deeds.Covers(deed.Actor, deed.Verb, deed.Argument));

    static Ltl Not(Ltl f) => new(Op.Not, f);

    static Ltl Until(Ltl a, Ltl b, int? within) =>
        within is null ? new(Op.Until, a, b) : within == 0 ? b : new(Op.Or, b, new(Op.And, a, new(Op.Next, Until(a, b, within - 1))));

    static Ltl Eventually(Ltl f, int? within) => Until(Not(new(Op.Is, Value: -1)), f, within);

    static Ltl Core(Ltl f)
    {
        if (f.A is null) return f;
        Ltl a = Core(f.A), b = f.B is null ? a : Core(f.B);
        return f.Op switch
        {
            Op.Implies => new(Op.Or, Not(a), b),
            Op.Always => Not(Eventually(Not(a), f.Within)),
            Op.Eventually => Eventually(a, f.Within),
            Op.Until => Until(a, b, f.Within),
            Op.WeakUntil => new(Op.Or, Until(a, b, null), Not(Eventually(Not(a), null))),
            Op.Releases => new(Op.Or, Until(b, new(Op.And, a, b), null), Not(Eventually(Not(b), null))),
            Op.LeadsTo => Not(Eventually(Not(new(Op.Or, Not(a), Eventually(b, f.Within))), null)),
            _ => f with { A = a, B = f.B is null ? null : b },
        };
    }

    void Collect(Ltl? f)
    {
        if (f is null) return;
        if (f.Op is Op.Next or Op.Until && !guessed.Exists(other => ReferenceEquals(other, f))) guessed.Add(f);
        Collect(f.A);
        Collect(f.B);
    }

    bool Holds(Ltl f, Point point, int guess) => f.Op switch
    {
        Op.Is => point.State.Values[f.Agent] == f.Value,
        Op.Does => Has(f.Deeds!, point.Deeds),
        Op.Not => !Holds(f.A!, point, guess),
        Op.And => Holds(f.A!, point, guess) && Holds(f.B!, point, guess),
        Op.Or => Holds(f.A!, point, guess) || Holds(f.B!, point, guess),
        Op.Next => IsGuessed(f, guess),
        _ => Holds(f.B!, point, guess) || (Holds(f.A!, point, guess) && IsGuessed(f, guess)),
    };

    bool IsGuessed(Ltl f, int guess) => (guess >> guessed.FindIndex(other => ReferenceEquals(other, f)) & 1) != 0;

    bool IsBroken(ReferenceGraph graph, Point[] points, int[][] before, Func<int, bool> isFirst, Fair[] fairness)
    {
        int bits = guessed.Count, count = points.Length << bits;
        bool[] Where(Func<Point, int, bool> test) =>
            [.. Enumerable.Range(0, count).Select(pair => test(points[pair >> bits], pair & ((1 << bits) - 1)))];
        int[] rightGuess = new int[count];
        foreach ((int bit, Ltl f) in guessed.Index())
        {
            foreach ((int pair, bool holds) in Where((point, guess) => Holds(f.Op == Op.Next ? f.A! : f, point, guess)).Index())
                rightGuess[pair] |= (holds ? 1 : 0) << bit;
        }

        // Whoever asks again and again must be answered again and again.
        bool[] all = Where((_, _) => true);
        List<(bool[] Asks, bool[] Answers)> duties = [(all, all)];
        duties.AddRange(guessed.Where(f => f.Op == Op.Until)
            .Select(f => (all, Where((point, guess) => Holds(f.B!, point, guess) || !Holds(f, point, guess)))));
        foreach (Fair fair in fairness)
        {
            HashSet<World> enabling = [.. graph.States.Where(state => graph.Transitions(state).Any(way => Has(fair.Deeds, Flat(way))))];
            duties.Add(fair.IsStrong
                ? (Where((point, _) => enabling.Contains(point.State)), Where((point, _) => Has(fair.Deeds, point.Deeds)))
                : (all, Where((point, _) => !enabling.Contains(point.State) || Has(fair.Deeds, point.Deeds))));
        }

        bool[] alive = [.. all];
        for (int left = -1; left != (left = alive.Count(true));)
        {
            foreach ((bool[] asks, bool[] answers) in duties)
            {
                bool[] served = LeadTo(answers, alive);
                for (int pair = 0; pair < count; pair++) alive[pair] &= served[pair] || !asks[pair];
            }
        }

        bool[] goesOn = LeadTo(alive, all), holdsThere = Where((point, guess) => Holds(formula, point, guess));
        return Enumerable.Range(0, count).Any(pair => goesOn[pair] && !holdsThere[pair] && isFirst(pair >> bits));

        bool[] LeadTo(bool[] goals, bool[] within)
        {
            var found = new bool[count];
            for (Stack<int> open = new(Enumerable.Range(0, count).Where(pair => goals[pair] && within[pair])); open.TryPop(out int pair);)
            {
                foreach (int point in before[pair >> bits])
                {
                    int earlier = (point << bits) | rightGuess[pair];
                    if (within[earlier] && !found[earlier]) open.Push(earlier);
                    found[earlier] |= within[earlier];
                }
            }

            return found;
        }
    }

    sealed record Point(World State, World Target, (int, Verb, int)[] Deeds);
}
