using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>What happened in a tick, besides its results.</summary>
/// <param name="Proposed">Some due agent proposed something.</param>
/// <param name="Moved">The strategy kept a clique. If not, any results are those of idling.</param>
readonly record struct TickOutcome(bool Proposed, bool Moved);

/// <summary>
/// The one implementation of a tick, which search, simulation, replay and explanation share. It belongs to one thread.
/// docs/semantics.md has the same steps in the same words.
/// </summary>
sealed class Tick
{
    readonly Tables tables;
    readonly Proposer[] proposers;
    readonly int[] menus;
    readonly ulong[] started;
    readonly Composer composer;
    readonly TickStarts tickStarts;
    readonly int words;
    readonly bool isPeriodic, actsAlone;
    MoveTables? moves;

    /// <summary>Prepares the ticks of one copy of a system.</summary>
    /// <param name="system">The copy.</param>
    /// <param name="settings">The strategy, K and order.</param>
    /// <param name="tableBytes">How much memory may go to remembering agents' answers. With 0, their code runs every time.</param>
    /// <param name="budget">The limit on buffers.</param>
    /// <param name="stop">Ends a long tick with a <see cref="StopException"/>.</param>
    public Tick(SystemInstance system, TickSettings settings, long tableBytes = 0, MemoryBudget? budget = null, StopSignal? stop = null)
    {
        (System, Settings, Budget, Stop, words) = (system, settings, budget ?? new(), stop ?? new(), system.Words);
        Observer = new(system);
        Rules = new(system, Observer);
        Book = system.Description.Preferences.CreateBook(system, Observer);
        Runner = new(system, new HandlerCall(Book));
        Successors = new(words, Budget);
        Branches = new(Runner, Successors, words, Budget, Stop);
        tables = new(Runner, new(tableBytes, Budget), words);
        proposers = Array.ConvertAll(Array.FindAll(system.Agents, agent => agent.Proposes is not null), agent => new Proposer(agent));
        menus = new int[proposers.Length];
        started = new ulong[words];
        tickStarts = new(system);
        TickEnd = Routine.OfHook(HandlerRole.TickEnd, "at tick end", system.Agents);
        composer = new(this, tables, proposers.Length);
        isPeriodic = system.Layout.Cycle > 1;
        actsAlone = settings is { Strategy: Strategy.Interleaved, Best: 0 } && !Rules.HasRequired
            && !Array.Exists(system.Agents, agent => Array.Exists(agent.Handlers,
                handler => handler.Chooses && handler.Role is not (HandlerRole.Initial or HandlerRole.TickStart)));
        if (actsAlone && !isPeriodic && TickEnd is null && tickStarts.All is null && system.Layout.Bits <= LocalTable.MostBits)
            moves = new(this, proposers, tables);
    }

    public SystemInstance System { get; }

    public TickSettings Settings { get; }

    public MemoryBudget Budget { get; }

    public StopSignal Stop { get; }

    public Observer Observer { get; }

    public CompTable Rules { get; }

    public ProposalBook Book { get; }

    public Runner Runner { get; }

    public Branches Branches { get; }

    /// <summary>Every agent's tick end, or null if none has one.</summary>
    public Routine? TickEnd { get; private set; }

    /// <summary>Where results are added. The caller clears it.</summary>
    public Successors Successors { get; }

    /// <summary>Whether to list every order of a group's actions, even those that reach the same state on the way.</summary>
    public bool KeepsEveryOrder { get; set; }

    /// <summary>The menu numbers of the agents that can propose, in declared order, as of the last <see cref="Propose"/>.</summary>
    public ReadOnlySpan<int> Menus => menus;

    /// <summary>Adds the initial states to <see cref="Successors"/>.</summary>
    public void Initialize()
    {
        Recover();
        Finish(Routine.OfHook(HandlerRole.Initial, "at the start", System.Agents), new(System.Start), []);
    }

    /// <summary>Adds the successors of a state to <see cref="Successors"/>.</summary>
    /// <exception cref="FaultException">The model is faulty.</exception>
    /// <exception cref="StopException">A stop was requested, or memory ran out.</exception>
    public TickOutcome Run(ReadOnlySpan<ulong> state) => words == 1 ? Run<OneWord>(new(state)) : Run<ManyWords>(new(state));

    /// <inheritdoc cref="Run(ReadOnlySpan{ulong})"/>
    public TickOutcome Run<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        // 1. Propose.
        bool proposed = Propose<TWidth>(state);

        // 2. Tick start.
        var current = new StateRef(started, 0);
        state.CopyTo<TWidth>(current, words);
        Routine? tickStart = TickStartIn(state);
        if (isPeriodic) System.Layout.AdvanceClock(current);
        if (tickStart is { Chooses: true }) return new(proposed, ContinueEach<TWidth>(tickStart, proposed));
        tickStart?.First.Apply(current, tables);
        return new(proposed, Continue<TWidth>(current, proposed));
    }

    /// <summary>As <see cref="Run(ReadOnlySpan{ulong})"/>, but if a clique is kept, results that equal the state may be left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TickOutcome RunForChanges<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        if (typeof(TWidth) != typeof(OneWord) || moves is null) return Run<TWidth>(state);
        if (Book.IsCrowded) Forget();
        TickOutcome outcome = moves.Run(state[0]);
        if (!outcome.Moved) Idle<TWidth>(state);
        return outcome;
    }

    /// <summary>Step 1: each due agent lists its proposals. Says whether there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propose<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        if (Book.IsCrowded) Forget();
        ulong phase = isPeriodic ? System.Layout.Phase(state) : 0;
        Proposer[] all = proposers;
        int[] current = menus;
        int any = ProposalBook.Nothing, changed = 0;
        bool wasStale = composer.IsStale;
        composer.IsStale = true; // Stays so if an agent faults half way.
        for (int i = 0; i < all.Length; i++)
        {
            int menu = phase == 0 || phase % all[i].Period == 0 ? all[i].Menu<TWidth>(state, Book, tables) : ProposalBook.Nothing;
            changed |= menu ^ current[i];
            any |= current[i] = menu;
        }

        composer.IsStale = wasStale | (changed != 0);
        return any != ProposalBook.Nothing;
    }

    /// <summary>The tick start of the agents that are due in a state, or null if none has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Routine? TickStartIn(StateRef state) => isPeriodic ? tickStarts.At(System.Layout.Phase(state)) : tickStarts.All;

    /// <summary>Applies a routine that makes no choice in place, through the tables, and says whether everyone accepted.</summary>
    public bool Apply(Routine routine, Span<ulong> state) => routine.First.Apply(new(state), tables);

    /// <summary>Runs tick end after a clique's actions, and adds the results that everyone accepts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End<TWidth>(StateRef state, ReadOnlySpan<BoundAction> clique) where TWidth : struct, IWidth
    {
        if (TickEnd is { Chooses: true } || Successors.IsLabelled)
        {
            Finish(TickEnd, state, clique);
            return;
        }

        Successors.Reserve<TWidth>(1);
        StateRef result = Successors.At<TWidth>(Successors.Count);
        state.CopyTo<TWidth>(result, words);
        if (TickEnd is null || TickEnd.First.Apply(result, tables)) Successors.Count++;
    }

    /// <summary>Runs the real code behind the remembered answers for a state, and faults if it now answers otherwise.</summary>
    public void Audit(ReadOnlySpan<ulong> state)
    {
        foreach (Proposer proposer in proposers) proposer.Audit(state, Book, System.Sites);
        Propose<ManyWords>(new(state));
        foreach (int menu in menus)
        {
            foreach (BoundAction act in Book.Menus[menu].Acts) Audit(act, state);
        }

        Audit(TickStartIn(new(state)), state);
        Audit(TickEnd, state);
    }

    /// <summary>Drops what a tick that ended in an exception left behind.</summary>
    public void Recover()
    {
        Branches.Pop(0);
        Successors.Clear();
    }

    void Audit(Routine? routine, ReadOnlySpan<ulong> state)
    {
        for (Part? part = routine?.First; part is not null; part = part.Next) part.Audit(state, started, Runner);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Continue<TWidth>(StateRef state, bool proposed) where TWidth : struct, IWidth
    {
        // 3. Compose, and 4. choose.
        int first = Successors.Count;
        if (actsAlone) ComposeSingles<TWidth>(state);
        else if (proposed) composer.Compose<TWidth>(state, menus);
        if (Successors.Count > first) return true;

        // 5. Idle.
        Idle<TWidth>(state);
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Idle<TWidth>(StateRef state) where TWidth : struct, IWidth => End<TWidth>(state, []);

    bool ContinueEach<TWidth>(Routine tickStart, bool proposed) where TWidth : struct, IWidth
    {
        int first = Branches.Push(tickStart, started), end = Branches.Count;
        bool moved = false;
        for (int branch = first; branch < end; branch++)
        {
            int mark = Branches.Enter(branch, started);
            moved |= Continue<TWidth>(new(started, 0), proposed);
            Branches.Leave(mark);
        }

        Branches.Pop(first);
        return moved;
    }

    /// <summary>The cliques of one action, where nothing but the agents' answers decides which are kept.</summary>
    [MethodImpl(Hot.Loop)]
    void ComposeSingles<TWidth>(StateRef state) where TWidth : struct, IWidth
    {
        Successors results = Successors;
        Menu[] book = Book.Menus;
        bool[] taken = System.Sites.Taken;
        Part? end = TickEnd?.First;
        bool isLabelled = results.IsLabelled;
        foreach (int menu in menus)
        {
            Part[] parts = book[menu].Parts;
            results.Reserve<TWidth>(parts.Length);
            int count = results.Count;
            foreach (Part part in parts)
            {
                // No branch on the answer, which is hard to predict: write the result, and count it if it was accepted.
                StateRef result = results.At<TWidth>(count);
                bool accepted = part.Apply<TWidth>(state, result, tables);
                if (end is not null) accepted = accepted && end.Apply(result, tables);
                if (isLabelled && accepted) LabelSingle(count, part);
                taken[part.Site] |= accepted;
                count += accepted ? 1 : 0;
            }

            results.Count = count;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void LabelSingle(int result, Part part) => Successors.SetLabel(result, [(BoundAction)part.Routine]);

    /// <summary>Adds every result of a last routine, which may choose or be absent, with its label.</summary>
    void Finish(Routine? routine, StateRef state, ReadOnlySpan<BoundAction> clique)
    {
        Successors.Reserve<ManyWords>(1);
        if (routine is not { Chooses: true })
        {
            state.AsSpan(words).CopyTo(Successors[Successors.Count]);
            if (routine is null || Apply(routine, Successors[Successors.Count])) Keep(clique);
            return;
        }

        int first = Branches.Push(routine, state.AsSpan(words));
        Successors.Reserve<ManyWords>(Branches.Count - first);
        for (int branch = first; branch < Branches.Count; branch++)
        {
            int mark = Branches.Enter(branch, Successors[Successors.Count]);
            Keep(clique);
            Branches.Leave(mark);
        }

        Branches.Pop(first);
    }

    void Keep(ReadOnlySpan<BoundAction> clique)
    {
        if (Successors.IsLabelled) Successors.SetLabel(Successors.Count, clique);
        Successors.Count++;
    }

    /// <summary>Starts afresh when a model keeps inventing actions, so that their number stays bounded.</summary>
    void Forget()
    {
        Book.Forget();
        foreach (Proposer proposer in proposers) proposer.Forget();
        tickStarts.Forget();
        TickEnd = Routine.OfHook(HandlerRole.TickEnd, "at tick end", System.Agents);
        tables.Allowance.Reset();
        if (moves is not null) moves = new(this, proposers, tables);
        composer.IsStale = true;
    }
}
