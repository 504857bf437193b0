namespace CpAgents.Engine.Analyses;

/// <summary>The outermost operator of a <see cref="Subformula"/>. A proposition is anything that does not look ahead.</summary>
enum Operator { Proposition, And, Or, Next, Until, Release }

/// <summary>A term or its negation, seen in negation normal form.</summary>
sealed record Subformula
{
    public Subformula(Term term, bool isNegated = false)
    {
        for (; term.Connective == Connective.Not; term = term.Left!) isNegated = !isNegated;
        Term = term;
        IsNegated = isNegated;
    }

    public static Subformula True => new(Term.True);

    public Term Term { get; }

    public bool IsNegated { get; }

    public Operator Operator => Term.Connective switch
    {
        _ when !Term.LooksAhead => Operator.Proposition,
        Connective.Next => Operator.Next,
        Connective.Until => IsNegated ? Operator.Release : Operator.Until,
        _ => (Term.Connective == Connective.And) != IsNegated ? Operator.And : Operator.Or,
    };

    public Subformula Left => new(Term.Left!, IsNegated);

    public Subformula Right => new(Term.Right!, IsNegated);

    public bool IsProposition => !Term.LooksAhead;

    /// <summary>Whether it is an until or a release without a bound.</summary>
    public bool IsEndless => Term is { Connective: Connective.Until, Number: < 0 };

    /// <summary>Whether it is "eventually <see cref="Right"/>".</summary>
    public bool IsEventually => IsEndless && !IsNegated && Left is { Term.Connective: Connective.True, IsNegated: false };

    /// <summary>Whether it is "always <see cref="Right"/>".</summary>
    public bool IsAlways => (!this).IsEventually;

    public static Subformula operator !(Subformula formula) => new(formula.Term, !formula.IsNegated);

    public static Subformula operator &(Subformula left, Subformula right) => new(new Term(Connective.And, left.ToTerm(), right.ToTerm()));

    public static Subformula operator |(Subformula left, Subformula right) => !(!left & !right);

    public static Subformula Eventually(Subformula goal) => new(Term.Eventually(goal.ToTerm()));

    public static Subformula Always(Subformula invariant) => !Eventually(!invariant);

    public static Subformula All(IEnumerable<Subformula> parts) => parts.DefaultIfEmpty(True).Aggregate((left, right) => left & right);

    public static Subformula Any(IEnumerable<Subformula> parts) => !All(parts.Select(part => !part));

    public Term ToTerm() => IsNegated ? new(Connective.Not, Term) : Term;

    /// <summary>The same operator on other operands. A next has only the first.</summary>
    public Subformula With(Subformula left, Subformula? right = null)
    {
        if (left == Left && (right is null || right == Right)) return this;
        Term first = (IsNegated ? !left : left).ToTerm();
        Term? second = right is null ? null : (IsNegated ? !right : right).ToTerm();
        return new(new Term(Term.Connective, first, second, Term.Number), IsNegated);
    }

    /// <summary>The distinct parts that are joined by "and", or else the whole. A proposition stays whole.</summary>
    public List<Subformula> Conjuncts()
    {
        List<Subformula> parts = [];
        HashSet<Subformula> seen = [];
        Add(this);
        return parts;

        void Add(Subformula part)
        {
            if (!seen.Add(part)) return;
            if (part.Operator != Operator.And)
            {
                parts.Add(part);
                return;
            }

            Add(part.Left);
            Add(part.Right);
        }
    }

    /// <summary>The same for "or".</summary>
    public List<Subformula> Disjuncts() => (!this).Conjuncts().ConvertAll(part => !part);

    // The members that a record would print lead on without end.
    public override string ToString() => $"{Operator}";
}
