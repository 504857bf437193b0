using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// A system seen agent by agent, with no rules and no strategy. What an agent proposes, and what one of its steps does, depends only
/// on its own bits of a state; the steps of a <see cref="JointStep"/> say which agents it touches. The <see cref="Tick"/> is built on
/// this view, so the two cannot disagree.
/// </summary>
sealed class LocalSteps
{
    readonly TickStarts tickStarts;
    readonly bool isPeriodic;
    readonly int words;

    /// <summary>Prepares the steps of one copy of a system.</summary>
    /// <param name="system">The copy.</param>
    /// <param name="isVerbose">Whether to keep the text of each choice and the reason for each refusal, which allocates.</param>
    public LocalSteps(SystemInstance system, bool isVerbose = false)
    {
        System = system;
        Observer = new(system);
        Proposals = ProposalTable.For(system, Observer);
        Executor = new(system, Proposals, isVerbose);
        Initial = JointStep.OfHook(HandlerRole.Initial, system.Agents);
        TickEnd = JointStep.OfHook(HandlerRole.TickEnd, system.Agents);
        if (system.Description.Setups.Count > 0) SystemStart = new(this);
        tickStarts = new(system);
        isPeriodic = system.Layout.Cycle > 1;
        words = system.Words;
    }

    public SystemInstance System { get; }

    public Observer Observer { get; }

    public ProposalTable Proposals { get; }

    /// <summary>Runs steps on the agents' real code.</summary>
    public StepExecutor Executor { get; }

    /// <summary>Every agent's <see cref="InitialAttribute"/> method, or null if none has one.</summary>
    public JointStep? Initial { get; private set; }

    /// <summary>What makes initial states in place of <see cref="Initial"/>, if a system has such a method too.</summary>
    public SystemStart? SystemStart { get; }

    /// <summary>Every agent's tick end, or null if none has one.</summary>
    public JointStep? TickEnd { get; private set; }

    /// <summary>Whether some agent has a tick start.</summary>
    public bool StartsTicks => tickStarts.All is not null;

    /// <summary>Whether a tick does nothing to the state but apply actions: there is no clock, no tick start and no tick end.</summary>
    public bool HasOnlyActions => !isPeriodic && tickStarts.All is null && TickEnd is null;

    /// <summary>Whether an agent of some period is due. Most systems have no clock, and the first test spares them the division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDue(ulong period, ulong phase) => phase == 0 || phase % period == 0;

    public bool IsDue(AgentSlot agent, ReadOnlySpan<ulong> state) => IsDue((ulong)agent.Period, PhaseOf(new(state)));

    /// <summary>The tick number modulo the common cycle of the periods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong PhaseOf(StateRef state) => isPeriodic ? System.Layout.Phase(state) : 0;

    /// <summary>Whether some agent's method with a role takes a <see cref="Choice"/>.</summary>
    public bool Chooses(HandlerRole role)
    {
        foreach (AgentSlot agent in System.Agents)
        {
            foreach (Handler handler in agent.Handlers)
            {
                if (handler.Role == role && handler.Chooses) return true;
            }
        }

        return false;
    }

    /// <summary>What an agent proposes when it is due, by its real code.</summary>
    /// <exception cref="FaultException">The agent's code is faulty.</exception>
    public ProposalSet ProposalsOf(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        // Asking may replace the array of sets, so that is read afterwards.
        int number = agent.Proposes is null ? ProposalTable.Nothing : Proposals.Ask(agent, state);
        return Proposals.Sets[number];
    }

    /// <summary>The tick start of the agents that are due in a state, or null if none has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JointStep? TickStartIn(StateRef state) => isPeriodic ? tickStarts.At(System.Layout.Phase(state)) : tickStarts.All;

    /// <summary>Copies a state with its clock advanced, and returns the tick start that is still to be applied to the copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JointStep? BeginTick<TWidth>(StateRef state, StateRef copy) where TWidth : struct, IWidth
    {
        state.CopyTo<TWidth>(copy, words);
        if (isPeriodic) System.Layout.AdvanceClock(copy);
        return TickStartIn(state);
    }

    /// <summary>Drops every joint step, and with it the answers that it remembers.</summary>
    public void Forget()
    {
        Proposals.Forget();
        tickStarts.Forget();
        Initial = JointStep.OfHook(HandlerRole.Initial, System.Agents);
        TickEnd = JointStep.OfHook(HandlerRole.TickEnd, System.Agents);
    }
}
