using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>What happened in a tick, besides its results.</summary>
/// <param name="Proposed">Some due agent proposed something.</param>
/// <param name="Moved">The strategy kept a clique. If not, any results are those of idling.</param>
readonly record struct TickOutcome(bool Proposed, bool Moved);

/// <summary>
/// A system as a transition system: its initial states, and the transitions that leave a state. Each call says what it wants to
/// know, and no call depends on an earlier one. A tick belongs to one thread. docs/semantics.md has the same steps in the same words.
/// </summary>
/// <remarks>
/// Any expansion may throw a <see cref="FaultException"/> if the model is faulty, or a <see cref="StopException"/> if a stop was
/// requested or memory ran out. The tick can be used again afterwards.
/// </remarks>
sealed class Tick
{
    readonly TickContext context;
    readonly SuccessorBuffer results;
    readonly MemoTables tables;
    readonly Proposer[] proposers;
    readonly int[] proposalSets;
    readonly ulong[] started;
    readonly Composer composer;
    readonly SingleComposer? singleComposer;
    readonly InterleavingCache? interleavingCache;
    readonly int words;
    readonly bool actionsChoose;

    // Whether each action meets the very state in which it was proposed, and nothing depends on one that is refused.
    readonly bool siftsProposals;
    OptionWeigher? weigher;

    /// <summary>Prepares the ticks of one copy of a system.</summary>
    /// <param name="system">The copy.</param>
    /// <param name="settings">The strategy, K and order.</param>
    /// <param name="tableBytes">How much memory may go to remembering agents' answers. With 0, their code runs every time.</param>
    /// <param name="budget">The limit on buffers.</param>
    /// <param name="stop">Ends a long tick with a <see cref="StopException"/>.</param>
    /// <param name="isVerbose">Whether to keep the text of each choice and the reason for each refusal, which allocates.</param>
    public Tick(SystemInstance system, TickSettings settings, long tableBytes = 0, MemoryBudget? budget = null, StopSignal? stop = null,
        bool isVerbose = false)
    {
        System = system;
        Steps = new(system, isVerbose);
        context = new(Steps, settings, tableBytes, budget ?? new(), stop ?? new());
        results = context.Results;
        tables = context.Tables;
        words = system.Words;
        AgentSlot[] actors = Array.FindAll(system.Agents, agent => agent.Proposes is not null);
        proposers = Array.ConvertAll(actors, agent => new Proposer(agent));
        proposalSets = new int[proposers.Length];
        started = new ulong[words];
        composer = new(context, proposers.Length);
        actionsChoose = Steps.Chooses(HandlerRole.Action) || Steps.Chooses(HandlerRole.Reacts);
        Chooses = actionsChoose || Steps.Chooses(HandlerRole.TickStart) || Steps.Chooses(HandlerRole.TickEnd);
        siftsProposals = words > 1 && tables.AreWanted && !settings.AllowsCompany && Rules.Count == 0 && !Steps.StartsTicks;
        if (SingleComposer.Suits(context)) singleComposer = new(context);
        if (InterleavingCache.Suits(context)) interleavingCache = new(context, proposers);
        if (words > 1 && tables.AreWanted) Properties = new(this, tables.Budget);
    }

    public SystemInstance System { get; }

    /// <summary>The same model seen agent by agent.</summary>
    public LocalSteps Steps { get; }

    public TickSettings Settings => context.Settings;

    public CompTable Rules => context.Rules;

    public Observer Observer => Steps.Observer;

    /// <summary>Judges properties through memo tables, or is null if there are none or a state is too small to gain by them.</summary>
    public PropertyJudge? Properties { get; }

    public MemoryBudget Budget => context.Budget;

    public StopSignal Stop => context.Stop;

    /// <summary>Whether some method of a tick takes a <see cref="Choice"/>. If none does, every option has one outcome.</summary>
    public bool Chooses { get; }

    /// <summary>The results of the last expansion. A caller that works on them in bulk, as the level search does, needs no sink.</summary>
    public Successors Successors => new(results);

    /// <summary>Tells a listener of every call of the model's code from now on. It must come before the first expansion.</summary>
    public void Listen(ICallListener listener)
    {
        Steps.Proposals.Listener = listener;
        Steps.Executor.Listener = listener;
        Rules.Listener = listener;
    }

    /// <summary>Lists the initial states in <see cref="Successors"/>.</summary>
    public void Initialize(TickDetail detail = TickDetail.None)
    {
        Restart(detail);
        if (Steps.SystemStart is { } start) context.AddInitialStates(start);
        else context.AddResults(Steps.Initial, new(System.Start), []);
    }

    /// <summary>Lists the initial states in <see cref="Successors"/>, and sends them to a sink as the outcomes of one option.</summary>
    public void Initialize<TSink>(ref TSink sink) where TSink : struct, ITransitionSink
    {
        Initialize(TSink.Wants);
        Send(0, ref sink);
    }

    /// <summary>Lists the successors of a state in <see cref="Successors"/>, and sends them to a sink.</summary>
    public TickOutcome Expand<TSink>(ReadOnlySpan<ulong> state, ref TSink sink) where TSink : struct, ITransitionSink
    {
        TickOutcome outcome = Expand(state, TSink.Wants);
        Send(0, ref sink);
        return outcome;
    }

    /// <summary>Sends the successors of a state to a sink, and leaves <see cref="Successors"/> as it was.</summary>
    public TickOutcome ExpandAside<TSink>(ReadOnlySpan<ulong> state, ref TSink sink) where TSink : struct, ITransitionSink
    {
        SuccessorBuffer.Position before = results.Save();
        try
        {
            BeginState(TSink.Wants);
            TickOutcome outcome = words == 1 ? Run<OneWord>(new(state)) : Run<ManyWords>(new(state));
            Send(before.Results, ref sink);
            return outcome;
        }
        finally
        {
            results.Restore(before);
        }
    }

    /// <summary>Lists the successors of a state in <see cref="Successors"/>.</summary>
    public TickOutcome Expand(ReadOnlySpan<ulong> state, TickDetail detail = TickDetail.None) =>
        words == 1 ? Expand<OneWord>(new StateRef(state), detail) : Expand<ManyWords>(new StateRef(state), detail);

    /// <inheritdoc cref="Expand(ReadOnlySpan{ulong}, TickDetail)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TickOutcome Expand<TWidth>(StateRef state, TickDetail detail = TickDetail.None) where TWidth : struct, IWidth
    {
        Restart(detail);
        return Run<TWidth>(state);
    }

    /// <summary>Lists the successors of a state, but if a clique is kept, those that equal the state may be left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TickOutcome ExpandChanges<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        Restart(TickDetail.None);
        if (typeof(TWidth) != typeof(OneWord) || interleavingCache is null) return Run<TWidth>(state);
        if (Steps.Proposals.IsCrowded) Forget();
        TickOutcome outcome = interleavingCache.AddChanges(state[0]);
        if (!outcome.Moved) Idle<TWidth>(state);
        return outcome;
    }

    /// <summary>Step 1 alone: the number of the proposal set of each agent that can propose, in declared order.</summary>
    public ReadOnlySpan<int> Propose(ReadOnlySpan<ulong> state, out bool proposed)
    {
        proposed = Propose<ManyWords>(new(state), maySift: false);
        return proposalSets;
    }

    /// <summary>Applies a joint step that makes no choice in place, through the memo tables, and says whether everyone accepted.</summary>
    public bool Apply(JointStep step, Span<ulong> state) => step.First.Apply(new(state), tables);

    /// <summary>Runs the real code behind the remembered answers for a state, and faults if it now answers otherwise.</summary>
    public void Audit(ReadOnlySpan<ulong> state)
    {
        foreach (Proposer proposer in proposers) proposer.Audit(state, Steps.Proposals, System.Sites);
        foreach (int set in Propose(state, out _))
        {
            foreach (BoundAction action in Steps.Proposals.Sets[set].Actions) Audit(action, state);
        }

        Audit(Steps.TickStartIn(new(state)), state);
        Audit(Steps.TickEnd, state);
    }

    void Audit(JointStep? step, ReadOnlySpan<ulong> state)
    {
        for (LocalTransition? transition = step?.First; transition is not null; transition = transition.Next)
            transition.Audit(state, started, Steps.Executor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Restart(TickDetail detail)
    {
        // Without labels, the states are all that an expansion leaves behind, unless it failed among the branches of a choice.
        results.Count = 0;
        if (detail != TickDetail.None || results.IsLabelled || Chooses) RestartFully(detail);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void RestartFully(TickDetail detail)
    {
        results.Restore(default);
        BeginState(detail);
    }

    void BeginState(TickDetail detail)
    {
        // Where actions choose, two orders with a state in common on the way may still differ in their distributions.
        if (actionsChoose && (detail & TickDetail.Weights) == TickDetail.Weights) detail |= TickDetail.EveryOrder;
        results.BeginState(detail);
        context.Branches.Clear();
    }

    void Send<TSink>(int first, ref TSink sink) where TSink : struct, ITransitionSink
    {
        if ((TSink.Wants & TickDetail.Weights) == TickDetail.Weights)
        {
            weigher ??= new(results, Budget);
            weigher.Send(first, ref sink);
            return;
        }

        for (int result = first; result < results.Count; result++) sink.Add(new(results, result));
    }

    TickOutcome Run<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        // 1. Propose.
        bool proposed = Propose<TWidth>(state, siftsProposals);

        // 2. Tick start.
        var current = new StateRef(started, 0);
        JointStep? tickStart = Steps.BeginTick<TWidth>(state, current);
        if (tickStart is { Chooses: true }) return new(proposed, ContinueEach<TWidth>(tickStart, proposed));
        tickStart?.First.Apply(current, tables);
        return new(proposed, Continue<TWidth>(current, proposed));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Propose<TWidth>(StateRef state, bool maySift) where TWidth : struct, IWidth
    {
        ProposalTable proposals = Steps.Proposals;
        if (proposals.IsCrowded) Forget();
        if (typeof(TWidth) != typeof(OneWord)) tables.BeginProposals(state, maySift);
        ulong phase = Steps.PhaseOf(state);
        Proposer[] all = proposers;
        int[] current = proposalSets;
        int any = ProposalTable.Nothing;
        int changed = 0;

        // If an agent faults half way, the composer must not trust its graph of the last proposals.
        bool wasStale = composer.IsStale;
        composer.IsStale = true;
        for (int i = 0; i < all.Length; i++)
        {
            bool isDue = LocalSteps.IsDue(all[i].Period, phase);
            int set = isDue ? all[i].SetIn<TWidth>(state, proposals, tables) : ProposalTable.Nothing;
            changed |= set ^ current[i];
            any |= set;
            current[i] = set;
        }

        composer.IsStale = wasStale | (changed != 0) | proposals.HasRewritten;
        proposals.HasRewritten = false;
        return any != ProposalTable.Nothing;
    }

    /// <summary>Goes on from the state after tick start, and says whether a clique was kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Continue<TWidth>(StateRef state, bool proposed) where TWidth : struct, IWidth
    {
        // 3. Compose, and 4. choose.
        int first = results.Count;
        if (singleComposer is not null) singleComposer.Compose<TWidth>(state, proposalSets);
        else if (proposed) composer.Compose<TWidth>(state, proposalSets);
        if (results.Count > first) return true;

        // 5. Idle.
        Idle<TWidth>(state);
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Idle<TWidth>(StateRef state) where TWidth : struct, IWidth => context.EndTick<TWidth>(state, []);

    bool ContinueEach<TWidth>(JointStep tickStart, bool proposed) where TWidth : struct, IWidth
    {
        BranchStack branches = context.Branches;
        int first = branches.Push(tickStart, started);
        int end = branches.Count;
        bool moved = false;
        for (int branch = first; branch < end; branch++)
        {
            int mark = branches.Enter(branch, started);
            results.BeginStartBranch();
            moved |= Continue<TWidth>(new(started, 0), proposed);
            branches.Leave(mark);
        }

        branches.Pop(first);
        return moved;
    }

    /// <summary>Starts afresh when a model keeps inventing actions, so that their number and their tables stay bounded.</summary>
    void Forget()
    {
        Steps.Forget();
        foreach (Proposer proposer in proposers) proposer.Forget();
        interleavingCache?.Forget();
        Properties?.Forget();
        tables.Forget();
        composer.IsStale = true;
    }
}
