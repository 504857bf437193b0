using CpAgents.Components;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Runs the methods of one agent on its own numbered states, with no other agent and no tick. Alone it can meet what its system never
/// lets it, so a method that faults just has no result.
/// </summary>
sealed class IsolatedAgent(LocalSteps steps, AgentSlot slot, EventTable table)
{
    readonly Numbering<ulong[]> states = new(ElementComparer<ulong>.Instance);
    readonly ulong[] scratch = new ulong[steps.System.Words];
    readonly Dictionary<int, BoundAction[]> proposals = [];

    public AgentSlot Slot => slot;

    public SystemInstance System => steps.System;

    /// <summary>The initial states, where the system chooses them across its agents. Else null.</summary>
    public ulong[][]? SharedStarts { get; init; }

    /// <summary>The states in which the agent can start: its part of each of <see cref="SharedStarts"/>, if there are such.</summary>
    public int[] Starts => field ??=
        SharedStarts is { } shared ? Array.ConvertAll(shared, StateIn) : [.. Hook(HandlerRole.Initial, StateIn(System.Start)).Distinct()];

    /// <summary>The number of this agent's part of a system's state.</summary>
    public int StateIn(ulong[] state) => states.Of(Array.ConvertAll(state[slot.Word..(slot.Word + slot.Words)], word => word & slot.Mask));

    public string Describe(int state) => string.Join(", ", StateFields.All([slot], Place(state)));

    public BoundAction[] Proposals(int state)
    {
        if (slot.Proposes is null) return [];
        if (proposals.TryGetValue(state, out BoundAction[]? actions)) return actions;
        try
        {
            return proposals[state] = steps.ProposalsOf(slot, Place(state)).Actions;
        }
        catch (FaultException)
        {
            return proposals[state] = [];
        }
    }

    /// <summary>The states that a hook may leave, one for each branch that accepts.</summary>
    public int[] Hook(HandlerRole role, int state) =>
        slot.Find(role) is { } hook ? [.. Run(new(slot, hook), null, state, []).Select(result => result.State)] : [state];

    /// <summary>Every accepted result of this agent's step in an action, given the outputs that it takes.</summary>
    public List<(int State, List<OutputEvent> Given)> Run(Step step, BoundAction? action, int state, OutputEvent[] inputs)
    {
        List<(int, List<OutputEvent>)> results = [];
        HandlerCall call = steps.Executor.Call;
        steps.Executor.FirstBranch();
        do
        {
            call.ClearOutputs();
            foreach (OutputEvent input in inputs) input.List.Add(input.Event.Value);
            if (!Accepts(step, action, state)) continue;
            List<OutputEvent> given = step.Handler.Role == HandlerRole.Reacts ? table.Taken(action!, [step], call) : [];
            results.Add((StateIn(scratch), given));
        }
        while (steps.Executor.NextBranch());
        return results;
    }

    bool Accepts(Step step, BoundAction? action, int state)
    {
        try
        {
            return steps.Executor.RunAlone(step, action, Place(state)) == StepResult.Accepted;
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
