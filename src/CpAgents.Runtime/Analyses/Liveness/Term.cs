namespace CpAgents.Engine.Analyses;

/// <summary>A formula whose predicates and action tests are numbers, so that it means the same on every copy of a system.</summary>
/// <param name="connective">Any but <see cref="Connective.Assuming"/>.</param>
/// <param name="left">The first operand.</param>
/// <param name="right">The second operand.</param>
/// <param name="number">The predicate, the action test, or the bound of an until, which is -1 if there is none.</param>
sealed class Term(Connective connective, Term? left = null, Term? right = null, int number = -1)
{
    public static readonly Term True = new(Connective.True);

    public Connective Connective { get; } = connective;

    public Term? Left { get; } = left;

    public Term? Right { get; } = right;

    public int Number { get; } = number;

    public bool LooksAhead { get; } =
        connective is Connective.Next or Connective.Until || left?.LooksAhead == true || right?.LooksAhead == true;

    public bool ReadsActions { get; } = connective == Connective.Action || left?.ReadsActions == true || right?.ReadsActions == true;

    public static Term Eventually(Term goal) => new(Connective.Until, True, goal);

    /// <summary>Judges the term on a run that repeats one point forever, or at any such point if it does not look ahead.</summary>
    public bool HoldsAt(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label) => Connective switch
    {
        Connective.State => BitSet.Has(values, Number),
        Connective.Action => BitSet.Has(label, Number),
        Connective.Not => !Left!.HoldsAt(values, label),
        Connective.And => Left!.HoldsAt(values, label) && Right!.HoldsAt(values, label),
        Connective.Or => Left!.HoldsAt(values, label) || Right!.HoldsAt(values, label),
        Connective.Next => Left!.HoldsAt(values, label),
        Connective.Until => Right!.HoldsAt(values, label),
        _ => true,
    };
}

/// <summary>A term that must hold on the runs that are fair to some action tests. A property is one or more of these.</summary>
sealed record Claim(Term Term, FairnessCondition[] Fairness);

/// <summary>A fairness, with the number of its action test.</summary>
sealed record FairnessCondition(int Test, bool IsStrong);

/// <summary>An action test, with the site to blame for it.</summary>
sealed record SitedTest(int Site, ActionTest Test);

/// <summary>A condition without which a claim of a property demands nothing, with the fairness of that claim.</summary>
sealed record Trigger(int Property, Condition Condition, FairnessCondition[] Fairness);
