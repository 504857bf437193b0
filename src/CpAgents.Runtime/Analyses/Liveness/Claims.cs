using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>Builds the formulas of one copy of a system, and numbers what they ask of states and of actions.</summary>
sealed class Claims
{
    readonly SystemInstance system;
    readonly Observer observer;
    readonly List<Predicate> predicates = [];
    readonly Dictionary<ActionTest, int> testNumbers = [];
    readonly Dictionary<Formula, Term> terms = [];

    // A formula may use one conjunction many times.
    readonly HashSet<(Formula Part, int Property, Fairness[] Assumed)> split = [];
    readonly List<int> shape = [];
    readonly bool forSimulation;

    /// <summary>Builds the formulas.</summary>
    /// <param name="tick">A tick of the copy.</param>
    /// <param name="forSimulation">Whether to number the predicates of every kind of property, and to leave out fairness.</param>
    /// <exception cref="FaultException">A formula or a fairness is faulty.</exception>
    public Claims(Tick tick, bool forSimulation = false)
    {
        system = tick.System;
        observer = tick.Observer;
        this.forSimulation = forSimulation;
        List<SystemProperty> properties = system.Description.Properties;
        PredicateOf = new int[properties.Count];
        Of = new List<Claim>[properties.Count];
        Fairness[] assumed = [.. system.Description.Systems.SelectMany(part => part.System.Assumptions)];
        foreach (Fairness fairness in assumed) Validate(fairness.Test, nameof(Fairness));
        for (int property = 0; property < properties.Count; property++)
        {
            Of[property] = [];
            AddProperty(property, properties[property], assumed);
        }
    }

    /// <summary>By property: the claims that it is made of, if it is <c>Eventually</c> or <c>Temporal</c>.</summary>
    public List<Claim>[] Of { get; }

    /// <summary>By property: the number of its predicate, if it has one.</summary>
    public int[] PredicateOf { get; }

    /// <summary>Runs the predicates and the filters.</summary>
    public Observer Observer => observer;

    public List<Trigger> Triggers { get; } = [];

    /// <summary>The action tests by number.</summary>
    public List<SitedTest> Tests { get; } = [];

    /// <summary>The bit after the predicates' values, which is free to say that a state has no successor.</summary>
    public int DeadEnd => predicates.Count;

    public int ValueWords => BitWriter.WordsFor(predicates.Count + 1);

    public int LabelWords => Math.Max(1, BitWriter.WordsFor(Tests.Count));

    /// <summary>Whether a kind of property takes more to judge than one state at a time.</summary>
    public static bool IsOfRuns(PropertyKind kind) =>
        kind is PropertyKind.Eventually or PropertyKind.AlwaysReachable or PropertyKind.Temporal;

    /// <summary>Sets a bit for each predicate that is true in a state.</summary>
    public void Evaluate(ReadOnlySpan<ulong> state, Span<ulong> values)
    {
        values.Clear();
        if (predicates.Count > 0) system.LoadAll(state);
        for (int i = 0; i < predicates.Count; i++)
        {
            bool isTrue = observer.Test(predicates[i].Site, predicates[i].Code, state);
            values[i >> 6] |= (isTrue ? 1UL : 0) << i;
        }
    }

    /// <exception cref="FaultException">The other copy built other formulas.</exception>
    public void RequireAlike(Claims other)
    {
        if (shape.SequenceEqual(other.shape)) return;
        throw new FaultException(null, "A [Temporal] property",
            "came out otherwise when it was built again. Formulas and fairness must not depend on chance, time or earlier calls");
    }

    void AddProperty(int number, SystemProperty property, Fairness[] assumed)
    {
        if (property.Formula is { } formula)
        {
            Split(Build(number, formula), number, assumed);
            return;
        }

        if (property.Step is not null || property.Kind == PropertyKind.Constraint) return;
        if (forSimulation || IsOfRuns(property.Kind)) PredicateOf[number] = Add(number, property.Predicate!);
        if (forSimulation || property.Kind != PropertyKind.Eventually) return;
        var goal = new Term(Connective.State, number: PredicateOf[number]);
        Of[number].Add(new(Term.Eventually(goal), Number(assumed, number)));
    }

    Formula Build(int property, Func<Formula> formula)
    {
        int site = system.Sites.FirstProperty + property;
        return observer.Evaluate(site, formula)
            ?? throw new FaultException(null, system.Sites[site].Member, "is null. Return a formula");
    }

    // Conjuncts are judged one by one: each has a small automaton, and may have fairness of its own.
    void Split(Formula formula, int property, Fairness[] assumed)
    {
        if (formula.Connective is Connective.And or Connective.Assuming)
        {
            if (!split.Add((formula, property, assumed))) return;
            Split(formula.Left!, property, formula.Assumptions.Length == 0 ? assumed : [.. assumed, .. formula.Assumptions]);
            if (formula.Right is not null) Split(formula.Right, property, assumed);
            return;
        }

        terms.Clear();
        FairnessCondition[] fairness = Number(assumed, property);
        Of[property].Add(new(Translate(formula, property), fairness));
        if (forSimulation) return;
        foreach (Condition condition in new TriggerFinder(terms).Find(formula)) Triggers.Add(new(property, condition, fairness));
    }

    Term Translate(Formula formula, int property)
    {
        if (terms.TryGetValue(formula, out Term? known)) return known;
        int number = formula.Connective switch
        {
            Connective.State => Add(property, formula.Predicate!),
            Connective.Action => Add(property, formula.Test!),
            Connective.Assuming => throw new FaultException(null, system.Description.Properties[property].Name,
                "has Assuming inside another operator. Call Assuming on the whole formula, or on parts that are joined by & or ForAll"),
            _ => formula.Bound ?? -1,
        };
        shape.Add((int)formula.Connective);
        shape.Add(number);
        Term? left = formula.Left is null ? null : Translate(formula.Left, property);
        Term? right = formula.Right is null ? null : Translate(formula.Right, property);
        var term = new Term(formula.Connective, left, right, number);
        terms.Add(formula, term);
        return term;
    }

    FairnessCondition[] Number(Fairness[] assumed, int property)
    {
        FairnessCondition[] numbered = forSimulation
            ? []
            : Array.ConvertAll(assumed, fairness => new FairnessCondition(Add(property, fairness.Test), fairness.IsStrong));
        shape.Add(numbered.Length);
        return numbered;
    }

    int Add(int property, Func<bool> predicate)
    {
        predicates.Add(new(system.Sites.FirstProperty + property, predicate));
        return predicates.Count - 1;
    }

    int Add(int property, ActionTest test)
    {
        if (!testNumbers.TryAdd(test, Tests.Count)) return testNumbers[test];
        Validate(test, system.Description.Properties[property].Name);
        Tests.Add(new(system.Sites.FirstProperty + property, test));
        return Tests.Count - 1;
    }

    // A test that nothing can pass would make its property hold, or fail, for no reason.
    void Validate(ActionTest test, string owner)
    {
        AgentSlot[] actors = system.Agents;
        if (!test.Actor.IsNone)
        {
            AgentSlot actor = Wiring.Held(system.Agents, test.Actor.Identity) ?? throw new FaultException(null, owner,
                "names an agent that the system does not hold. Keep every agent in a field of the system");
            actors = [actor];
        }

        if (actors.Any(actor => actor.Handlers.Any(Performs))) return;
        throw new FaultException(null, owner,
            $"names {test}, but there is no such [Action] method. Name an actor and an action that it performs");

        bool Performs(Handler method) => method.Role == HandlerRole.Action && (test.Action is null || test.Action == method.Action);
    }

    sealed record Predicate(int Site, Func<bool> Code);
}
