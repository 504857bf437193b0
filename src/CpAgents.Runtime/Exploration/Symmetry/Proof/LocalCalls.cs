using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>A call of a method or a rule, but for the state that it reads. Actions are given by their numbers.</summary>
/// <param name="Agent">The agent whose method it is, or null for a rule.</param>
/// <param name="Number">The number of the method or the rule.</param>
/// <param name="First">The action, if it takes one.</param>
/// <param name="Second">The second action of a rule.</param>
readonly record struct LocalCall(AgentSlot? Agent, int Number, int First = ActionImages.None, int Second = ActionImages.None)
{
    public Handler? Handler => Agent?.Handlers[Number];
}

/// <summary>
/// Runs calls on the real code, and compares the answer of each with that of its image. An answer is a set: of local states, of
/// proposals, or of one truth value. Outputs have no packed form, so a method is run together with the reactions that
/// lead to its outputs. It belongs to one thread.
/// </summary>
sealed class LocalCalls(SystemInstance system, StateCells cells, ActionImages actions, bool ranks, StopSignal stop)
{
    readonly LocalSteps steps = new(system);
    readonly Renamer renamer = new(cells);
    readonly WordNumbers answer = new(new());
    readonly WordNumbers answerOfImage = new(new());
    readonly ulong[] result = new ulong[system.Words];

    public static void CopyAgent(AgentSlot agent, ReadOnlySpan<ulong> from, Span<ulong> to)
    {
        for (int word = agent.Word; word < agent.Word + agent.Words; word++) to[word] ^= (to[word] ^ from[word]) & agent.Mask;
    }

    public int SiteOf(LocalCall call) => (call.Agent?.FirstSite ?? system.Sites.FirstRule) + call.Number;

    public LocalCall ImageOf(LocalCall call, int generator)
    {
        int[] permutation = cells.Members.Generators[generator];
        AgentSlot? agent = call.Agent is null ? null : system.Agents[cells.Members.Rename(call.Agent.Index, permutation)];
        return new(agent, call.Number, actions.ImageOf(call.First, generator), actions.ImageOf(call.Second, generator));
    }

    /// <summary>Copies the part of a state that a call can read, and clears the rest.</summary>
    public void Project(LocalCall call, ReadOnlySpan<ulong> state, Span<ulong> local)
    {
        local.Clear();
        if (call.Agent is null)
        {
            if (system.Description.Rules[call.Number].ReadsState) state.CopyTo(local);
            return;
        }

        CopyAgent(call.Agent, state, local);
        if (!call.Handler!.TakesOutputs) return;
        foreach (Step step in actions[call.First].StepsLeadingTo(call.Agent)) CopyAgent(step.Agent, state, local);
    }

    /// <summary>Runs a call, and keeps its answer for <see cref="Agrees"/>.</summary>
    /// <exception cref="FaultException">The code is faulty.</exception>
    public void Run(LocalCall call, ReadOnlySpan<ulong> local)
    {
        if (steps.Proposals.IsCrowded) steps.Forget();
        Run(call, local, answer);
    }

    /// <summary>Whether the image of the call that ran last gives the image of its answer. A fault is no such answer.</summary>
    public bool Agrees(LocalCall image, ReadOnlySpan<ulong> local, int generator)
    {
        try
        {
            Run(image, local, answerOfImage);
        }
        catch (FaultException)
        {
            return false;
        }

        if (answerOfImage.Count != answer.Count) return false;
        for (int item = 0; item < answer.Count; item++)
        {
            if (!HasImageOf(answer[item], image, generator)) return false;
        }

        return true;
    }

    bool HasImageOf(ReadOnlySpan<ulong> item, LocalCall image, int generator)
    {
        if (image.Agent is null || item.IsEmpty) return answerOfImage.Find(item) >= 0;
        if (image.Handler!.Role == HandlerRole.Proposes)
            return answerOfImage.Find([(ulong)actions.ImageOf((int)item[0], generator), item[1]]) >= 0;
        renamer.Apply(item, cells.Members.Generators[generator], result);
        return answerOfImage.Find(result) >= 0;
    }

    void Run(LocalCall call, ReadOnlySpan<ulong> local, WordNumbers items)
    {
        items.Clear();
        if (call.Agent is null) items.Add([Ask(call, local) ? 1UL : 0]);
        else if (call.Handler!.Role == HandlerRole.Proposes) AddProposals(call.Agent, local, items);
        else AddResults(call, local, items);
    }

    bool Ask(LocalCall call, ReadOnlySpan<ulong> local)
    {
        BoundAction first = actions[call.First];
        BoundAction second = actions[call.Second];
        return steps.Observer.Ask(call.Number, new(first.Action, first.AsActor, second.Action, second.AsActor), local);
    }

    void AddProposals(AgentSlot agent, ReadOnlySpan<ulong> local, WordNumbers items)
    {
        ProposalSet proposals = steps.ProposalsOf(agent, local);
        for (int i = 0; i < proposals.Actions.Length; i++)
        {
            int preference = ranks ? proposals.Preferences[i] : 0;
            items.Add([(ulong)actions.NumberOf(proposals.Actions[i]), (ulong)preference]);
        }
    }

    /// <summary>Adds the result of each branch that is accepted. One that leaves its bounds counts as an item of no words.</summary>
    void AddResults(LocalCall call, ReadOnlySpan<ulong> local, WordNumbers items)
    {
        steps.Executor.FirstBranch();
        do
        {
            stop.ThrowIfRequested();
            local.CopyTo(result);
            StepResult outcome = RunBranch(call);
            if (outcome != StepResult.Refused) items.Add(outcome == StepResult.Accepted ? result : []);
        }
        while (steps.Executor.NextBranch());
    }

    StepResult RunBranch(LocalCall call)
    {
        steps.Executor.Call.ClearOutputs();
        if (call.First == ActionImages.None) return steps.Executor.RunAlone(new(call.Agent!, call.Handler!), null, result);

        BoundAction action = actions[call.First];
        StepResult outcome = StepResult.Accepted;
        foreach (Step step in action.StepsLeadingTo(call.Agent!))
        {
            StepResult ofStep = steps.Executor.RunAlone(step, action, result);
            if (ofStep == StepResult.Refused) return ofStep;
            if (ofStep == StepResult.Unpackable) outcome = ofStep;
        }

        return outcome;
    }
}
