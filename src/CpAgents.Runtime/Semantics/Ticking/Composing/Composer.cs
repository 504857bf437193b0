using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Step 3 of a tick: grows cliques depth first, one action at a time, so that cliques with a common start share its work. Orders
/// that reach the same state with the same actions are followed once.
/// </summary>
/// <remarks>
/// There is a frame for each size of the clique. It holds a state, the set of the candidates that led there, and the set of those that
/// may follow. <c>TWidth</c> is the width of a state, and <c>TSet</c> that of a set.
/// </remarks>
sealed partial class Composer
{
    const int NoGroup = -1;

    readonly TickContext context;
    readonly MemoTables tables;
    readonly SuccessorBuffer results;
    readonly CompatibilityGraph graph;
    readonly CliqueSelector? selector;
    readonly WordSet seen;
    readonly bool[] taken;
    readonly int words;
    WordComposer? wordComposer;
    ulong[] frames = [];
    int[] path = [];
    BoundAction[] pathActions = [];
    int setWords;
    int frameWords;

    // The candidates of the current graph whose sites are known to be marked as taken.
    ulong marked;

    // Whether every clique that goes through is a result as it stands: nothing ends, labels, ranks or rejects it.
    bool isPlain;
    bool keepsEveryOrder;

    public Composer(TickContext context, int proposers)
    {
        this.context = context;
        tables = context.Tables;
        results = context.Results;
        words = context.System.Words;
        taken = context.System.Sites.Taken;
        graph = new(context, proposers);
        seen = new(context.Budget);
        if (context.Settings.ComparesCliques) selector = context.Steps.Proposals.CreateSelector(context, graph);
    }

    /// <summary>Whether the proposals differ from those of the last call.</summary>
    public bool IsStale { get; set; } = true;

    /// <summary>Adds the results of the cliques that the strategy keeps, from the state after tick start.</summary>
    public void Compose<TWidth>(StateRef started, ReadOnlySpan<int> proposalSets) where TWidth : struct, IWidth
    {
        if (IsStale || graph.DependsOnState) BuildGraph(started, proposalSets);
        isPlain = selector is null && context.Steps.TickEnd is null && !results.IsLabelled && !graph.HasNeeds;
        keepsEveryOrder = (results.Detail & TickDetail.EveryOrder) == TickDetail.EveryOrder;

        var root = new StateRef(frames, 0);
        started.CopyTo<TWidth>(root, words);
        root.Skip(words).AsSpan(2 * setWords).Clear();
        BitSet.SetRange(Rest(root), 0, graph.Count);
        seen.Clear(words + setWords);
        if (graph.HasCliques) AskUnsharedAgents<TWidth>(root);

        if (selector is not null) ComposeSelectively(root, selector);
        else if (setWords == 1 && typeof(TWidth) == typeof(OneWord) && isPlain && !graph.Chooses) ComposeWords(root);
        else if (setWords == 1) Extend<TWidth, OneWord>(root, 0, NoGroup);
        else Extend<TWidth, ManyWords>(root, 0, NoGroup);
    }

    void BuildGraph(StateRef started, ReadOnlySpan<int> proposalSets)
    {
        // If a rule faults half way, the graph must be built again.
        IsStale = true;
        graph.Build(proposalSets, context.Steps.Proposals.Sets, started.AsSpan(words));
        marked = 0;
        setWords = graph.SetWords;
        frameWords = words + (2 * setWords);
        int deepest = context.Settings.LargestClique(graph.Actors);
        context.Budget.Ensure(ref frames, (deepest + 2L) * frameWords);
        context.Budget.Ensure(ref path, deepest + 1L);
        context.Budget.Ensure(ref pathActions, deepest + 1L);
        IsStale = false;
    }

    /// <summary>
    /// Agents whom no other actor can change answer alike in every clique, so they are asked once. What they refuse is in no clique,
    /// and must not count in a selector's bounds.
    /// </summary>
    void AskUnsharedAgents<TWidth>(StateRef root) where TWidth : struct, IWidth
    {
        StateRef scratch = root.Skip(frameWords);
        Span<Candidate> candidates = graph.Candidates.AsSpan(0, graph.Count);
        for (int index = 0; index < candidates.Length; index++)
        {
            ref Candidate candidate = ref candidates[index];
            if (candidate.First == candidate.FirstShared) continue;
            root.CopyTo<TWidth>(scratch, words);
            ulong answer = 0;
            LocalTransition? transition = candidate.First;
            for (; transition != candidate.FirstShared && LocalTransition.IsChange(answer); transition = transition.Next)
                answer = transition!.ApplyAlone(scratch, tables);
            if (answer == LocalTransition.Refused) BitSet.Clear(Rest(root), index);

            // In a state of one word, what those agents do is a set of flipped bits, so a clique need not apply them again.
            bool skipsUnshared = typeof(TWidth) == typeof(OneWord) && selector is null
                && candidate.FirstShared is not null && answer != LocalTransition.Excused;
            LocalTransition start = skipsUnshared ? candidate.FirstShared! : candidate.First;
            candidate.SkippedChange = skipsUnshared ? root[0] ^ scratch[0] : 0;

            // Storing a reference costs a write barrier, and it is mostly the same as in the last state.
            if (candidate.Start != start) candidate.Start = start;
        }
    }

    void ComposeWords(StateRef root)
    {
        wordComposer ??= new(context, graph, seen);
        ulong newlyTaken = wordComposer.Compose(root[0], Rest(root)[0]) & ~marked;
        marked |= newlyTaken;
        for (; newlyTaken != 0; newlyTaken &= newlyTaken - 1)
            taken[graph.Candidates[BitOperations.TrailingZeroCount(newlyTaken)].First.Site] = true;
    }

    Span<ulong> Clique(StateRef frame) => frame.Skip(words).AsSpan(setWords);

    Span<ulong> Rest(StateRef frame) => frame.Skip(words + setWords).AsSpan(setWords);

    /// <summary>Tries each action that may follow the clique in a frame, and says whether that led to any result.</summary>
    [MethodImpl(Hot.Loop)]
    bool Extend<TWidth, TSet>(StateRef frame, int size, int group) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        context.Stop.ThrowIfRequested();
        int width = TWidth.Of(words);
        int sets = TSet.Of(setWords);
        StateRef next = frame.Skip(width + (2 * sets));
        Candidate[] candidates = graph.Candidates;
        bool hasAnyResult = false;
        for (int word = 0; word < sets; word++)
        {
            for (ulong rest = frame[width + sets + word]; rest != 0; rest &= rest - 1)
            {
                int index = (word << 6) + BitOperations.TrailingZeroCount(rest);
                FillSets<TWidth, TSet>(frame, next, index);
                bool hasResult = Attempt<TWidth, TSet>(frame, size + 1, index, group);
                taken[candidates[index].First.Site] |= hasResult;
                hasAnyResult |= hasResult;
            }
        }

        return hasAnyResult;
    }

    /// <summary>Fills in the sets of the next frame for a further candidate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void FillSets<TWidth, TSet>(StateRef frame, StateRef next, int candidate) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        int width = TWidth.Of(words);
        int sets = TSet.Of(setWords);
        var followers = new StateRef(graph.Followers, (nint)candidate * sets);
        for (int word = 0; word < sets; word++)
        {
            next[width + word] = frame[width + word];
            next[width + sets + word] = frame[width + sets + word] & followers[word];
        }

        int itsWord = sets == 1 ? 0 : candidate >> 6;
        next[width + itsWord] |= 1UL << candidate;
    }

    /// <summary>Applies a candidate, which makes the clique <paramref name="size"/> large, and goes on from each of its results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Attempt<TWidth, TSet>(StateRef frame, int size, int index, int group) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        ref Candidate candidate = ref graph.Candidates[index];
        StateRef next = frame.Skip(TWidth.Of(words) + (2 * TSet.Of(setWords)));
        path[size - 1] = index;
        if (candidate.Chooses) return AttemptBranches<TWidth, TSet>(frame, size, index, group);
        return candidate.Start.Apply<TWidth>(frame, next, tables, candidate.SkippedChange)
            && Continue<TWidth, TSet>(next, size, candidate.GroupStart, group);
    }

    bool AttemptBranches<TWidth, TSet>(StateRef frame, int size, int index, int group)
        where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        BranchStack branches = context.Branches;
        StateRef next = frame.Skip(frameWords);
        int first = branches.Push(graph.Candidates[index].Action, frame.AsSpan(words));
        int end = branches.Count;
        bool hasResult = false;
        for (int branch = first; branch < end; branch++)
        {
            int mark = branches.Enter(branch, next.AsSpan(words));
            FillSets<TWidth, TSet>(frame, next, index);
            hasResult |= Continue<TWidth, TSet>(next, size, graph.Candidates[index].GroupStart, group);
            branches.Leave(mark);
        }

        branches.Pop(first);
        return hasResult;
    }

    /// <summary>
    /// Ends the tick after the clique in a frame, and then extends it. Says whether that led to a result; with a selector, which
    /// decides that later, it says yes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Continue<TWidth, TSet>(StateRef frame, int size, int group, int groupBefore)
        where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        int width = TWidth.Of(words);
        int sets = TSet.Of(setWords);

        // Only two actions of one group can come in another order, and so only they can lead here a second time.
        if (group == groupBefore && !keepsEveryOrder && !IsNew(frame, width + sets)) return selector is not null;
        bool hasResult = true;
        if (isPlain)
        {
            results.Reserve<TWidth>(1);
            frame.CopyTo<TWidth>(results.At<TWidth>(results.Count++), width);
        }
        else
        {
            hasResult = EndTick<TWidth>(frame, size);
        }

        if (selector is not null) ExtendSelectively(frame, size, group, selector);
        else if (sets > 1 || frame[width + sets] != 0) hasResult |= Extend<TWidth, TSet>(frame, size, group);
        return hasResult || selector is not null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool IsNew(StateRef frame, int keyWords) => keyWords == 2
        ? seen.Add<TwoWords>(frame, frame.Hash<TwoWords>(keyWords))
        : seen.Add<ManyWords>(frame, frame.Hash<ManyWords>(keyWords));

    bool EndTick<TWidth>(StateRef frame, int size) where TWidth : struct, IWidth
    {
        if (graph.HasNeeds && !graph.MeetsNeeds(Clique(frame))) return false;
        if (results.IsLabelled)
        {
            for (int i = 0; i < size; i++) pathActions[i] = graph.Candidates[path[i]].Action;
        }

        int first = results.Count;
        context.EndTick<TWidth>(frame, pathActions.AsSpan(0, size));
        if (selector is not null)
        {
            // All these results are of one clique, so if the first is beaten already, all are.
            for (int result = first; result < results.Count; result++)
            {
                if (!selector.Offer(size, Clique(frame))) results.Count = first;
            }
        }

        return results.Count > first;
    }
}
