namespace CpAgents.Engine.Analyses;

/// <summary>How much of a formula is taken off its automaton.</summary>
enum Rewriting
{
    /// <summary>All that can be.</summary>
    Full,

    /// <summary>Only what no finite run can break, so that the automaton still ends each run that has failed.</summary>
    WithoutFlags,

    /// <summary>Nothing.</summary>
    None,
}

/// <summary>
/// An automaton needs a location for each combination of the states of a conjunction's parts. So this replaces the parts that
/// <see cref="LongRun"/> or <see cref="Flags"/> can express by conditions on cycles, which an automaton only carries along.
/// </summary>
sealed class Rewriter(LongRun longRun, Flags flags)
{
    // Fewer parts have few combinations, and an automaton gives the shortest lassos.
    const int FewestToFlag = 3;

    readonly Dictionary<Subformula, Subformula> shared = [];
    readonly HashSet<Subformula> placed = [];

    /// <summary>A term that holds on the same runs as a formula.</summary>
    public Term Rewrite(Subformula formula, Rewriting how) =>
        (how == Rewriting.None ? formula : Rewrite(formula, isOnce: how == Rewriting.Full)).ToTerm();

    static Subformula Carried(Acceptance condition) => new(new Term(Connective.True) { Condition = condition });

    /// <summary>The conjuncts of a formula, with "always" spread over a conjunction.</summary>
    static List<Subformula> Spread(Subformula formula) =>
        [.. formula.Conjuncts().SelectMany(part => IsSpreadable(part) ? part.Right.Conjuncts().Select(Subformula.Always) : [part])];

    static bool IsSpreadable(Subformula formula) => formula is { IsAlways: true, Right.Operator: Operator.And };

    /// <summary>Joins parts by "and" or by "or", and their conditions into one.</summary>
    static Subformula Join(List<Subformula> parts, bool isConjunction)
    {
        List<Acceptance> conditions = [.. parts.Where(IsSmallCondition).Select(part => part.Term.Condition!)];
        List<Subformula> joined = parts.FindAll(part => !IsSmallCondition(part));
        if (conditions.Count > 0) joined.Add(Carried(isConjunction ? Acceptance.All(conditions) : Acceptance.Any(conditions)));
        return isConjunction ? Subformula.All(joined) : Subformula.Any(joined);

        static bool IsSmallCondition(Subformula part) => part.Term.Condition?.Size <= LongRun.LargestCondition;
    }

    /// <param name="formula">A part of the formula.</param>
    /// <param name="isOnce">Whether a run is asked for it at one point at most. Flags can follow only such a part.</param>
    Subformula Rewrite(Subformula formula, bool isOnce)
    {
        if (formula.IsProposition) return formula;

        // A part that stands in several places gets flags only in the first.
        isOnce = isOnce && placed.Add(formula);
        if (!isOnce && shared.TryGetValue(formula, out Subformula? known)) return known;
        int flagsBefore = flags.Count;
        Subformula rewritten = Build(formula, isOnce);
        if (flags.Count > flagsBefore) return rewritten;
        shared.TryAdd(formula, rewritten);
        return shared[formula];
    }

    Subformula Build(Subformula formula, bool isOnce)
    {
        if (longRun.Equivalent(formula) is { } condition) return Carried(condition);
        if (formula.Operator == Operator.And || IsSpreadable(formula)) return Conjoin(formula, isOnce);
        if (formula.Operator == Operator.Next) return formula.With(Rewrite(formula.Left, isOnce));
        if (formula.Operator != Operator.Or)
            return formula.With(Rewrite(formula.Left, isOnce: false), Rewrite(formula.Right, isOnce && formula.Operator == Operator.Until));

        List<Subformula> parts = formula.Disjuncts();
        List<Subformula> rewritten = parts.ConvertAll(part => Rewrite(part, isOnce));
        return rewritten.SequenceEqual(parts) ? formula : Join(rewritten, isConjunction: false);
    }

    Subformula Conjoin(Subformula formula, bool isOnce)
    {
        List<Subformula> parts = MergeSettlings(Spread(formula));

        List<Subformula> simple = isOnce ? parts.FindAll(IsWorthFlags) : [];
        List<Subformula> choices = isOnce ? parts.FindAll(IsChoiceWorthFlags) : [];
        HashSet<Subformula> flagged = simple.Count >= FewestToFlag ? [.. simple] : [];

        // One disjunction is better off in the automaton, which tries its alternatives one by one. The widest gains most by that.
        if (choices.Count >= FewestToFlag) flagged.UnionWith(choices.OrderByDescending(choice => choice.Disjuncts().Count).Skip(1));
        List<Subformula> rewritten = parts.ConvertAll(part => flagged.Contains(part) ? Flag(part) : Rewrite(part, isOnce));
        return rewritten.SequenceEqual(formula.Conjuncts()) ? formula : Join(rewritten, isConjunction: true);
    }

    /// <summary>Joins the "eventually always" parts that stay in the automaton, since they may as well start together.</summary>
    List<Subformula> MergeSettlings(List<Subformula> parts)
    {
        List<Subformula> settlings = parts.FindAll(part =>
            part.IsEventually && longRun.IsEventual(!part.Right) && longRun.Equivalent(part) is null);
        if (settlings.Count < 2) return parts;
        return [.. parts.Except(settlings), Subformula.Eventually(Subformula.All(settlings.Select(part => part.Right)))];
    }

    Subformula Flag(Subformula formula)
    {
        if (longRun.Equivalent(formula) is { } condition) return Carried(condition);
        if (flags.CanFollow(formula)) return Carried(flags.ConditionOf(formula));
        bool isConjunction = formula.Operator == Operator.And || IsSpreadable(formula);
        if (!(isConjunction || formula.Operator == Operator.Or) || !placed.Add(formula)) return Rewrite(formula, isOnce: true);
        return Join((isConjunction ? Spread(formula) : formula.Disjuncts()).ConvertAll(Flag), isConjunction);
    }

    // An invariant adds no location, and keeps the product small.
    bool IsWorthFlags(Subformula formula) => formula is not { IsAlways: true, Right.IsProposition: true } && NeedsFlags(formula);

    bool IsChoiceWorthFlags(Subformula formula) =>
        formula.Operator == Operator.Or && formula.Disjuncts().SelectMany(Spread).Any(NeedsFlags);

    bool NeedsFlags(Subformula formula) => longRun.Equivalent(formula) is null && flags.CanFollow(formula);
}
