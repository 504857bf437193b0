namespace CpAgents.Engine.Semantics;

/// <summary>Asks the <see cref="ComposableAttribute"/> rules about given actions, in the state after tick start.</summary>
static class RuleTrial
{
    public static Obstacle? FirstBroken(Tick tick, BoundAction[] clique, ulong[] started)
    {
        List<CompRule> rules = tick.System.Description.Rules;
        for (int number = 0; number < rules.Count; number++)
        {
            CompRule rule = rules[number];
            foreach (BoundAction first in clique)
            {
                if (first.Handler.Action != rule.First) continue;
                bool hasPartner = false;
                foreach (BoundAction second in clique)
                {
                    if (second.Actor == first.Actor || second.Handler.Action != rule.Second) continue;
                    bool holds = tick.Observer.Ask(number, first, second, started);
                    if (!holds && !rule.Required)
                        return new(null, $"rule {rule.Name} forbids {Stepper.Text(first)} beside {Stepper.Text(second)}");
                    hasPartner |= rule.Required && holds
                        && (rule.First != rule.Second || tick.Observer.Ask(number, second, first, started));
                }

                if (rule.Required && !hasPartner)
                    return new(first,
                        $"forbidden by rule {rule.Name}, which requires a matching {rule.Second.Name} of another agent beside it");
            }
        }

        return null;
    }

    /// <summary>Whether some rule requires beside an action one of the other's type, from another agent.</summary>
    public static bool Requires(Tick tick, BoundAction act, BoundAction other) => act.Actor != other.Actor
        && tick.System.Description.Rules.Exists(rule =>
            rule.Required && rule.First == act.Handler.Action && rule.Second == other.Handler.Action);

    /// <summary>The name of a rule that forbids a pair, or null.</summary>
    public static string? Forbidding(Tick tick, BoundAction first, BoundAction second, ulong[] started)
    {
        List<CompRule> rules = tick.System.Description.Rules;
        for (int number = 0; number < rules.Count && first.Actor != second.Actor; number++)
        {
            if (!rules[number].Required && (Forbids(first, second) || Forbids(second, first))) return rules[number].Name;

            bool Forbids(BoundAction a, BoundAction b) =>
                rules[number].First == a.Handler.Action && rules[number].Second == b.Handler.Action
                    && !tick.Observer.Ask(number, a, b, started);
        }

        return null;
    }
}
