namespace CpAgents.Engine.Analyses;

/// <summary>
/// Finds the <em>triggers</em> of a claim: the conditions without which it demands nothing. It goes by what the formula means, so
/// <c>p.LeadsTo(q)</c>, <c>Always(p.Implies(Eventually(q)))</c> and <c>!Eventually(p &amp; Always(!q))</c> all have the trigger p.
/// </summary>
/// <param name="terms">The term of each part of the claim's formula.</param>
sealed class TriggerFinder(Dictionary<Formula, Term> terms)
{
    // A formula may use one part many times.
    readonly HashSet<(Literal Part, bool AtStart)> visited = [];
    readonly List<Condition> found = [];

    public List<Condition> Find(Formula claim)
    {
        Visit(Literal.Of(claim, isNegated: false), atStart: true);
        return found;
    }

    /// <param name="part">A part of the formula, as the claim demands it.</param>
    /// <param name="atStart">Whether it lies under no temporal operator, and so counts only at the first point of a run.</param>
    void Visit(Literal part, bool atStart)
    {
        if (!visited.Add((part, atStart))) return;
        Formula formula = part.Formula;
        if (formula.Trigger is { } trigger)
        {
            Visit(Literal.Of(trigger, !part.IsNegated), atStart: false);
            Visit(Literal.Of(formula.Response!, part.IsNegated), atStart: false);
            found.Add(new(terms[trigger], AtStart: false, trigger.ToString));
        }
        else if (part.IsDisjunction)
        {
            VisitDisjunction(part, atStart);
        }
        else
        {
            bool staysAtStart = atStart && formula.Connective is not (Connective.Next or Connective.Until);
            if (formula.Left is not null) Visit(part.Left, staysAtStart);
            if (formula.Right is not null) Visit(part.Right, staysAtStart);
        }
    }

    void VisitDisjunction(Literal part, bool atStart)
    {
        bool isImplication = part.Formula is { Connective: Connective.Or, Left: { Connective: Connective.Not, Trigger: null } };
        if (isImplication)
        {
            Visit(part.Left, atStart);
            Visit(part.Right, atStart);
            AddUnlessAny([part.Left], atStart);
            return;
        }

        List<Literal> alternatives = [];
        AddAlternatives(part, alternatives, seen: []);
        foreach (Literal alternative in alternatives) Visit(alternative, atStart);

        // What looks ahead is demanded only where none of the alternatives about the present holds.
        List<Literal> present = alternatives.FindAll(alternative => !LooksAhead(alternative));
        if (present.Count > 0 && present.Count < alternatives.Count) AddUnlessAny(present, atStart);
    }

    /// <summary>Flattens a disjunction. Its parts that do not look ahead stay whole, so that they read as they were written.</summary>
    void AddAlternatives(Literal disjunction, List<Literal> alternatives, HashSet<Literal> seen)
    {
        foreach (Literal part in (Literal[])[disjunction.Left, disjunction.Right])
        {
            if (!seen.Add(part)) continue;
            if (part.IsDisjunction && LooksAhead(part)) AddAlternatives(part, alternatives, seen);
            else alternatives.Add(part);
        }
    }

    /// <summary>Adds the trigger that none of some literals holds.</summary>
    void AddUnlessAny(List<Literal> excuses, bool atStart)
    {
        Term term = excuses.Select(Opposite).Aggregate((left, right) => new Term(Connective.And, left, right));
        found.Add(new(term, atStart, Describe));

        Term Opposite(Literal excuse) => excuse.IsNegated ? terms[excuse.Formula] : new(Connective.Not, terms[excuse.Formula]);

        string Describe()
        {
            List<string> parts = excuses.ConvertAll(excuse => excuse.IsNegated ? excuse.Formula.ToString() : $"not ({excuse.Formula})");
            string text = parts.Count == 1 ? parts[0] : string.Join(" and ", parts.Select(part => $"({part})"));
            return atStart ? $"{text}, at the start" : text;
        }
    }

    bool LooksAhead(Literal part) => terms[part.Formula].LooksAhead;

    /// <summary>A formula or its negation.</summary>
    sealed record Literal(Formula Formula, bool IsNegated)
    {
        public bool IsDisjunction => Formula.Connective == (IsNegated ? Connective.And : Connective.Or);

        public Literal Left => Of(Formula.Left!, IsNegated);

        public Literal Right => Of(Formula.Right!, IsNegated);

        /// <summary>Takes the leading negations off a formula. That of a leads-to stays, since it names its trigger.</summary>
        public static Literal Of(Formula formula, bool isNegated) =>
            formula is { Connective: Connective.Not, Trigger: null } ? Of(formula.Left!, !isNegated) : new(formula, isNegated);
    }
}

/// <summary>A trigger as it stands in a formula.</summary>
/// <param name="Term">The condition.</param>
/// <param name="AtStart">Whether it counts only at the first point of a run.</param>
/// <param name="Describe">Gives its text, which may be long and is seldom needed.</param>
sealed record Condition(Term Term, bool AtStart, Func<string> Describe);
