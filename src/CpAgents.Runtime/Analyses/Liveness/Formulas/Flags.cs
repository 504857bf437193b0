namespace CpAgents.Engine.Analyses;

/// <summary>
/// Turns a formula such as a leads-to into a condition on the cycle in which a run ends, and on a <em>flag</em>: one bit that sums up
/// the way there, such as "no request is waiting". A flag is a mark that a run brings along. It is never worse raised than lowered, so
/// a search need keep only the best ways to a node, where an automaton would have a location for every set of flags.
/// </summary>
sealed class Flags(Marking marking, LongRun longRun)
{
    const int None = -1;

    readonly List<Flag> flags = [];

    public int Count => flags.Count;

    /// <summary>Whether <see cref="ConditionOf"/> can take a formula.</summary>
    public bool CanFollow(Subformula formula) => formula.IsAlways || formula.IsEventually
        ? RuleOf(formula) is not null
        : formula.IsEndless && formula.Left.IsProposition && formula.Right.IsProposition;

    /// <summary>The condition that means the same as a formula at the point from which its flags, which are new, are moved.</summary>
    public Acceptance ConditionOf(Subformula formula) =>
        formula.IsAlways || formula.IsEventually ? Follow(RuleOf(formula)!, isKept: formula.IsAlways) : FollowUntil(formula);

    /// <summary>Adds all flags to a set of marks, or only those that start raised.</summary>
    public void Raise(Span<ulong> marks, bool onlyAtStart = false)
    {
        foreach (Flag flag in flags)
        {
            if (flag.StartsRaised || !onlyAtStart) BitSet.Set(marks, flag.Mark);
        }
    }

    /// <summary>Moves some of the flags past a point of a run. The others stay as they are.</summary>
    /// <param name="raised">The flags that are raised.</param>
    /// <param name="point">The marks of the point's state and edge.</param>
    /// <param name="moving">The flags to move.</param>
    public void Move(Span<ulong> raised, ReadOnlySpan<ulong> point, ReadOnlySpan<ulong> moving)
    {
        foreach (Flag flag in flags)
        {
            if (!BitSet.Has(moving, flag.Mark)) continue;
            if (flag.LoweredBy != None && BitSet.Has(point, flag.LoweredBy)) BitSet.Clear(raised, flag.Mark);
            bool mayRise = flag.RaisedBy != None && (flag.Needs == None || BitSet.Has(raised, flag.Needs));
            if (mayRise && BitSet.Has(point, flag.RaisedBy)) BitSet.Set(raised, flag.Mark);
            if (flag.Needs != None && BitSet.Has(raised, flag.Mark)) BitSet.Set(raised, flag.Needs);
        }
    }

    /// <summary>The goal of "eventually goal", and whether the present point is too early for it. Null for any other formula.</summary>
    static (Subformula Goal, bool IsStrict)? ResponseOf(Subformula formula) => formula switch
    {
        { IsEventually: true, Right.IsProposition: true } => (formula.Right, false),
        { IsEventually: true, Right: { Operator: Operator.Next, Left.IsProposition: true } } => (formula.Right.Left, true),
        { Operator: Operator.Next, Left: { IsEventually: true, Right.IsProposition: true } } => (formula.Left.Right, true),
        _ => null,
    };

    /// <summary>Reads an "always", or the negation of an "eventually", as a rule. Null if it is none.</summary>
    Rule? RuleOf(Subformula formula)
    {
        List<Subformula> triggers = [], goals = [];
        List<Acceptance> excuses = [];
        bool isStrict = false;
        foreach (Subformula part in (formula.IsAlways ? formula.Right : !formula.Right).Disjuncts())
        {
            if (part.IsProposition)
            {
                triggers.Add(!part);
            }
            else if (longRun.Equivalent(formula.IsAlways ? part : !part) is { } excuse)
            {
                excuses.Add(excuse);
            }
            else
            {
                if (ResponseOf(part) is not { } response || (goals.Count > 0 && response.IsStrict != isStrict)) return null;
                goals.Add(response.Goal);
                isStrict = response.IsStrict;
            }
        }

        return new(Subformula.All(triggers), goals.Count == 0 ? null : Subformula.Any(goals), isStrict, excuses);
    }

    // A rule is kept if its goal comes again and again, or if at last no request waits and no more come.
    Acceptance Follow(Rule rule, bool isKept)
    {
        int opens, closes = None, met = None;
        if (rule.Goal is { } goal)
        {
            met = marking.MarkOf(goal);
            opens = marking.MarkOf(rule.IsStrict ? rule.Trigger : rule.Trigger & !goal);
            closes = rule.IsStrict ? marking.MarkOf(goal & !rule.Trigger) : met;
        }
        else
        {
            opens = marking.MarkOf(rule.Trigger);
        }

        if (isKept)
        {
            Acceptance isAtRest = Acceptance.All(Acceptance.Fin(opens), Add(startsRaised: true, raisedBy: closes, loweredBy: opens));
            return Acceptance.Any([isAtRest, met == None ? Acceptance.False : Acceptance.Inf(met), .. rule.Excuses]);
        }

        Acceptance waits = Acceptance.Any(Add(startsRaised: false, raisedBy: opens, loweredBy: closes), Acceptance.Inf(opens));
        return Acceptance.All([waits, met == None ? Acceptance.True : Acceptance.Fin(met), .. rule.Excuses]);
    }

    // An until or a release takes two flags: one says that it has not failed, and the other that it is done.
    Acceptance FollowUntil(Subformula formula)
    {
        bool isRelease = formula.Operator == Operator.Release;
        int fails = marking.MarkOf(isRelease ? !formula.Right : !formula.Left & !formula.Right);
        int ends = marking.MarkOf(isRelease ? formula.Left & formula.Right : formula.Right);
        Acceptance isAlive = Add(startsRaised: true, raisedBy: None, loweredBy: fails);
        Acceptance isDone = Add(startsRaised: false, raisedBy: ends, loweredBy: None, needs: flags[^1].Mark);
        return Acceptance.All(isAlive, isRelease ? Acceptance.Any(isDone, Acceptance.Fin(fails)) : isDone);
    }

    Acceptance Add(bool startsRaised, int raisedBy, int loweredBy, int needs = None)
    {
        flags.Add(new(marking.Add(), startsRaised, raisedBy, loweredBy, needs));
        return Acceptance.Inf(flags[^1].Mark);
    }

    /// <summary>A flag, with the marks that move it. If it needs an earlier flag, it rises only with that one, and keeps it up.</summary>
    readonly record struct Flag(int Mark, bool StartsRaised, int RaisedBy, int LoweredBy, int Needs);

    /// <summary>The trigger leads to the goal, or never holds if there is none, unless the run has an excuse in the long run.</summary>
    /// <remarks>For a rule that is to be broken, the excuses are negated.</remarks>
    sealed record Rule(Subformula Trigger, Subformula? Goal, bool IsStrict, List<Acceptance> Excuses);
}
