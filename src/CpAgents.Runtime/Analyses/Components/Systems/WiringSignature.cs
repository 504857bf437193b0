namespace CpAgents.Components;

/// <summary>A system's <c>comp</c> as a relation on observations, and the two steps that close the product of its agents.</summary>
sealed class WiringSignature(SystemInstance system, EventTable table)
{
    readonly CompTable rules = new(system, new(system));

    /// <summary>
    /// Agents agree on the actions and outputs that they share, every pair of actions passes the rules, and one order suits all.
    /// </summary>
    public InteractionSignature Signature => field ??= InteractionSignature.Synchronous.And(new((left, _, right, _) =>
        left.Time != right.Time || (left.Events.Union(right.Events) is var both && PassRules(Acts(both)) && HasOrder(both))));

    /// <summary>
    /// Keeps what is a tick of the whole system among the transitions that leave a state of the product. Only the whole can tell that a
    /// <c>Required</c> partner is missing, and that there is no clique and so the tick may idle.
    /// </summary>
    public IEnumerable<Transition> Close(IReadOnlyList<Transition> transitions) => transitions
        .Where(transition => MeetNeeds(transition.Events))
        .GroupBy(transition => transition.Events.Keep(member => member is { Kind: EventKind.Internal, Value: null }))
        .SelectMany(start => start.Any(Moves) ? start.Where(Moves) : start)
        .Select(transition => transition with { Events = transition.Events.Keep(member => member.Kind != EventKind.Internal) });

    static bool Moves(Transition transition) => transition.Events.Any(member => member.Kind == EventKind.Action);

    static bool HasOrder(EventSet events)
    {
        List<Precedence> open = [.. events.Select(member => member.Value).OfType<Precedence>()];
        while (open.Count > 0)
        {
            HashSet<int> waiting = [.. open.Select(edge => edge.Later)];
            if (open.RemoveAll(edge => !waiting.Contains(edge.Earlier)) == 0) return false;
        }

        return true;
    }

    BoundAction[] Acts(EventSet events) => [.. events.Where(table.IsAction).Select(table.ActOf)];

    bool PassRules(BoundAction[] acts)
    {
        if (acts.DistinctBy(act => act.Actor).Count() < acts.Length) return false;
        return acts.All(act => HoldsWithoutFault(() => rules.FindForbidding(act, acts, system.Start) is null));
    }

    bool MeetNeeds(EventSet events)
    {
        if (!rules.HasRequired) return true;
        BoundAction[] acts = Acts(events);
        return acts.All(act => HoldsWithoutFault(() => rules.HasPartners(act, acts, system.Start)));
    }

    static bool HoldsWithoutFault(Func<bool> test)
    {
        try
        {
            return test();
        }
        catch (FaultException)
        {
            // A partial product can pair actions that the whole never does. Where the system does, it has reported the fault.
            return false;
        }
    }
}
