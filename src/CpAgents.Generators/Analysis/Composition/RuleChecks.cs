namespace CpAgents.Generators;

/// <summary>Judges a system's <c>[Composable]</c> rules.</summary>
static class RuleChecks
{
    sealed record Rule(IMethodSymbol Method, ITypeSymbol First, ITypeSymbol Second, bool IsRequired, bool IsAlwaysFalse);

    public static IEnumerable<Diagnostic> Of(Wiring wiring, Nesting nesting)
    {
        Rule[] rules =
        [
            .. from pair in wiring.System.MarkedMembers()
               where pair is { Mark: "Composable", Member: IMethodSymbol }
               let method = Dispatch.Resolve((IMethodSymbol)pair.Member, wiring.System)
               let actions = RuleParser.Actions((IMethodSymbol)pair.Member)
               where actions.Length == 2 && actions.All(action => !action.Type.IsUnresolved() && !action.Type.IsOpen())
               select new Rule(method, actions[0].Type, actions[1].Type, RuleParser.IsRequired(method, wiring.System),
                   IsAlwaysFalse(wiring.Bodies[method])),
        ];
        if (rules.Length == 0) yield break;
        (AgentFacts? Facts, bool IsSingle)[] agents =
            [.. wiring.Population().Select(member => (wiring.FactsOf(member.Type), member.IsSingle))];
        bool isKnown = agents.All(agent => agent.Facts is not null) && !nesting.IsPartOfAnother(wiring.System);
        int[] Performers(ITypeSymbol action) =>
            [.. Enumerable.Range(0, agents.Length).Where(index => agents[index].Facts!.Performs(action))];

        foreach (Rule rule in rules)
        {
            (string first, string second, Location location) = (rule.First.Short(), rule.Second.Short(), rule.Method.Place());
            string? idle = !isKnown ? null
                : Performers(rule.First).Length == 0 ? first
                : Performers(rule.Second).Length == 0 ? second
                : null;
            string? unmet = !rule.IsRequired || idle == first ? null
                : idle is not null ? $"no agent performs '{second}'. Add one that does, or remove the rule"
                : rule.IsAlwaysFalse ? "it is always false. Let it hold for some pairs, or remove Required to forbid the pair"
                : rules.FirstOrDefault(other => Forbids(other, rule)) is { } ban
                    ? $"'{ban.Method.Name}' forbids every such pair. Remove one of the two"
                : isKnown && Performers(rule.First).Union(Performers(rule.Second)).ToArray() is [int only] && agents[only].IsSingle
                    ? $"only the same agent performs '{second}', and it acts once in a tick. Add another agent, or remove the rule"
                : null;
            if (unmet is not null) yield return Diagnostic.Create(Rules.UnmetRule, location, rule.Method.Name, first, unmet);
            else if (idle is not null) yield return Diagnostic.Create(Rules.IdleRule, location, wiring.System.Name, idle, rule.Method.Name);
            if (!rule.IsRequired && rule.First.Same(rule.Second) && Asymmetry.IsShown(rule.Method, wiring.Bodies))
                yield return Diagnostic.Create(Rules.AsymmetricRule, location, rule.Method.Name, first);
        }
    }

    static bool Forbids(Rule ban, Rule rule) => ban is { IsRequired: false, IsAlwaysFalse: true }
        && ((ban.First.Same(rule.First) && ban.Second.Same(rule.Second)) || (ban.First.Same(rule.Second) && ban.Second.Same(rule.First)));

    static bool IsAlwaysFalse(IOperation[] body) =>
        body.SelectMany(root => root.Descendants()).OfType<IReturnOperation>().ToArray() is { Length: > 0 } exits
        && exits.All(exit => exit.ReturnedValue?.ConstantValue.Value is false);
}
