using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The runs of a system that an automaton follows: a node is a state in a stage, and nodes are numbered breadth first. Only the edges
/// that may lie on an accepting cycle are kept. Each fairness and each promise is a <em>mark</em>. Nodes need marks, nodes and edges
/// give them, and a cycle is fair and accepting if it gives all that it needs.
/// </summary>
sealed class Product : IDisposable
{
    readonly StateGraph graph;
    readonly Automaton automaton;
    readonly MemoryBudget budget;
    readonly FairnessCondition[] fairness;
    readonly SparseGraph.Writer writer;
    readonly NativeArray<Node> nodes;
    readonly ulong[] enabled;

    // The tag of an edge: the number of its label, and then the marks that it gives.
    readonly WordNumbers tags;
    Stage?[] stages = [];
    Move[]?[]?[] moves = [];

    public Product(StateGraph graph, Automaton automaton, FairnessCondition[] fairness, MemoryBudget budget)
    {
        (this.graph, this.automaton, this.fairness, this.budget) = (graph, automaton, fairness, budget);
        int marks = fairness.Length + automaton.Tableau.Promises;
        (AllMarks, AlwaysNeeded) = (new ulong[(marks + 63) >> 6], new ulong[(marks + 63) >> 6]);
        BitSet.SetRange(AllMarks, 0, marks);
        for (int mark = 0; mark < marks; mark++)
        {
            if (mark >= fairness.Length || !fairness[mark].IsStrong) BitSet.Set(AlwaysNeeded, mark);
        }

        ReadsLabels = fairness.Length > 0 || automaton.Tableau.Tests.Count > 0;
        (enabled, tags, nodes) = (new ulong[graph.Claims.LabelWords], new(budget), new(0, budget));
        writer = new(Edges = new(0, isTagged: ReadsLabels || marks > 0, budget));
    }

    public SparseGraph Edges { get; }

    public int Count => Edges.Count;

    /// <summary>How many nodes have their edges.</summary>
    public int Expanded { get; private set; }

    /// <summary>Whether it matters which clique makes a step.</summary>
    public bool ReadsLabels { get; }

    public ulong[] AllMarks { get; }

    /// <summary>The marks that every node needs. The others are those of strong fairness.</summary>
    public ulong[] AlwaysNeeded { get; }

    public ref readonly Node this[int node] => ref nodes[node];

    public int LabelOf(int tag) => ReadsLabels ? (int)tags[tag][0] : 0;

    public ReadOnlySpan<ulong> MarksOf(int tag) => tags[tag][1..];

    /// <summary>
    /// Expands nodes until there are no more, <paramref name="most"/> have been, or the next is as deep as <paramref name="depth"/>.
    /// </summary>
    public void Grow(int most, int depth)
    {
        for (int state = Count; state < graph.InitialStates; state++) StageAt(0).Nodes[state] = Add(state, 0, -1);
        for (; Expanded < Math.Min(Count, most) && nodes[Expanded].Depth < depth; Expanded++)
        {
            if ((Expanded & 1023) == 0) graph.Pulse("following the formula", Count, Count - Expanded);
            Expand(Expanded);
        }
    }

    /// <summary>Adds the marks that a node needs and those that it gives.</summary>
    public void Visit(int node, Span<ulong> needed, Span<ulong> given)
    {
        for (int word = 0; word < needed.Length; word++) needed[word] |= AlwaysNeeded[word];
        if (fairness.Length == 0) return;
        Array.Clear(enabled);
        graph.Edges.EdgesOf(nodes[node].State, out ReadOnlySpan<int> labels);
        foreach (int label in labels) Marks.Add(enabled, graph.Label(label));
        for (int mark = 0; mark < fairness.Length; mark++)
        {
            // Strong fairness is needed where it is enabled, and weak fairness is given where it is not. Neither is worth a branch.
            ulong isEnabled = (enabled[fairness[mark].Test >> 6] >> fairness[mark].Test) & 1;
            if (fairness[mark].IsStrong) needed[mark >> 6] |= isEnabled << mark;
            else given[mark >> 6] |= (isEnabled ^ 1) << mark;
        }
    }

    /// <summary>The label of a step from a node's parent to the node.</summary>
    public int LabelInto(int node)
    {
        if (!ReadsLabels) return 0;
        Node child = nodes[node], parent = nodes[child.Parent];
        ReadOnlySpan<int> targets = graph.Edges.EdgesOf(parent.State, out ReadOnlySpan<int> labels);
        int row = automaton.RowOf(parent.Stage, graph.ValuesOf(parent.State));
        for (int edge = 0; ; edge++)
        {
            if (targets[edge] == child.State && Array.Exists(MovesAt(row, labels[edge], parent), move => move.To.Number == child.Stage))
                return labels[edge];
        }
    }

    public void Dispose()
    {
        Edges.Dispose();
        nodes.Dispose();
        foreach (Stage? stage in stages) stage?.Nodes.Dispose();
    }

    void Expand(int number)
    {
        Node node = nodes[number];
        if (node.State >= graph.Built) graph.Cover(node.State);
        ReadOnlySpan<int> targets = graph.Edges.EdgesOf(node.State, out ReadOnlySpan<int> labels);
        int row = automaton.RowOf(node.Stage, graph.ValuesOf(node.State));
        bool recurs = stages[node.Stage]!.Recurs;
        if (ReadsLabels)
        {
            for (int edge = 0; edge < targets.Length; edge++)
            {
                foreach (Move move in MovesAt(row, labels[edge], node)) Follow(number, recurs, move, targets.Slice(edge, 1));
            }
        }
        else
        {
            foreach (Move move in MovesAt(row, 0, node)) Follow(number, recurs, move, targets);
        }

        writer.Finish(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Follow(int from, bool recurs, Move move, ReadOnlySpan<int> targets)
    {
        Span<int> known = move.To.Nodes.Span;
        recurs &= move.To.Recurs;
        foreach (int target in targets)
        {
            if (target < 0) continue;
            if (known[target] == 0) known[target] = Add(target, move.To.Number, from);
            if (recurs) writer.Add(known[target] - 1, move.Tag);
        }
    }

    /// <summary>Adds a node, and returns one more than its number.</summary>
    int Add(int state, int stage, int parent)
    {
        if (Count == nodes.Length)
        {
            // Few products are much larger than their graph, so a large one gets there in few steps.
            nodes.Ensure(Math.Max(Count + 1L, Math.Min(16L * Count, graph.Count)));
            Edges.Reserve(nodes.Length);
        }

        nodes[Count] = new(state, stage, parent, parent < 0 ? 0 : nodes[parent].Depth + 1);
        Edges.GrowTo(Count + 1);
        return Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Move[] MovesAt(int row, int label, in Node node) =>
        row < moves.Length && moves[row] is { } byLabel && label < byLabel.Length && byLabel[label] is { } known
            ? known
            : Learn(row, label, node);

    Move[] Learn(int row, int label, Node node)
    {
        Passage[] transitions = automaton.Step(node.Stage, graph.ValuesOf(node.State), graph.Label(label));
        var learnt = new Move[transitions.Length];
        var tag = new ulong[1 + AlwaysNeeded.Length];
        for (int i = 0; i < learnt.Length; i++)
        {
            Array.Clear(tag);
            tag[0] = (ulong)label;
            Span<ulong> marks = tag.AsSpan(1);
            BitSet.SetRange(marks, fairness.Length, fairness.Length + automaton.Tableau.Promises);
            foreach (int promise in transitions[i].Postponed) BitSet.Clear(marks, fairness.Length + promise);
            for (int mark = 0; mark < fairness.Length; mark++)
            {
                if (BitSet.Has(graph.Label(label), fairness[mark].Test)) BitSet.Set(marks, mark);
            }

            learnt[i] = new(StageAt(transitions[i].Target), tags.Add(tag));
        }

        budget.Ensure(ref moves, row + 1L);
        Move[]?[] byLabel = moves[row] ?? [];
        budget.Ensure(ref byLabel, label + 1L);
        moves[row] = byLabel;
        return byLabel[label] = learnt;
    }

    Stage StageAt(int number)
    {
        budget.Ensure(ref stages, number + 1L);
        return stages[number] ??= new(number, automaton.Recurs(number), new(graph.Count, budget));
    }

    /// <summary>A state in a stage, with the node before it on a shortest way there, or -1.</summary>
    public readonly struct Node(int state, int stage, int parent, int depth)
    {
        public readonly int State = state, Stage = stage, Parent = parent, Depth = depth;
    }

    /// <summary>A stage of the automaton, and by state one more than the number of its node, or 0.</summary>
    sealed record Stage(int Number, bool Recurs, NativeArray<int> Nodes);

    sealed record Move(Stage To, int Tag);
}

/// <summary>Sets of marks or of action tests, as bits in words.</summary>
static class Marks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<ulong> set, ReadOnlySpan<ulong> more)
    {
        for (int word = 0; word < set.Length; word++) set[word] |= more[word];
    }

    /// <summary>Finds the marks that are needed but not given, and says whether there are any.</summary>
    public static bool Lack(ReadOnlySpan<ulong> needed, ReadOnlySpan<ulong> given, Span<ulong> missing)
    {
        ulong any = 0;
        for (int word = 0; word < missing.Length; word++) any |= missing[word] = needed[word] & ~given[word];
        return any != 0;
    }
}
