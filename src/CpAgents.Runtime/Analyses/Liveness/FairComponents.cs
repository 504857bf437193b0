namespace CpAgents.Engine.Analyses;

/// <summary>
/// Finds the parts of a product that hold its fair, accepting cycles. Every flag is granted at first. Only if that leaves a component
/// are the <see cref="Histories"/> explored, to see which flags a run can bring to it.
/// </summary>
sealed class FairComponents : AcceptingComponents
{
    const long FewestWays = 1 << 14, WaysPerNode = 4, WayGrowth = 8;

    readonly Product product;
    readonly StateGraph graph;
    readonly ScopedBudget budget;
    readonly ulong[] allFlags;

    // By node: the number of its component, from 1, or 0. By that number: the number of the component's set of marks.
    NativeArray<int>? numbers;
    int[] markSetOf = [];
    readonly WordNumbers markSets, flagSets;
    long mostWays;
    int found;
    WayOrder order;

    public FairComponents(Product product, StateGraph graph) : this(product, graph, product.Mark()) { }

    FairComponents(Product product, StateGraph graph, MarkedGraph marked) : base(marked, graph.Threads)
    {
        this.product = product;
        this.graph = graph;
        Marked = marked;
        budget = new(graph.Budget);
        markSets = new(budget);
        flagSets = new(budget);
        allFlags = new ulong[marked.Words];
        product.Flags.Raise(allFlags);
    }

    public MarkedGraph Marked { get; }

    /// <summary>The ways to the product's nodes, if it has flags and they were needed.</summary>
    public Histories? Histories { get; private set; }

    /// <summary>After a successful <see cref="Find"/>: the number of a node's component, from 1, or 0 if it is in none.</summary>
    public int this[int node] => numbers![node];

    /// <summary>The marks of the component of a node, without flags.</summary>
    public ReadOnlySpan<ulong> MarksAround(int node) => markSets[markSetOf[this[node]]];

    /// <summary>Searches, and says whether there is any such component.</summary>
    public bool Find()
    {
        using var nodes = new NodeList(product.Expanded, budget);
        for (int node = 0; node < product.Expanded; node++)
        {
            if (product.Edges.HasEdges(node)) nodes.Add(node);
        }

        if (product.Flags.Count > 0 && !Search(nodes, WayOrder.Merged, long.MaxValue)) return false;

        // Few ways are needed to find most counterexamples, and all of them only to show that there is none.
        long most = Math.Max(FewestWays, product.Count * WaysPerNode);
        bool hasFound = Search(nodes, WayOrder.ShortestFirst, most);
        for (; !hasFound && Histories is { IsCut: true }; most *= WayGrowth) hasFound = Search(nodes, WayOrder.BestFirst, most);
        return hasFound;
    }

    public override void Dispose()
    {
        base.Dispose();
        numbers?.Dispose();
        Histories?.Dispose();
        budget.Dispose();
    }

    protected override void Pulse(long done) => graph.Pulse("looking for cycles", done, 0);

    protected override void Branch(int nodes) => graph.Spend("trying alternatives", nodes);

    protected override bool Accept(Nodes members, ReadOnlySpan<ulong> marks, Demand demand)
    {
        if (product.Flags.Count == 0) return Keep(members, marks);
        ulong[] own = new ulong[marks.Length], withFlags = new ulong[marks.Length];
        BitSet.Subtract(marks, allFlags, own);
        Histories ways = ExploredHistories();
        List<ulong[]> hopeful = [];
        flagSets.Clear();

        // The order of the members depends on how the component was found, and the result must not.
        int[] ordered = [.. members.Span];
        Array.Sort(ordered);
        foreach (int member in ordered)
        {
            graph.Spend("following the assumptions", 1);
            foreach (int way in ways.BestTo(member))
            {
                int known = flagSets.Count;
                if (flagSets.Add(ways.FlagsOf(way)) < known) continue;
                own.CopyTo(withFlags, 0);
                BitSet.AddAll(withFlags, ways.FlagsOf(way));
                if (demand.Condition!.Holds(withFlags)) return order == WayOrder.Merged || Keep(members, own);
                if (demand.Condition.MayHold(withFlags)) hopeful.Add([.. ways.FlagsOf(way)]);
            }
        }

        // A part of the component may do with the flags of some way. That search has nothing left to try if it ends here again.
        return demand.Granted == allFlags && hopeful.Exists(flags => Retry(members, demand with { Granted = flags }));
    }

    bool Search(NodeList nodes, WayOrder wayOrder, long most)
    {
        Histories?.Dispose();
        Histories = null;
        order = wayOrder;
        mostWays = most;
        StopsAtFirst = order == WayOrder.Merged;
        return Search(nodes.ToNodes(), new(Condition: null, Avoided: new ulong[Marked.Words], Granted: allFlags));
    }

    bool Retry(Nodes members, Demand demand)
    {
        Branch(members.Count);
        return Judge(members, demand);
    }

    Histories ExploredHistories()
    {
        if (Histories is not null) return Histories;
        Histories = new(product, graph);
        Histories.Explore(Marked, mostWays, order);
        return Histories;
    }

    bool Keep(Nodes members, ReadOnlySpan<ulong> marks)
    {
        numbers ??= new(product.Count, budget);
        found++;
        budget.Ensure(ref markSetOf, found + 1L);
        markSetOf[found] = markSets.Add(marks);
        foreach (int member in members.Span) numbers[member] = found;
        return true;
    }
}
