namespace CpAgents.Engine.Semantics;

/// <summary>A rule that a clique breaks.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="First">The action that lacks its partner, or the first of the forbidden pair.</param>
/// <param name="Second">The second of the forbidden pair, or null if a partner is missing.</param>
readonly record struct RuleBreach(CompRule Rule, BoundAction First, BoundAction? Second);

/// <summary>
/// What a system's <see cref="ComposableAttribute"/> rules mean. <see cref="Forbids"/>, <see cref="NeedsPartner"/> and
/// <see cref="IsPartner"/> are the definition, and everything that composes actions goes through them. Rules are given by their
/// numbers, and each state is the one after tick start.
/// </summary>
sealed class CompTable(SystemInstance system, Observer observer)
{
    readonly CompRule[] rules = [.. system.Description.Rules];

    public int Count => rules.Length;

    /// <summary>Whether the same actions may compose otherwise in another state.</summary>
    public bool ReadsState { get; } = system.Description.Rules.Exists(rule => rule.ReadsState);

    /// <summary>Whether some rule is <c>Required</c>.</summary>
    public bool HasRequired { get; } = system.Description.Rules.Exists(rule => rule.Required);

    /// <summary>Whether some rule can forbid a pair.</summary>
    public bool HasForbidding { get; } = system.Description.Rules.Exists(rule => !rule.Required);

    /// <summary>Hears of each call of the model's code before it is made.</summary>
    public ICallListener? Listener { get; set; }

    public CompRule this[int rule] => rules[rule];

    /// <summary>Whether a rule judges two actions, taken in the order of its parameters.</summary>
    public bool IsAbout(int rule, BoundAction first, BoundAction second) =>
        first.Type == rules[rule].First && second.Type == rules[rule].Second && first.Actor != second.Actor;

    /// <summary>Whether a rule forbids two actions, taken in the order of its parameters. A clique must pass in both orders.</summary>
    public bool Forbids(int rule, BoundAction first, BoundAction second, ReadOnlySpan<ulong> state) =>
        !rules[rule].Required && IsAbout(rule, first, second) && !Ask(rule, first, second, state);

    /// <summary>Whether a rule allows an action only beside a partner.</summary>
    public bool NeedsPartner(int rule, BoundAction action) => rules[rule].Required && action.Type == rules[rule].First;

    /// <summary>Whether another action is a partner for one that needs it. A rule over one type must hold both ways round.</summary>
    public bool IsPartner(int rule, BoundAction action, BoundAction other, ReadOnlySpan<ulong> state)
    {
        if (!IsAbout(rule, action, other) || !Ask(rule, action, other, state)) return false;
        return !IsAbout(rule, other, action) || Ask(rule, other, action, state);
    }

    /// <summary>The first rule that forbids an action beside one of some others, in either order, or null.</summary>
    public CompRule? FindForbidding(BoundAction action, ReadOnlySpan<BoundAction> others, ReadOnlySpan<ulong> state)
    {
        for (int rule = 0; rule < rules.Length; rule++)
        {
            if (action.Type != rules[rule].First && action.Type != rules[rule].Second) continue;
            foreach (BoundAction other in others)
            {
                if (Forbids(rule, action, other, state) || Forbids(rule, other, action, state)) return rules[rule];
            }
        }

        return null;
    }

    /// <summary>Whether an action finds in a clique every partner that it needs.</summary>
    public bool HasPartners(BoundAction action, ReadOnlySpan<BoundAction> clique, ReadOnlySpan<ulong> state)
    {
        for (int rule = 0; rule < rules.Length; rule++)
        {
            if (LacksPartner(rule, action, clique, state)) return false;
        }

        return true;
    }

    /// <summary>The first rule that a clique breaks, or null if it satisfies them all.</summary>
    public RuleBreach? FindBreach(ReadOnlySpan<BoundAction> clique, ReadOnlySpan<ulong> state)
    {
        for (int rule = 0; rule < rules.Length; rule++)
        {
            foreach (BoundAction first in clique)
            {
                if (LacksPartner(rule, first, clique, state)) return new(rules[rule], first, null);
                foreach (BoundAction second in clique)
                {
                    if (Forbids(rule, first, second, state)) return new(rules[rule], first, second);
                }
            }
        }

        return null;
    }

    /// <summary>Whether some rule requires beside an action one of the other's type. No rule is asked.</summary>
    public bool MayNeed(BoundAction action, BoundAction other)
    {
        for (int rule = 0; rule < rules.Length; rule++)
        {
            if (NeedsPartner(rule, action) && IsAbout(rule, action, other)) return true;
        }

        return false;
    }

    bool LacksPartner(int rule, BoundAction action, ReadOnlySpan<BoundAction> clique, ReadOnlySpan<ulong> state)
    {
        if (!NeedsPartner(rule, action)) return false;
        foreach (BoundAction other in clique)
        {
            if (IsPartner(rule, action, other, state)) return false;
        }

        return true;
    }

    bool Ask(int rule, BoundAction first, BoundAction second, ReadOnlySpan<ulong> state)
    {
        try
        {
            Listener?.Asking(rule, first, second, state);
            return observer.Ask(rule, new(first.Action, first.AsActor, second.Action, second.AsActor), state);
        }
        catch (FaultException fault)
        {
            fault.During ??= $"for {first} and {second}";
            throw;
        }
    }
}
