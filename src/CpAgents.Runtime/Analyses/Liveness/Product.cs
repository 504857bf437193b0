using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The runs of a system that an automaton follows: a node is a state at a location, and nodes are numbered breadth first. Only the
/// edges that may lie on an accepting cycle are kept. Each fairness condition is an <em>acceptance set</em>, and the automaton's own
/// follow them. Nodes need sets, nodes and edges give them, and a cycle is fair and accepting if it gives all that it needs.
/// </summary>
/// <remarks>It does not use the <see cref="Explorer"/>: states have numbers already, so an array finds a node without hashing.</remarks>
sealed class Product : IDisposable
{
    readonly StateGraph graph;
    readonly Automaton automaton;
    readonly MemoryBudget budget;
    readonly FairnessCondition[] fairness;
    readonly SparseGraph.Writer writer;
    readonly NativeArray<Node> nodes;
    readonly ulong[] enabled;

    // The tag of an edge: the number of its label, and then the sets that it gives.
    readonly WordNumbers tags;
    Location?[] locations = [];

    // By the automaton's row, and then by label.
    Move[]?[]?[] moves = [];

    public Product(StateGraph graph, Automaton automaton, FairnessCondition[] fairness)
    {
        this.graph = graph;
        this.automaton = automaton;
        this.fairness = fairness;
        budget = graph.Budget;
        int sets = fairness.Length + automaton.Tableau.AcceptanceSets;
        AllSets = new ulong[(sets + 63) / 64];
        AlwaysNeeded = new ulong[AllSets.Length];
        BitSet.SetRange(AllSets, 0, sets);
        for (int set = 0; set < sets; set++)
        {
            if (set >= fairness.Length || !fairness[set].IsStrong) BitSet.Set(AlwaysNeeded, set);
        }

        ReadsLabels = fairness.Length > 0 || automaton.Tableau.Tests.Count > 0;
        enabled = new ulong[graph.Claims.LabelWords];
        tags = new(budget);
        nodes = new(0, budget);
        Edges = new(0, isTagged: ReadsLabels || sets > 0, budget);
        writer = new(Edges);
    }

    public SparseGraph Edges { get; }

    public int Count => Edges.Count;

    /// <summary>How many nodes have their edges.</summary>
    public int Expanded { get; private set; }

    /// <summary>Whether the automaton can follow some expanded node along an edge that leaves the graph.</summary>
    public bool LeavesGraph { get; private set; }

    /// <summary>Whether it matters which clique makes a step.</summary>
    public bool ReadsLabels { get; }

    public ulong[] AllSets { get; }

    /// <summary>The sets that every node needs. The others are those of strong fairness.</summary>
    public ulong[] AlwaysNeeded { get; }

    public ref readonly Node this[int node] => ref nodes[node];

    public int LabelOf(int tag) => ReadsLabels ? (int)tags[tag][0] : 0;

    public ReadOnlySpan<ulong> SetsOf(int tag) => tags[tag][1..];

    /// <summary>
    /// Expands nodes until there are no more, <paramref name="most"/> have been, or the next is as deep as <paramref name="depth"/>.
    /// </summary>
    public void Grow(int most, int depth)
    {
        for (int state = Count; state < graph.InitialStates; state++) LocationAt(0).Nodes[state] = Add(state, 0, -1);
        for (; Expanded < Math.Min(Count, most) && nodes[Expanded].Depth < depth; Expanded++)
        {
            if ((Expanded & 1023) == 0) graph.Pulse("following the formula", Count, Count - Expanded);
            Expand(Expanded);
        }
    }

    /// <summary>Adds the sets that a node needs and those that it gives.</summary>
    public void Visit(int node, Span<ulong> needed, Span<ulong> given)
    {
        for (int word = 0; word < needed.Length; word++) needed[word] |= AlwaysNeeded[word];
        if (fairness.Length == 0) return;
        Array.Clear(enabled);
        graph.Edges.EdgesOf(nodes[node].State, out ReadOnlySpan<int> labels);
        foreach (int label in labels) BitSet.AddAll(enabled, graph.Label(label));
        for (int set = 0; set < fairness.Length; set++)
        {
            // Strong fairness is needed where it is enabled, and weak fairness is given where it is not. Neither is worth a branch.
            ulong isEnabled = (enabled[fairness[set].Test >> 6] >> fairness[set].Test) & 1;
            if (fairness[set].IsStrong) needed[set >> 6] |= isEnabled << set;
            else given[set >> 6] |= (isEnabled ^ 1) << set;
        }
    }

    /// <summary>The label of a step from a node's parent to the node.</summary>
    public int LabelInto(int node)
    {
        if (!ReadsLabels) return 0;
        Node child = nodes[node];
        Node parent = nodes[child.Parent];
        ReadOnlySpan<int> targets = graph.Edges.EdgesOf(parent.State, out ReadOnlySpan<int> labels);
        int row = automaton.RowOf(parent.Location, graph.ValuesOf(parent.State));
        for (int edge = 0; ; edge++)
        {
            if (targets[edge] != child.State) continue;
            if (Array.Exists(MovesAt(row, labels[edge], parent), move => move.To.Number == child.Location)) return labels[edge];
        }
    }

    public void Dispose()
    {
        Edges.Dispose();
        nodes.Dispose();
        foreach (Location? location in locations) location?.Nodes.Dispose();
    }

    void Expand(int number)
    {
        Node node = nodes[number];
        if (node.State >= graph.Built) graph.Cover(node.State);
        ReadOnlySpan<int> targets = graph.Edges.EdgesOf(node.State, out ReadOnlySpan<int> labels);
        int row = automaton.RowOf(node.Location, graph.ValuesOf(node.State));
        bool recurs = locations[node.Location]!.Recurs;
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
            if (target < 0)
            {
                LeavesGraph = true;
                continue;
            }

            if (known[target] == 0) known[target] = Add(target, move.To.Number, from);
            if (recurs) writer.Add(known[target] - 1, move.Tag);
        }
    }

    /// <summary>Adds a node, and returns one more than its number.</summary>
    int Add(int state, int location, int parent)
    {
        if (Count == nodes.Length)
        {
            // Few products are much larger than their graph, so a large one gets there in few steps.
            nodes.Ensure(Math.Max(Count + 1L, Math.Min(16L * Count, graph.Count)));
            Edges.Reserve(nodes.Length);
        }

        nodes[Count] = new(state, location, parent, parent < 0 ? 0 : nodes[parent].Depth + 1);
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
        AutomatonTransition[] transitions = automaton.Step(node.Location, graph.ValuesOf(node.State), graph.Label(label));
        var learnt = new Move[transitions.Length];
        var tag = new ulong[1 + AlwaysNeeded.Length];
        for (int i = 0; i < learnt.Length; i++)
        {
            Array.Clear(tag);
            tag[0] = (ulong)label;
            Span<ulong> sets = tag.AsSpan(1);
            BitSet.SetRange(sets, fairness.Length, fairness.Length + automaton.Tableau.AcceptanceSets);
            foreach (int postponed in transitions[i].Postponed) BitSet.Clear(sets, fairness.Length + postponed);
            for (int set = 0; set < fairness.Length; set++)
            {
                if (BitSet.Has(graph.Label(label), fairness[set].Test)) BitSet.Set(sets, set);
            }

            learnt[i] = new(LocationAt(transitions[i].Target), tags.Add(tag));
        }

        budget.Ensure(ref moves, row + 1L);
        Move[]?[] byLabel = moves[row] ?? [];
        budget.Ensure(ref byLabel, label + 1L);
        moves[row] = byLabel;
        byLabel[label] = learnt;
        return learnt;
    }

    Location LocationAt(int number)
    {
        budget.Ensure(ref locations, number + 1L);
        return locations[number] ??= new(number, automaton.Recurs(number), new(graph.Count, budget));
    }

    /// <summary>A state at a location, with the node before it on a shortest way there, or -1.</summary>
    public readonly struct Node(int state, int location, int parent, int depth)
    {
        public readonly int State = state, Location = location, Parent = parent, Depth = depth;
    }

    /// <summary>A location of the automaton, and by state one more than the number of its node, or 0.</summary>
    sealed record Location(int Number, bool Recurs, NativeArray<int> Nodes);

    /// <summary>A transition of the automaton, with the tag of the edges that it gives.</summary>
    sealed record Move(Location To, int Tag);
}
