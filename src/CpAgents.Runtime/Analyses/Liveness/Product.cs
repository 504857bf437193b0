using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The runs of a system that an automaton follows: a node is a state at a location, and nodes are numbered breadth first. Only the
/// edges that may lie on an accepting cycle are kept, unless there are flags to follow. A cycle is fair and accepting if its marks meet
/// the condition of its locations: fairness, the automaton's acceptance sets, and what the automaton carries along.
/// </summary>
/// <remarks>It does not use the <see cref="Explorer"/>: states have numbers already, so an array finds a node without hashing.</remarks>
sealed class Product : IDisposable
{
    const int NodesPerPulse = 256;

    readonly StateGraph graph;
    readonly Automaton automaton;
    readonly ScopedBudget budget;
    readonly SparseGraph.Writer writer;
    readonly NativeArray<Node> nodes;

    // The mark of the automaton's first acceptance set. The others follow it, and are the last marks.
    readonly int firstSet;

    // What every cycle must meet: fairness and the acceptance sets.
    readonly Acceptance common;

    // The tag of an edge: the number of its label, and then its marks.
    readonly WordNumbers tags;
    StateMarks? stateMarks;
    Location?[] locations = [];

    // By the automaton's row, and then by label.
    Move[]?[]?[] moves = [];

    public Product(StateGraph graph, Subformula formula, FairnessCondition[] fairness, Rewriting rewriting)
    {
        this.graph = graph;
        budget = new(graph.Budget);
        Marking = new(fairness);
        var longRun = new LongRun(Marking, canMark: _ => true);
        Flags = new(Marking, longRun);
        Term term = new Rewriter(longRun, Flags).Rewrite(formula, rewriting);
        IEnumerable<int> readByEdges = Marking.OfEdges.SelectMany(proposition => proposition.Term.Predicates());
        automaton = new(term, budget, steps => graph.Spend("building the automaton", steps), readByEdges);
        firstSet = Marking.Count;
        Acceptance[] sets = [.. Enumerable.Range(0, automaton.Tableau.AcceptanceSets).Select(_ => Acceptance.Inf(Marking.Add()))];
        common = Acceptance.All([Marking.Fair, .. sets]);

        ReadsLabels = fairness.Length + Marking.OfEdges.Count + automaton.Tableau.Tests.Count > 0;
        tags = new(budget);
        nodes = new(0, budget);
        Edges = new(0, isTagged: ReadsLabels || Marking.Count > firstSet, budget);
        writer = new(Edges);
    }

    public Marking Marking { get; }

    public Flags Flags { get; }

    public SparseGraph Edges { get; }

    public int Count => Edges.Count;

    /// <summary>How many nodes have their edges.</summary>
    public int Expanded { get; private set; }

    /// <summary>Whether the automaton can follow some expanded node along an edge that leaves the graph.</summary>
    public bool LeavesGraph { get; private set; }

    /// <summary>Whether it matters which clique makes a step.</summary>
    public bool ReadsLabels { get; }

    public ref readonly Node this[int node] => ref nodes[node];

    public int LabelOf(int tag) => ReadsLabels ? (int)tags[tag][0] : 0;

    /// <summary>The helpful marks of the conditions that the automaton carries at a node, which include the flags in use there.</summary>
    public ReadOnlySpan<ulong> MarksCarriedAt(int node) => locations[nodes[node].Location]!.Carried;

    /// <summary>
    /// Expands nodes until there are no more, <paramref name="most"/> have been, or the next is as deep as <paramref name="depth"/>.
    /// </summary>
    public void Grow(int most, int depth)
    {
        for (int state = Count; state < graph.InitialStates; state++) LocationAt(0).Nodes[state] = Add(state, 0, -1);
        for (; Expanded < Math.Min(Count, most) && nodes[Expanded].Depth < depth; Expanded++)
        {
            if (Expanded % NodesPerPulse == 0)
            {
                graph.Charge(NodesPerPulse);
                graph.Pulse("following the formula", Count, Count - Expanded);
            }

            Expand(Expanded);
        }
    }

    /// <summary>The expanded nodes and their edges with their marks, until the product grows again.</summary>
    public MarkedGraph Mark()
    {
        stateMarks ??= new(graph, Marking);
        stateMarks.Update();
        var marksOfTags = new ulong[tags.Count * Marking.Words];
        for (int tag = 0; tag < tags.Count; tag++) tags[tag][1..].CopyTo(marksOfTags.AsSpan(tag * Marking.Words));
        return new MarkedProduct(this, stateMarks, marksOfTags);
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
        stateMarks?.Dispose();
        budget.Dispose();
    }

    void Expand(int number)
    {
        Node node = nodes[number];
        if (node.State >= graph.Built) graph.Cover(node.State);
        ReadOnlySpan<int> targets = graph.Edges.EdgesOf(node.State, out ReadOnlySpan<int> labels);
        int row = automaton.RowOf(node.Location, graph.ValuesOf(node.State));
        bool keepsEdges = locations[node.Location]!.KeepsEdges;
        if (ReadsLabels)
        {
            for (int edge = 0; edge < targets.Length; edge++)
            {
                foreach (Move move in MovesAt(row, labels[edge], node)) Follow(number, keepsEdges, move, targets.Slice(edge, 1));
            }
        }
        else
        {
            foreach (Move move in MovesAt(row, 0, node)) Follow(number, keepsEdges, move, targets);
        }

        writer.Finish(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Follow(int from, bool keepsEdges, Move move, ReadOnlySpan<int> targets)
    {
        Span<int> known = move.To.Nodes.Span;
        keepsEdges &= move.To.KeepsEdges;
        foreach (int target in targets)
        {
            if (target < 0)
            {
                LeavesGraph = true;
                continue;
            }

            if (known[target] == 0) known[target] = Add(target, move.To.Number, from);
            if (keepsEdges) writer.Add(known[target] - 1, move.Tag);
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
        var tag = new ulong[1 + Marking.Words];
        for (int i = 0; i < learnt.Length; i++)
        {
            Array.Clear(tag);
            tag[0] = (ulong)label;
            Span<ulong> marks = tag.AsSpan(1);
            BitSet.SetRange(marks, firstSet, Marking.Count);
            foreach (int postponed in transitions[i].Postponed) BitSet.Clear(marks, firstSet + postponed);
            Marking.MarkEdge(graph.ValuesOf(node.State), graph.Label(label), marks);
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
        return locations[number] ??= NewLocation(number);
    }

    Location NewLocation(int number)
    {
        const int BytesPerLocation = 320;
        budget.Take(BytesPerLocation);
        Acceptance carried = automaton.ConditionAt(number);
        var helpful = new ulong[Marking.Words];
        carried.AddMarks(helpful, harmful: new ulong[Marking.Words]);
        bool recurs = automaton.Recurs(number);
        Acceptance condition = recurs ? Acceptance.All(common, carried) : Acceptance.False;
        return new(number, KeepsEdges: recurs || Flags.Count > 0, condition, helpful, new(graph.Count, budget));
    }

    /// <summary>A state at a location, with the node before it on a shortest way there, or -1.</summary>
    public readonly struct Node(int state, int location, int parent, int depth)
    {
        public readonly int State = state, Location = location, Parent = parent, Depth = depth;
    }

    /// <summary>A location of the automaton, and by state one more than the number of its node, or 0.</summary>
    sealed record Location(int Number, bool KeepsEdges, Acceptance Condition, ulong[] Carried, NativeArray<int> Nodes);

    /// <summary>A transition of the automaton, with the tag of the edges that it gives.</summary>
    sealed record Move(Location To, int Tag);

    sealed class MarkedProduct(Product product, StateMarks marks, ulong[] marksOfTags)
        : MarkedGraph(product.Edges, product.Marking.Words, marksOfTags)
    {
        public override ReadOnlySpan<ulong> MarksOf(int node) => marks[product[node].State];

        public override Acceptance ConditionAt(int node) => product.locations[product[node].Location]!.Condition;
    }
}
