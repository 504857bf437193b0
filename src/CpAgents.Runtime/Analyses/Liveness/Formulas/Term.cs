namespace CpAgents.Engine.Analyses;

/// <summary>A formula whose predicates and action tests are numbers, so that it means the same on every copy of a system.</summary>
/// <param name="connective">Any but <see cref="Connective.Assuming"/>.</param>
/// <param name="left">The first operand.</param>
/// <param name="right">The second operand.</param>
/// <param name="number">The predicate, the action test, or the bound of an until, which is -1 if there is none.</param>
sealed class Term(Connective connective, Term? left = null, Term? right = null, int number = -1)
{
    public static readonly Term True = new(Connective.True);

    const int LargestTree = 256;

    public Connective Connective { get; } = connective;

    public Term? Left { get; } = left;

    public Term? Right { get; } = right;

    public int Number { get; } = number;

    public bool LooksAhead { get; } =
        connective is Connective.Next or Connective.Until || left?.LooksAhead == true || right?.LooksAhead == true;

    public bool ReadsActions { get; } = connective == Connective.Action || left?.ReadsActions == true || right?.ReadsActions == true;

    public bool ReadsState { get; } = connective == Connective.State || left?.ReadsState == true || right?.ReadsState == true;

    /// <summary>If set, the term stands for this condition on the cycle in which the run ends. See <see cref="Rewriter"/>.</summary>
    public Acceptance? Condition { get; init; }

    /// <summary>The number of operators if a part counts in each place where it stands, up to <see cref="LargestTree"/>.</summary>
    int TreeSize { get; } = Math.Min(LargestTree, 1 + (left?.TreeSize ?? 0) + (right?.TreeSize ?? 0));

    public static Term Eventually(Term goal) => new(Connective.Until, True, goal);

    /// <summary>Judges the term on a run that repeats one point forever, or at any such point if it does not look ahead.</summary>
    public bool HoldsAt(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label) =>
        Judge(values, label, TreeSize == LargestTree ? [] : null);

    /// <summary>The numbers of the predicates that the term reads.</summary>
    public IEnumerable<int> Predicates()
    {
        HashSet<Term> seen = [];
        for (Stack<Term?> open = new([this]); open.TryPop(out Term? term);)
        {
            if (term is null || !seen.Add(term)) continue;
            if (term.Connective == Connective.State) yield return term.Number;
            open.Push(term.Left);
            open.Push(term.Right);
        }
    }

    // A large term may be a small one that uses its parts many times, so the values of its large parts are remembered.
    bool Judge(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label, Dictionary<Term, bool>? known)
    {
        if (TreeSize < LargestTree) known = null;
        if (known is not null && known.TryGetValue(this, out bool holds)) return holds;
        holds = Connective switch
        {
            Connective.State => BitSet.Has(values, Number),
            Connective.Action => BitSet.Has(label, Number),
            Connective.Not => !Left!.Judge(values, label, known),
            Connective.And => Left!.Judge(values, label, known) && Right!.Judge(values, label, known),
            Connective.Or => Left!.Judge(values, label, known) || Right!.Judge(values, label, known),
            Connective.Next => Left!.Judge(values, label, known),
            Connective.Until => Right!.Judge(values, label, known),
            _ => true,
        };
        known?.Add(this, holds);
        return holds;
    }
}

/// <summary>A term that must hold on the runs that are fair to some action tests. A property is one or more of these.</summary>
sealed record Claim(Term Term, FairnessCondition[] Fairness);

/// <summary>A fairness, with the number of its action test.</summary>
sealed record FairnessCondition(int Test, bool IsStrong);

/// <summary>An action test, with the site to blame for it.</summary>
sealed record SitedTest(int Site, ActionTest Test);

/// <summary>A condition without which a claim of a property demands nothing, with the fairness of that claim.</summary>
sealed record Trigger(int Property, Condition Condition, FairnessCondition[] Fairness);
