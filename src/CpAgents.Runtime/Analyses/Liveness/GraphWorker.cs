using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// One thread's share of building a <see cref="StateGraph"/>: runs ticks, and looks their results up in prefetched batches.
/// </summary>
sealed class GraphWorker(StateGraph graph, Worker worker, Claims claims)
{
    const int Batch = 96;

    readonly Tick tick = worker.Tick;
    readonly Labeller labeller = new(claims);
    readonly WordNumbers labelsSeen = new(worker.Tick.Budget);
    readonly SparseGraph.Writer writer = new(graph.Edges);
    readonly int[] ends = new int[Batch], lastEdges = new int[1024];
    BoundAction?[] acts = [];
    int[] numbersOfActs = [], numbersSeen = [], labels = [];
    ulong[] hashes = [], targets = [];
    int current;
    bool hasFaulted;

    /// <summary>Gives the states from <paramref name="start"/> up to <paramref name="end"/> their edges and values.</summary>
    public void Build(int start, int end)
    {
        try
        {
            while (start < end && !hasFaulted) start = tick.System.Words == 1 ? Build<OneWord>(start, end) : Build<ManyWords>(start, end);
        }
        catch (FaultException fault)
        {
            worker.Faulted(fault, graph.States[current], current);
            hasFaulted = true;
        }
    }

    [MethodImpl(Hot.Loop)]
    int Build<TWidth>(int start, int end) where TWidth : struct, IWidth
    {
        (Successors results, StateTable index, int words) = (tick.Successors, graph.Index, tick.System.Words);
        bool isLabelled = graph.Edges.IsTagged;
        int states = 0;
        int count = 0;
        for (; start + states < end && states < Batch && count < Batch; states++)
        {
            StateRef state = graph.States.At<TWidth>(current = start + states);
            claims.Evaluate(state.AsSpan(words), graph.ValuesOf(current));
            tick.Expand<TWidth>(state, isLabelled ? TickDetail.Labels : TickDetail.None);
            ends[states] = count + results.Count;
            tick.Budget.Ensure(ref hashes, ends[states]);
            tick.Budget.Ensure(ref labels, ends[states]);
            tick.Budget.Ensure(ref targets, (long)ends[states] * words);
            for (int result = 0; result < results.Count; result++, count++)
            {
                StateRef target = results.At<TWidth>(result);
                target.CopyTo<TWidth>(TargetAt<TWidth>(count, words), words);
                index.Prefetch(hashes[count] = target.Hash<TWidth>(words));
                if (isLabelled) labels[count] = LabelOf(results.ActionsOf(result));
            }
        }

        for (int result = 0; result < count; result++) index.PrefetchMatch<TWidth>(hashes[result]);
        for (int i = 0, result = 0; i < states; i++)
        {
            current = start + i;
            for (; result < ends[i]; result++)
                Add((int)index.Find<TWidth>(TargetAt<TWidth>(result, words), hashes[result]), labels[result]);
            if (writer.Count == 0)
            {
                BitSet.Set(graph.ValuesOf(current), claims.DeadEnd);
                writer.Add(current, 0);
            }

            writer.Finish(current);
        }

        return start + states;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StateRef TargetAt<TWidth>(int result, int words) where TWidth : struct, IWidth => new(targets, (nint)result * TWidth.Of(words));

    // Drops most repeated edges. Which ones follows from the state's results alone, so the graph does not depend on the threads.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Add(int target, int label)
    {
        if (target < 0 && graph.IsWhole) throw FaultException.NotDeterministic(null, "Some agent");
        ref int last = ref lastEdges[target & 1023];
        if (writer.Has(last, target, label)) return;
        last = writer.Count;
        writer.Add(target, label);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int LabelOf(ReadOnlySpan<BoundAction> clique) =>
        clique is [var act] && act.Number < acts.Length && acts[act.Number] == act ? numbersOfActs[act.Number] : LookUp(clique);

    int LookUp(ReadOnlySpan<BoundAction> clique)
    {
        ReadOnlySpan<ulong> label = labeller.Of(clique);
        int known = labelsSeen.Count, seen = labelsSeen.Add(label);
        tick.Budget.Ensure(ref numbersSeen, labelsSeen.Count);
        if (seen == known) numbersSeen[seen] = graph.NumberOf(label);
        if (clique is not [var act]) return numbersSeen[seen];
        tick.Budget.Ensure(ref acts, act.Number + 1L);
        tick.Budget.Ensure(ref numbersOfActs, acts.Length);
        acts[act.Number] = act;
        return numbersOfActs[act.Number] = numbersSeen[seen];
    }
}
