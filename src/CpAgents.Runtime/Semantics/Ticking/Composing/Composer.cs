using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Step 3 of a tick: grows cliques depth first, one action at a time, so that cliques with a common start share its work. Orders
/// that reach the same state with the same actions are followed once.
/// </summary>
sealed class Composer
{
    readonly TickContext context;
    readonly MemoTables tables;
    readonly SuccessorBuffer results;
    readonly CompatibilityGraph graph;
    readonly CliqueSelector? selector;
    readonly WordSet seen;
    readonly bool[] taken;
    readonly int words;

    // A frame for each size of the clique: its state, the set of its actions, and the set of those that may follow.
    ulong[] frames = [];
    int[] path = [];
    BoundAction[] pathActs = [];
    int setWords, stride;
    WordComposer? wordComposer;

    // The candidates of this graph that are known to be marked as taken.
    ulong marked;
    bool isPlain;
    bool keepsEveryOrder;

    public Composer(TickContext context, int proposers)
    {
        (this.context, this.tables, results, words, taken) = (context, context.Tables, context.Results, context.System.Words, context.System.Sites.Taken);
        graph = new(context, proposers);
        seen = new(context.Budget);
        if (context.Settings.Best > 0 || context.Settings.Strategy is Strategy.Maximal or Strategy.Largest)
            selector = context.Steps.Proposals.CreateSelector(context, graph);
    }

    /// <summary>Whether the proposals differ from those of the last call.</summary>
    public bool IsStale { get; set; } = true;

    /// <summary>Adds the results of the cliques that the strategy keeps, from the state after tick start.</summary>
    public void Compose<TWidth>(StateRef started, ReadOnlySpan<int> menus) where TWidth : struct, IWidth
    {
        if (IsStale || graph.DependsOnState) Arrange(started, menus);
        isPlain = selector is null && context.Steps.TickEnd is null && !results.IsLabelled && !graph.HasNeeds;
        keepsEveryOrder = (results.Detail & TickDetail.EveryOrder) == TickDetail.EveryOrder;
        var root = new StateRef(frames, 0);
        started.CopyTo<TWidth>(root, words);
        root.Skip(words).AsSpan(2 * setWords).Clear();
        BitSet.SetRange(Rest(root), 0, graph.Count);
        seen.Clear(words + setWords);
        if (graph.HasCliques) AskPrivateParts<TWidth>(root);
        if (selector is not null) ComposeSelectively(root, selector);
        else if (setWords == 1 && typeof(TWidth) == typeof(OneWord) && isPlain && !graph.Chooses) ComposeWords(root);
        else if (setWords == 1) Extend<TWidth, OneWord>(root, 0, -1);
        else Extend<TWidth, ManyWords>(root, 0, -1);
    }

    void Arrange(StateRef started, ReadOnlySpan<int> menus)
    {
        IsStale = true;
        graph.Build(menus, context.Steps.Proposals.Sets, started.AsSpan(words));
        (setWords, marked) = (graph.SetWords, 0);
        stride = words + (2 * setWords);
        int deepest = context.Settings.Strategy == Strategy.Interleaved ? 1 : graph.Actors;
        context.Budget.Ensure(ref frames, (deepest + 2L) * stride);
        context.Budget.Ensure(ref path, deepest + 1L);
        context.Budget.Ensure(ref pathActs, deepest + 1L);
        IsStale = false;
    }

    /// <summary>
    /// Agents whom no other actor can change answer alike in every clique, so they are asked once. What they refuse is in no clique,
    /// and must not count in a selector's bounds.
    /// </summary>
    void AskPrivateParts<TWidth>(StateRef root) where TWidth : struct, IWidth
    {
        StateRef scratch = root.Skip(stride);
        Span<Candidate> candidates = graph.Candidates.AsSpan(0, graph.Count);
        for (int index = 0; index < candidates.Length; index++)
        {
            ref Candidate candidate = ref candidates[index];
            if (candidate.First == candidate.Shared) continue;
            root.CopyTo<TWidth>(scratch, words);
            ulong answer = 0;
            for (LocalTransition? part = candidate.First; part != candidate.Shared && answer < LocalTransition.Excused; part = part.Next)
                answer = part!.ApplyAlone(scratch, tables);
            if (answer == LocalTransition.Refused) BitSet.Clear(Rest(root), index);
            bool skips = typeof(TWidth) == typeof(OneWord) && selector is null && candidate.Shared is not null && answer != LocalTransition.Excused;
            (LocalTransition start, candidate.Earlier) = skips ? (candidate.Shared!, root[0] ^ scratch[0]) : (candidate.First, 0);
            if (candidate.Start != start) candidate.Start = start;
        }
    }

    void ComposeWords(StateRef root)
    {
        ulong unmarked = (wordComposer ??= new(context, tables, graph, seen)).Compose(root[0], Rest(root)[0]) & ~marked;
        for (marked |= unmarked; unmarked != 0; unmarked &= unmarked - 1)
            taken[graph.Candidates[BitOperations.TrailingZeroCount(unmarked)].First.Site] = true;
    }

    Span<ulong> Clique(StateRef frame) => frame.Skip(words).AsSpan(setWords);

    Span<ulong> Rest(StateRef frame) => frame.Skip(words + setWords).AsSpan(setWords);

    /// <summary>Tries each action that may follow the clique in a frame, and says whether that led to any result.</summary>
    [MethodImpl(Hot.Loop)]
    bool Extend<TWidth, TSet>(StateRef frame, int size, int group) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        context.Stop.ThrowIfRequested();
        int width = TWidth.Of(words), sets = TSet.Of(setWords);
        StateRef next = frame.Skip(width + (2 * sets));
        Candidate[] candidates = graph.Candidates;
        bool any = false;
        for (int word = 0; word < sets; word++)
        {
            for (ulong bits = frame[width + sets + word]; bits != 0; bits &= bits - 1)
            {
                int index = (word << 6) + BitOperations.TrailingZeroCount(bits);
                Follow<TWidth, TSet>(frame, next, index);
                bool led = Attempt<TWidth, TSet>(frame, size + 1, index, group);
                taken[candidates[index].First.Site] |= led;
                any |= led;
            }
        }

        return any;
    }

    /// <summary>Fills in the sets of the next frame for a further candidate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Follow<TWidth, TSet>(StateRef frame, StateRef next, int candidate) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        int width = TWidth.Of(words), sets = TSet.Of(setWords);
        var followers = new StateRef(graph.Followers, (nint)candidate * sets);
        for (int word = 0; word < sets; word++)
        {
            next[width + word] = frame[width + word];
            next[width + sets + word] = frame[width + sets + word] & followers[word];
        }

        next[width + (sets == 1 ? 0 : candidate >> 6)] |= 1UL << candidate;
    }

    /// <summary>Applies a candidate, which makes the clique <paramref name="size"/> large, and goes on from each of its results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Attempt<TWidth, TSet>(StateRef frame, int size, int index, int group) where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        ref Candidate candidate = ref graph.Candidates[index];
        StateRef next = frame.Skip(TWidth.Of(words) + (2 * TSet.Of(setWords)));
        path[size - 1] = index;
        if (candidate.Chooses) return AttemptBranches<TWidth, TSet>(frame, size, index, group);
        return candidate.Start.Apply<TWidth>(frame, next, tables, candidate.Earlier)
            && Continue<TWidth, TSet>(next, size, candidate.GroupStart, group);
    }

    bool AttemptBranches<TWidth, TSet>(StateRef frame, int size, int index, int group)
        where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        StateRef next = frame.Skip(stride);
        int first = context.Branches.Push(graph.Candidates[index].BoundAction, frame.AsSpan(words)), end = context.Branches.Count;
        bool any = false;
        for (int branch = first; branch < end; branch++)
        {
            int mark = context.Branches.Enter(branch, next.AsSpan(words));
            Follow<TWidth, TSet>(frame, next, index);
            any |= Continue<TWidth, TSet>(next, size, graph.Candidates[index].GroupStart, group);
            context.Branches.Leave(mark);
        }

        context.Branches.Pop(first);
        return any;
    }

    /// <summary>
    /// Ends the tick after the clique in a frame, and then extends it. Says whether that led to a result; under a selector, which
    /// decides that later, it says yes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Continue<TWidth, TSet>(StateRef frame, int size, int group, int groupBefore)
        where TWidth : struct, IWidth where TSet : struct, IWidth
    {
        int width = TWidth.Of(words), sets = TSet.Of(setWords);
        if (group == groupBefore && !keepsEveryOrder && !IsNew(frame, width + sets)) return selector is not null;
        bool any = true;
        if (isPlain)
        {
            results.Reserve<TWidth>(1);
            frame.CopyTo<TWidth>(results.At<TWidth>(results.Count++), width);
        }
        else
        {
            any = End<TWidth>(frame, size);
        }

        if (selector is not null) ExtendSelectively(frame, size, group, selector);
        else if (sets > 1 || frame[width + sets] != 0) any |= Extend<TWidth, TSet>(frame, size, group);
        return any || selector is not null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    bool IsNew(StateRef frame, int keyWords) => keyWords == 2
        ? seen.Add<TwoWords>(frame, frame.Hash<TwoWords>(keyWords))
        : seen.Add<ManyWords>(frame, frame.Hash<ManyWords>(keyWords));

    bool End<TWidth>(StateRef frame, int size) where TWidth : struct, IWidth
    {
        if (graph.HasNeeds && !graph.MeetsNeeds(Clique(frame))) return false;
        int first = results.Count;
        for (int i = 0; i < size && results.IsLabelled; i++) pathActs[i] = graph.Candidates[path[i]].BoundAction;
        context.EndTick<TWidth>(frame, pathActs.AsSpan(0, size));
        for (int result = first; result < results.Count && selector is not null; result++)
        {
            if (!selector.Offer(size, Clique(frame))) results.Count = first;
        }

        return results.Count > first;
    }

    void ComposeSelectively(StateRef root, CliqueSelector selector)
    {
        try
        {
            selector.Begin(Rest(root));
            ExtendSelectively(root, 0, -1, selector);
            selector.Finish(results, taken);
            context.System.Guard(context.System.Sites.Semiring);
        }
        catch (Exception thrown) when (thrown is not (FaultException or StopException or OutOfMemoryException))
        {
            // Every other piece of the model's code is called under a guard of its own.
            throw context.System.Sites.Threw(context.System.Sites.Semiring, thrown);
        }
        finally
        {
            context.System.Sites.Leave();
        }
    }

    /// <summary>As <see cref="Extend"/>, but group by group, preferred actions first, and only as far as the selector keeps.</summary>
    void ExtendSelectively(StateRef frame, int size, int group, CliqueSelector selector)
    {
        context.Stop.ThrowIfRequested();
        StateRef next = frame.Skip(stride);
        Span<ulong> rest = Rest(frame);
        int end;
        for (int start = BitSet.Next(rest, 0); start >= 0 && selector.CanWin(size, Clique(frame), rest); start = BitSet.Next(rest, end))
        {
            end = graph.Candidates[start].GroupEnd;
            bool mustGrow = false, hasBest = false, isOneActor = graph.Candidates[start].ActorEnd == end;
            for (int pass = 0; pass < 2; pass++)
            {
                for (int index = start; index >= 0 && index < end; index = BitSet.Next(rest, index + 1))
                {
                    if (selector.IsPreferred(index) != (pass == 0)) continue;

                    // Wherever this action could stand, the actor's better one could.
                    if (pass == 1 && hasBest && graph.SuitsLaterGroups(index)) continue;
                    Follow<ManyWords, ManyWords>(frame, next, index);
                    selector.Push(size + 1, index);
                    if (!selector.CanWin(size + 1, Clique(next), Rest(next))) continue;
                    if (!Attempt<ManyWords, ManyWords>(frame, size + 1, index, group)) continue;
                    bool improves = !mustGrow && selector.Improves(index), isBest = pass == 0 && isOneActor && selector.IsStrict;
                    if ((improves || isBest) && graph.SuitsLaterGroups(index))
                        (mustGrow, hasBest) = (mustGrow | improves, hasBest | isBest);
                }
            }

            // Whatever later groups add to this clique, they could add to the larger one.
            if (mustGrow) return;
            for (int index = start; index < end; index++) BitSet.Clear(rest, index);
        }
    }
}
