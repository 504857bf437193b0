using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>A system's <c>comp</c> as a relation on observations, and the two steps that close the product of its agents.</summary>
sealed class WiringSignature(SystemInstance system, EventTable table)
{
    readonly CompTable rules = new(system, new(system));

    /// <summary>
    /// Agents agree on the actions and outputs that they share, every pair of actions passes the rules, and one order suits all.
    /// </summary>
    public InteractionSignature Signature => field ??= InteractionSignature.Synchronous.And(new(Compose));

    /// <summary>
    /// Keeps what is a tick of the whole system among the transitions that leave a state of the product. Only the whole can tell that a
    /// <c>Required</c> partner is missing, and that there is no clique and so the tick may idle.
    /// </summary>
    public IEnumerable<Transition> Close(IReadOnlyList<Transition> transitions) => transitions
        .Where(transition => MeetNeeds(transition.Events))
        .GroupBy(transition => transition.Events.Keep(IsStartBranch))
        .SelectMany(start => start.Any(Moves) ? start.Where(Moves) : start)
        .Select(transition => transition with { Events = transition.Events.Keep(member => member.Kind != EventKind.Internal) });

    static bool Moves(Transition transition) => transition.Events.Any(member => member.Kind == EventKind.Action);

    static bool IsStartBranch(Event member) => member is { Kind: EventKind.Internal, Value: null };

    /// <summary>Whether the orders that the agents saw have no cycle.</summary>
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

    bool Compose(Observation left, EventSet leftInterface, Observation right, EventSet rightInterface)
    {
        if (left.Time != right.Time) return true;
        EventSet both = left.Events.Union(right.Events);
        return PassRules(table.ActionsIn(both)) && HasOrder(both);
    }

    bool PassRules(BoundAction[] actions)
    {
        if (actions.DistinctBy(action => action.Actor).Count() < actions.Length) return false;
        return actions.All(action => HoldsWithoutFault(() => rules.FindForbidding(action, actions, system.Start) is null));
    }

    bool MeetNeeds(EventSet events)
    {
        if (!rules.HasRequired) return true;
        BoundAction[] actions = table.ActionsIn(events);
        return actions.All(action => HoldsWithoutFault(() => rules.HasPartners(action, actions, system.Start)));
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
