using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// One thread's share of building a <see cref="StateGraph"/>: runs ticks, and looks their results up in prefetched batches.
/// </summary>
sealed class GraphWorker(StateGraph graph, Worker worker, Claims claims)
{
    const int Batch = 96, RecentEdges = 1024;

    readonly Tick tick = worker.Tick;
    readonly MemoryBudget budget = graph.Budget;
    readonly Labeller labeller = new(claims);
    readonly SparseGraph.Writer writer = new(graph.Edges);

    // Room for the state whose tick runs, if that is compressed in the list.
    readonly ulong[] source = new ulong[worker.System.Words];

    // By state of the batch: where its results end. By result: its state, that state's hash, its label's number, and its own.
    readonly int[] ends = new int[Batch];
    ulong[] targets = [], hashes = [];
    int[] labels = [], numbers = [];

    // The results whose numbers their hashes do not tell.
    int[] unclear = [];

    // By the low bits of a target: the place of the last edge to it among the edges of its source.
    readonly int[] lastEdges = new int[RecentEdges];

    // The graph numbers labels under a lock, so this thread remembers the numbers: by label, and for a lone action by the action.
    readonly WordNumbers labelsSeen = new(graph.Budget);
    int[] numbersOfLabels = [], numbersOfActions = [];
    BoundAction?[] actions = [];
    int current;
    bool hasFaulted;

    /// <summary>Gives the states from <paramref name="start"/> up to <paramref name="end"/> their edges and values.</summary>
    public void Build(int start, int end)
    {
        try
        {
            while (start < end && !hasFaulted)
                start += tick.System.Words == 1 ? BuildBatch<OneWord>(start, end) : BuildBatch<ManyWords>(start, end);
        }
        catch (FaultException fault)
        {
            worker.Faulted(fault, graph.States[current], current);
            hasFaulted = true;
        }
    }

    int BuildBatch<TWidth>(int start, int end) where TWidth : struct, IWidth
    {
        int states = ExpandBatch<TWidth>(start, end);
        Number<TWidth>(states);
        WriteEdges(start, states);
        return states;
    }

    /// <summary>Runs ticks until a batch is full, and says for how many states.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    int ExpandBatch<TWidth>(int start, int end) where TWidth : struct, IWidth
    {
        Successors results = tick.Successors;
        StateTable index = graph.Index;
        int words = tick.System.Words;
        bool isLabelled = graph.Edges.IsTagged;
        int states = 0, count = 0;
        for (; start + states < end && states < Batch && count < Batch; states++)
        {
            current = start + states;
            StateRef state = graph.States.Read<TWidth>(current, source);
            claims.Evaluate(state.AsSpan(words), graph.ValuesOf(current));
            tick.Expand<TWidth>(state, isLabelled ? TickDetail.Labels : TickDetail.None);
            ends[states] = count + results.Count;
            budget.Ensure(ref hashes, ends[states]);
            budget.Ensure(ref labels, ends[states]);
            budget.Ensure(ref targets, (long)ends[states] * words);
            for (int result = 0; result < results.Count; result++, count++)
            {
                StateRef target = results.At<TWidth>(result);
                target.CopyTo<TWidth>(TargetAt<TWidth>(count, words), words);
                ulong hash = target.Hash<TWidth>(words);
                hashes[count] = hash;
                index.Prefetch(hash);
                if (isLabelled) labels[count] = LabelOf(results.ActionsOf(result));
            }
        }

        return states;
    }

    /// <summary>Finds the number of each result's state, or -1 if it lies outside the graph.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    void Number<TWidth>(int states) where TWidth : struct, IWidth
    {
        StateTable index = graph.Index;
        int count = ends[states - 1];
        budget.Ensure(ref numbers, count);
        budget.Ensure(ref unclear, count);
        ReadOnlySpan<ulong> all = hashes.AsSpan(0, count);
        Span<int> found = numbers.AsSpan(0, count), open = unclear;
        bool holdsAll = graph.IsWhole && !graph.HasCut;
        int left = 0;
        for (int result = 0; result < all.Length; result++)
        {
            // Every result is listed, and only an unclear one is kept, which spares a branch that cannot be predicted.
            found[result] = holdsAll ? (int)index.FindByHash(all[result]) : -1;
            open[left] = result;
            left += found[result] >>> 31;
        }

        int words = tick.System.Words;
        foreach (int result in open[..left]) index.PrefetchMatch<TWidth>(all[result]);
        foreach (int result in open[..left]) found[result] = (int)index.Find<TWidth>(TargetAt<TWidth>(result, words), all[result]);
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    void WriteEdges(int start, int states)
    {
        for (int i = 0, result = 0; i < states; i++)
        {
            current = start + i;
            for (int end = ends[i]; result < end; result++) AddEdge(numbers[result], labels[result]);
            if (writer.Count == 0)
            {
                BitSet.Set(graph.ValuesOf(current), claims.DeadEnd);
                writer.Add(current, StateGraph.EmptyLabel);
            }

            writer.Finish(current);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StateRef TargetAt<TWidth>(int result, int words) where TWidth : struct, IWidth => new(targets, (nint)result * TWidth.Of(words));

    // Drops most repeated edges. Which ones follows from the state's results alone, so the graph does not depend on the threads.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void AddEdge(int target, int label)
    {
        if (target < 0 && graph.IsWhole && !graph.HasCut) throw FaultException.NotDeterministic(null, "Some agent");
        ref int last = ref lastEdges[target & (RecentEdges - 1)];
        if (writer.Has(last, target, label)) return;
        last = writer.Count;
        writer.Add(target, label);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int LabelOf(ReadOnlySpan<BoundAction> clique)
    {
        if (clique is [var action] && action.Number < actions.Length && actions[action.Number] == action)
            return numbersOfActions[action.Number];
        return LookUp(clique);
    }

    int LookUp(ReadOnlySpan<BoundAction> clique)
    {
        ReadOnlySpan<ulong> label = labeller.Of(clique);
        int known = labelsSeen.Count;
        int seen = labelsSeen.Add(label);
        budget.Ensure(ref numbersOfLabels, labelsSeen.Count);
        if (seen == known) numbersOfLabels[seen] = graph.NumberOf(label);
        if (clique is [var action])
        {
            budget.Ensure(ref actions, action.Number + 1L);
            budget.Ensure(ref numbersOfActions, actions.Length);
            actions[action.Number] = action;
            numbersOfActions[action.Number] = numbersOfLabels[seen];
        }

        return numbersOfLabels[seen];
    }
}
