using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>
/// Runs the methods of one agent on its own numbered states, with no other agent and no tick. Alone it can meet what its system never
/// lets it, so a method that faults just has no result.
/// </summary>
sealed class LoneAgent(SystemInstance system, AgentSlot slot, EventTable table)
{
    readonly Numbering<ulong[]> states = new(ElementComparer<ulong>.Instance);
    readonly ulong[] scratch = new ulong[system.Words];
    readonly Dictionary<int, BoundAction[]> menus = [];

    public required ProposalBook Book { get; init; }

    /// <summary>Shared by all agents of the system, since an <see cref="Output"/> belongs to its lists.</summary>
    public required HandlerCall Call { get; init; }

    public AgentSlot Slot => slot;

    /// <summary>The number of this agent's part of a system's state.</summary>
    public int StateIn(ulong[] state) => states.Of(Array.ConvertAll(state[slot.Word..(slot.Word + slot.Words)], word => word & slot.Mask));

    public string Describe(int state) => string.Join(", ", StateFields.All([slot], Place(state)));

    public BoundAction[] Proposals(int state)
    {
        if (slot.Proposes is null) return [];
        if (menus.TryGetValue(state, out BoundAction[]? acts)) return acts;
        try
        {
            int menu = Book.Ask(slot, Place(state));
            return menus[state] = Book.Menus[menu].Acts;
        }
        catch (FaultException)
        {
            return menus[state] = [];
        }
    }

    /// <summary>The states that a hook may leave, one for each branch that accepts.</summary>
    public int[] Hook(HandlerRole role, int state) =>
        slot.Find(role) is { } hook ? [.. Run(new(slot, hook), null, state, []).Select(result => result.State)] : [state];

    /// <summary>Every accepted result of this agent's step in an action, given the outputs if it is the actor.</summary>
    public List<(int State, List<Output> Given)> Run(Step step, BoundAction? act, int state, Output[] inputs)
    {
        List<(int, List<Output>)> results = [];
        Call.Script.Reset();
        do
        {
            Call.ClearOutputs();
            foreach (Output input in inputs) input.List.Add(input.Event.Value);
            (Call.CurrentAction, Call.Actor) = (act?.Action, step.Actor);
            if (Accepts(step.Handler, state))
                results.Add((StateIn(scratch), step.Handler.Role == HandlerRole.Reacts ? table.Taken(act!, [step], Call) : []));
        }
        while (Call.Script.Advance());
        return results;
    }

    bool Accepts(Handler handler, int state)
    {
        system.Load(slot, Place(state));
        system.Touch(slot);
        try
        {
            PackFailure ignored = default;
            return slot.Driver.Run(handler.Number, Call).IsAccepted && system.TryStore(slot, scratch, ref ignored);
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            return false;
        }
    }

    ulong[] Place(int state)
    {
        states[state].CopyTo(scratch, slot.Word);
        return scratch;
    }
}
