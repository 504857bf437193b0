namespace CpAgents.Engine.Analyses;

/// <summary>
/// Says what a formula demands in the long run, as a condition on the cycle in which a run ends. For a formula such as
/// "if always eventually p, then always eventually q" that is all it demands, so it needs no automaton.
/// </summary>
/// <param name="marking">Gives the marks of propositions.</param>
/// <param name="canMark">Says which propositions can have a mark. Of the others nothing is demanded.</param>
sealed class LongRun(Marking marking, Predicate<Term> canMark)
{
    /// <summary>A formula may use one part many times, and a condition cannot. So there is a limit on its size.</summary>
    public const int LargestCondition = 1 << 14;

    static readonly Estimate Unknown = new(Acceptance.True, IsExact: false);

    readonly Dictionary<Subformula, Estimate> often = [], settled = [], implied = [];
    readonly Dictionary<Subformula, bool> eventual = [], steady = [];

    /// <summary>The condition that means the same as a formula at every point, or null if there is none.</summary>
    public Acceptance? Equivalent(Subformula formula) =>
        IsEventual(formula) && IsEventual(!formula) && Often(formula) is { IsExact: true } estimate ? estimate.Condition : null;

    /// <summary>A condition that a run meets if the formula holds at any of its points.</summary>
    public Acceptance ImpliedBy(Subformula formula) => Implied(formula).Condition;

    /// <summary>Whether a formula is seen to hold at every earlier point if it holds at one, as "eventually" does.</summary>
    public bool IsEventual(Subformula formula) => Recall(eventual, formula, _ => formula.Operator switch
    {
        Operator.Proposition => false,
        Operator.And or Operator.Or => IsEventual(formula.Left) && IsEventual(formula.Right),
        Operator.Next => IsEventual(formula.Left),
        _ => formula.IsEventually || IsEventual(formula.Right),
    });

    static T Recall<T>(Dictionary<Subformula, T> known, Subformula formula, Func<Subformula, T> compute)
    {
        if (!known.TryGetValue(formula, out T? value)) known[formula] = value = compute(formula);
        return value;
    }

    static Estimate All(params IEnumerable<Estimate> parts) => Join(Acceptance.All, [.. parts]);

    static Estimate Any(params IEnumerable<Estimate> parts) => Join(Acceptance.Any, [.. parts]);

    static Estimate Join(Func<IEnumerable<Acceptance>, Acceptance> join, Estimate[] parts)
    {
        Acceptance condition = join(parts.Select(part => part.Condition));
        return condition.Size > LargestCondition ? Unknown : new(condition, Array.TrueForAll(parts, part => part.IsExact));
    }

    static Estimate Weakened(Estimate estimate) => estimate with { IsExact = false };

    /// <summary>Whether a formula is seen to change its value only finitely often on any run.</summary>
    bool IsSteady(Subformula formula) => Recall(steady, formula, _ => formula.Operator switch
    {
        Operator.And or Operator.Or => IsSteady(formula.Left) && IsSteady(formula.Right),
        Operator.Next => IsSteady(formula.Left),
        _ => IsEventual(formula) || IsEventual(!formula),
    });

    Estimate Implied(Subformula formula) => Recall(implied, formula, _ => formula.Operator switch
    {
        Operator.Proposition => Unknown,
        Operator.And => All(formula.Conjuncts().Select(Implied)),
        Operator.Or => Any(formula.Disjuncts().Select(Implied)),
        Operator.Next => Implied(formula.Left),
        _ => formula.IsAlways ? Settled(formula.Right) : Implied(formula.Right),
    });

    /// <summary>The condition for "always eventually".</summary>
    Estimate Often(Subformula formula) => Recall(often, formula, _ => formula.Operator switch
    {
        Operator.Proposition => canMark(formula.Term) ? new(Acceptance.Inf(marking.MarkOf(formula)), IsExact: true) : Unknown,
        Operator.And => OftenAll(formula.Conjuncts()),
        Operator.Or => Any(formula.Disjuncts().Select(Often)),
        Operator.Next => Often(formula.Left),
        Operator.Until => Often(formula.Right),
        _ when formula.IsAlways => Settled(formula.Right),
        _ when formula.IsEndless => Any(Often(formula.Left & formula.Right), Settled(formula.Right)),
        _ => Weakened(Often(formula.Right)),
    });

    /// <summary>The condition for "eventually always".</summary>
    Estimate Settled(Subformula formula) => Recall(settled, formula, _ => formula.Operator switch
    {
        Operator.Proposition => canMark(formula.Term) ? new(Acceptance.Fin(marking.MarkOf(!formula)), IsExact: true) : Unknown,
        Operator.And => All(formula.Conjuncts().Select(Settled)),
        Operator.Or => SettledAny(formula.Disjuncts()),
        Operator.Next => Settled(formula.Left),
        Operator.Release => Settled(formula.Right),
        _ when formula.IsEventually => Often(formula.Right),
        _ when formula.IsEndless => All(Often(formula.Right), Settled(formula.Left | formula.Right)),
        _ => Weakened(Often(formula.Right)),
    });

    // Parts that each hold again and again need not do so at the same points, unless all but one are steady.
    Estimate OftenAll(List<Subformula> parts)
    {
        List<Subformula> changing = ChangingAmong(parts, Subformula.All);
        Estimate estimate = All(parts.Where(IsSteady).Concat(changing).Select(Often));
        return changing.Count > 1 ? Weakened(estimate) : estimate;
    }

    // Parts may take turns, unless all but one are steady. Still, if the first does not hold for good, another holds again and again.
    Estimate SettledAny(List<Subformula> parts)
    {
        List<Subformula> changing = ChangingAmong(parts, Subformula.Any);
        Estimate estimate = Any([.. parts.Where(IsSteady).Concat(changing.Take(1)).Select(Settled), .. changing.Skip(1).Select(Often)]);
        return changing.Count > 1 ? Weakened(estimate) : estimate;
    }

    /// <summary>The parts that are not steady. The propositions among them are joined into one, which comes first.</summary>
    List<Subformula> ChangingAmong(List<Subformula> parts, Func<IEnumerable<Subformula>, Subformula> join)
    {
        List<Subformula> propositions = parts.FindAll(part => part.IsProposition);
        List<Subformula> changing = parts.FindAll(part => !part.IsProposition && !IsSteady(part));
        if (propositions.Count > 0) changing.Insert(0, join(propositions));
        return changing;
    }

    /// <summary>A condition that follows from a formula, and whether it means the same.</summary>
    sealed record Estimate(Acceptance Condition, bool IsExact);
}
