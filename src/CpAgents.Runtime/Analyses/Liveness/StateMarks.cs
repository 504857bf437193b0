using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>The marks that a <see cref="Marking"/> gives to states: for its propositions, and for where fairness is enabled.</summary>
sealed class StateMarks : IDisposable
{
    const int StatesPerItem = 2048;

    readonly StateGraph graph;
    readonly Marking marking;
    readonly NativeArray<ulong> marks;
    readonly ulong[] weak;
    readonly int words;

    // If no state has a mark, all share one empty set.
    readonly int stride;

    // By label: the marks that depend on the fairness conditions which it enables.
    ulong[] enabledByLabel = [];
    int covered;

    public StateMarks(StateGraph graph, Marking marking)
    {
        this.graph = graph;
        this.marking = marking;
        words = marking.Words;
        stride = marking.Fairness.Length + marking.OfStates.Count > 0 ? words : 0;
        marks = new(words + ((long)graph.Count * stride), graph.Budget);
        weak = new ulong[words];
        for (int mark = 0; mark < marking.Fairness.Length; mark++)
        {
            if (!marking.Fairness[mark].IsStrong) BitSet.Set(weak, mark);
        }
    }

    public ReadOnlySpan<ulong> this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => marks.Span.Slice(state * stride, words);
    }

    /// <summary>Marks the states that the graph has built so far, on all threads.</summary>
    public void Update()
    {
        if (stride == 0 || covered == graph.Built) return;
        ReadLabels();
        int start = covered;
        graph.Threads.ForEach(((graph.Built - start - 1) / StatesPerItem) + 1, (_, item) =>
        {
            int first = start + (item * StatesPerItem);
            int end = first + Math.Min(StatesPerItem, graph.Built - first);
            graph.Pulse("marking states", first, graph.Built - first);
            for (int word = 0; word < words && marking.Fairness.Length > 0; word++) MarkFairness(first, end, word);
            foreach (Marking.Proposition proposition in marking.OfStates) Mark(first, end, proposition);
        });
        covered = graph.Built;
    }

    public void Dispose() => marks.Dispose();

    void ReadLabels()
    {
        enabledByLabel = new ulong[graph.Labels * words];
        for (int label = 0; label < graph.Labels; label++)
        {
            for (int i = 0; i < marking.Fairness.Length; i++)
            {
                bool isEnabled = BitSet.Has(graph.Label(label), marking.Fairness[i].Test);
                if (isEnabled) BitSet.Set(enabledByLabel.AsSpan(label * words), marking.EnablingMarks[i]);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    void MarkFairness(int first, int end, int word)
    {
        ReadOnlySpan<ulong> byLabel = enabledByLabel.AsSpan(word);
        for (int state = first; state < end; state++)
        {
            ulong enabled = 0;
            graph.Edges.EdgesOf(state, out ReadOnlySpan<int> labels);
            foreach (int label in labels) enabled |= byLabel[label * words];
            marks[(state * words) + word] = enabled ^ weak[word];
        }
    }

    // Neighbours mostly have the same values, so the proposition is judged only where they change.
    void Mark(int first, int end, Marking.Proposition proposition)
    {
        ulong bit = 0;
        for (int state = first; state < end; state++)
        {
            ReadOnlySpan<ulong> values = graph.ValuesOf(state);
            bool isSame = state > first && values.Length == 1 && values[0] == graph.ValuesOf(state - 1)[0];
            if (!isSame) bit = proposition.Term.HoldsAt(values, label: []) ? 1UL << proposition.Mark : 0;
            marks[(state * words) + (proposition.Mark >> 6)] |= bit;
        }
    }
}
