using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The start of a system that has <see cref="InitialAttribute"/> methods of its own. Those may read and change any agent, so they are
/// no <see cref="JointStep"/>, and no table remembers them. Each run takes one branch, as the <see cref="StepExecutor"/> has set it.
/// </summary>
sealed class SystemStart(LocalSteps steps)
{
    readonly SystemInstance system = steps.System;
    readonly ChoiceScript script = steps.Executor.Call.Script;
    readonly ulong[] before = new ulong[steps.System.Words];
    readonly ulong[] repeated = new ulong[steps.System.Words];
    (string Member, string? Reason)? refusal;

    /// <summary>Makes an initial state: first by the agents' methods, then by the systems'. After a refusal it is garbage.</summary>
    /// <exception cref="FaultException">A method is faulty.</exception>
    public bool Run(Span<ulong> state)
    {
        system.Start.CopyTo(state);
        if (steps.Initial is { } ofAgents && !steps.Executor.Run(ofAgents, state)) return false;
        for (int number = 0; number < system.Description.Setups.Count; number++)
        {
            if (!RunSetup(number, state)) return false;
        }

        return true;
    }

    /// <summary>Makes the initial state of the branch that a function picks, given each choice's count and first weight.</summary>
    public bool RunPicking(Span<ulong> state, Func<int, double, int> pick)
    {
        script.Reset();
        script.Draw = pick;
        try
        {
            return Run(state);
        }
        finally
        {
            script.Draw = null;
        }
    }

    /// <summary>The fault of a system whose every branch has been refused. Any property would hold of it.</summary>
    public FaultException NoState() => new(null, refusal?.Member ?? "An [Initial] method",
        $"leaves no initial state: every way to choose is refused, the last with \"{refusal?.Reason}\". Accept at least one");

    bool RunSetup(int number, Span<ulong> state)
    {
        SystemSetup setup = system.Description.Setups[number];
        CodeSites sites = system.Sites;
        int site = sites.FirstSetup + number;
        int choicesBefore = script.Position;
        state.CopyTo(before);
        try
        {
            int repeats = sites.Enter(site);
            bool isAccepted = Call(setup, site, state);
            int choicesAfter = script.Position;
            for (; repeats > 0; repeats--)
            {
                script.Position = choicesBefore;
                before.CopyTo(repeated, 0);
                bool hasSameAnswer = Call(setup, site, repeated) == isAccepted && script.Position == choicesAfter;
                if (!hasSameAnswer || !state.SequenceEqual(repeated)) throw sites.NotDeterministic(site);
            }

            sites.Leave();
            return isAccepted;
        }
        catch (Exception thrown)
        {
            FaultException fault = sites.Threw(site, thrown);
            fault.During ??= "at the start";
            throw fault;
        }
    }

    bool Call(SystemSetup setup, int site, Span<ulong> state)
    {
        script.Agent = ChoicePoint.OfSystem;
        script.Member = setup.Name;
        system.LoadAll(state);
        foreach (AgentSlot agent in system.Agents) system.Touch(agent);
        int declared = CountDeclarations();
        Reaction reaction = setup.Run(steps.Executor.Call);
        system.Guard(site);
        if (CountDeclarations() != declared)
        {
            throw new FaultException(null, setup.Name,
                "calls Connect, SetPeriod, Assume or Interchangeable, which are the same in every state. Call them in the constructor");
        }

        if (reaction.IsAccepted) system.StoreAll(state, $"at the start, after {setup.Name}");
        else refusal = (setup.Name, reaction.Reason);
        return reaction.IsAccepted;
    }

    int CountDeclarations()
    {
        int count = 0;
        foreach ((_, SystemBase part) in system.Description.Systems)
            count += part.Links.Count + part.Assumptions.Count + part.Interchangeables.Count;
        return count;
    }
}
