namespace CpAgents.Generators;

/// <summary>Judges a system's <c>[Composable]</c> rules.</summary>
sealed class RuleChecks
{
    readonly Wiring wiring;
    readonly Rule[] rules;
    readonly Member[] agents;

    // Whether the types show every agent that the rules will ever judge.
    readonly bool isPopulationKnown;

    sealed record Rule(IMethodSymbol Method, ITypeSymbol First, ITypeSymbol Second, bool IsRequired, bool IsAlwaysFalse);

    /// <summary>The agents of one field, which is a single agent unless it is an array.</summary>
    sealed record Member(AgentFacts? Facts, bool IsSingle);

    RuleChecks(Wiring wiring, Nesting nesting, Rule[] rules)
    {
        this.wiring = wiring;
        this.rules = rules;
        agents = [.. wiring.Population().Select(member => new Member(wiring.FactsOf(member.Type), member.IsSingle))];
        isPopulationKnown = agents.All(agent => agent.Facts is not null) && !nesting.IsPartOfAnother(wiring.System);
    }

    public static IEnumerable<Diagnostic> Of(Wiring wiring, Nesting nesting)
    {
        Rule[] rules = [.. RulesOf(wiring)];
        return rules.Length == 0 ? [] : rules.SelectMany(new RuleChecks(wiring, nesting, rules).Judge);
    }

    static IEnumerable<Rule> RulesOf(Wiring wiring)
    {
        foreach ((ISymbol member, string mark) in wiring.System.MarkedMembers())
        {
            if (mark != "Composable" || member is not IMethodSymbol declared) continue;
            IParameterSymbol[] actions = RuleParser.Actions(declared);
            if (actions.Length != 2 || actions.Any(action => action.Type.IsUnresolved() || action.Type.IsOpen())) continue;
            IMethodSymbol method = Dispatch.Resolve(declared, wiring.System);
            bool isRequired = RuleParser.IsRequired(declared, wiring.System);
            yield return new(method, actions[0].Type, actions[1].Type, isRequired, IsAlwaysFalse(wiring.Bodies[method]));
        }
    }

    IEnumerable<Diagnostic> Judge(Rule rule)
    {
        Location location = rule.Method.Place();
        string name = rule.Method.Name;
        if (WhyUnmet(rule) is { } cause)
            yield return Diagnostic.Create(Rules.UnmetRule, location, name, rule.First.Short(), cause);
        else if (new[] { rule.First, rule.Second }.FirstOrDefault(IsNeverPerformed) is { } idle)
            yield return Diagnostic.Create(Rules.IdleRule, location, wiring.System.Name, idle.Short(), name);

        if (!rule.IsRequired && rule.First.Same(rule.Second) && Asymmetry.IsShown(rule.Method, wiring.Bodies))
            yield return Diagnostic.Create(Rules.AsymmetricRule, location, name, rule.First.Short());
    }

    string? WhyUnmet(Rule rule)
    {
        if (!rule.IsRequired || IsNeverPerformed(rule.First)) return null;
        string second = rule.Second.Short();
        if (IsNeverPerformed(rule.Second)) return $"no agent performs '{second}'. Add one that does, or remove the rule";
        if (rule.IsAlwaysFalse) return "it is always false. Let it hold for some pairs, or remove Required to forbid the pair";
        if (rules.FirstOrDefault(other => Forbids(other, rule)) is { } ban)
            return $"'{ban.Method.Name}' forbids every such pair. Remove one of the two";
        if (!isPopulationKnown) return null;

        Member[] performers = [.. agents.Where(agent => agent.Facts!.Performs(rule.First) || agent.Facts.Performs(rule.Second))];
        if (performers is not [{ IsSingle: true }]) return null;
        return $"only the same agent performs '{second}', and it acts once in a tick. Add another agent, or remove the rule";
    }

    bool IsNeverPerformed(ITypeSymbol action) => isPopulationKnown && !agents.Any(agent => agent.Facts!.Performs(action));

    static bool Forbids(Rule ban, Rule rule)
    {
        if (ban.IsRequired || !ban.IsAlwaysFalse) return false;
        bool isSamePair = ban.First.Same(rule.First) && ban.Second.Same(rule.Second);
        bool isSwappedPair = ban.First.Same(rule.Second) && ban.Second.Same(rule.First);
        return isSamePair || isSwappedPair;
    }

    static bool IsAlwaysFalse(IOperation[] body)
    {
        IReturnOperation[] exits = [.. body.SelectMany(root => root.Descendants()).OfType<IReturnOperation>()];
        return exits.Length > 0 && exits.All(exit => exit.ReturnedValue?.ConstantValue.Value is false);
    }
}
