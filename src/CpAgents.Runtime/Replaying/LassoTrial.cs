namespace CpAgents.Engine;

/// <summary>Judges a property of whole runs on one given lasso, straight from the meaning of its formula and with no automaton.</summary>
sealed class LassoTrial
{
    readonly Stepper stepper;
    readonly Claims claims;
    readonly Labeller labeller;

    public LassoTrial(Stepper stepper)
    {
        (this.stepper, claims) = (stepper, new(stepper.Tick));
        labeller = new(claims, stepper.System.Sites);
    }

    /// <summary>Why a lasso is no counterexample, or null if it is one.</summary>
    /// <param name="property">An <c>Eventually</c> or <c>Temporal</c> property.</param>
    /// <param name="run">The start and each tick.</param>
    /// <param name="loopStart">See <see cref="RunTrace.LoopStart"/>.</param>
    public string? Excuse(int property, List<TickResult> run, int loopStart)
    {
        // A point is a state with the tick that leaves it. A state with no successor is left by an idle tick, forever.
        var points = new Point[Math.Max(run.Count - 1, loopStart + 1)];
        for (int i = 0; i < points.Length; i++) points[i] = PointAt(run[i].State, i + 1 < run.Count ? run[i + 1].Acts : []);
        List<Claim> broken = claims.Of[property].FindAll(claim => !Truths(claim.Term, points, loopStart, [])[0]);
        if (broken.Count == 0) return $"{stepper.System.Description.Properties[property].Name} is true of it";

        Point[] loop = points[loopStart..];
        ulong[][] enabled = broken.Exists(claim => claim.Fairness.Length > 0) ? Array.ConvertAll(loop, point => Enabled(point.State)) : [];
        return broken.TrueForAll(claim => claim.Fairness.Any(Neglects))
            ? $"it is not fair to {claims.Tests[broken[0].Fairness.First(Neglects).Test].Test}"
            : null;

        bool Neglects((int Test, bool IsStrong) fairness) => !loop.Any(point => BitSet.Has(point.Label, fairness.Test))
            && enabled.Count(label => BitSet.Has(label, fairness.Test)) >= (fairness.IsStrong ? 1 : loop.Length);
    }

    /// <summary>Runs all of the formulas' code that a search would run in a state, so that a fault in it is thrown.</summary>
    public void Probe(ulong[] state)
    {
        PointAt(state, []);
        Enabled(state);
    }

    static bool[] Truths(Term term, Point[] points, int loopStart, Dictionary<Term, bool[]> known)
    {
        if (known.TryGetValue(term, out bool[]? truths)) return truths;
        bool[] left = term.Left is null ? [] : Truths(term.Left, points, loopStart, known);
        bool[] right = term.Right is null ? [] : Truths(term.Right, points, loopStart, known);
        int After(int point) => point + 1 < points.Length ? point + 1 : loopStart;

        // The ticks from each point to the goal of an until. The second pass carries them round the loop.
        const int Never = int.MaxValue;
        int[] waits = term.Connective == Connective.Until ? [.. points.Select(_ => Never)] : [];
        for (int step = (2 * waits.Length) - 1; step >= 0; step--)
        {
            int point = step % waits.Length, later = waits[After(point)];
            waits[point] = right[point] ? 0 : left[point] && later != Never ? later + 1 : Never;
        }

        return known[term] = [.. points.Select((point, i) => term.Connective switch
        {
            Connective.State => BitSet.Has(point.Values, term.Number),
            Connective.Action => BitSet.Has(point.Label, term.Number),
            Connective.Not => !left[i],
            Connective.And => left[i] && right[i],
            Connective.Or => left[i] || right[i],
            Connective.Next => left[After(i)],
            Connective.Until => waits[i] != Never && (term.Number < 0 || waits[i] <= term.Number),
            _ => true,
        })];
    }

    Point PointAt(ulong[] state, Act[] acts)
    {
        var values = new ulong[claims.ValueWords];
        claims.Evaluate(state, values);
        return new(state, values, labeller.Of(acts).ToArray());
    }

    ulong[] Enabled(ulong[] state)
    {
        stepper.Run(state);
        return labeller.Of([.. stepper.Cliques().SelectMany(clique => clique)]).ToArray();
    }

    readonly record struct Point(ulong[] State, ulong[] Values, ulong[] Label);
}
