using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>
/// Runs the methods of one agent on its own numbered states, with no other agent and no tick. Alone it can meet what its system never
/// lets it, so a method that faults just has no result.
/// </summary>
sealed class LoneAgent(LocalSteps steps, AgentSlot slot, EventTable table)
{
    readonly Numbering<ulong[]> states = new(ElementComparer<ulong>.Instance);
    readonly ulong[] scratch = new ulong[steps.System.Words];
    readonly Dictionary<int, BoundAction[]> menus = [];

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
            return menus[state] = steps.ProposalsOf(slot, Place(state)).Actions;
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
        HandlerCall call = steps.Executor.Call;
        steps.Executor.FirstBranch();
        do
        {
            call.ClearOutputs();
            foreach (Output input in inputs) input.List.Add(input.Event.Value);
            if (Accepts(step, act, state))
                results.Add((StateIn(scratch), step.Handler.Role == HandlerRole.Reacts ? table.Taken(act!, [step], call) : []));
        }
        while (steps.Executor.NextBranch());
        return results;
    }

    bool Accepts(Step step, BoundAction? act, int state)
    {
        try
        {
            return steps.Executor.RunAlone(step, act, Place(state)) == StepResult.Accepted;
        }
        catch (FaultException fault) when (fault.InnerException is not OutOfMemoryException)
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
