using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// Splits parts of a graph into their strongly connected components that have a cycle. All threads peel the large components off a
/// large part, each as the nodes that a pivot leads to and that lead back to it. Tarjan's algorithm takes what is left, on one thread.
/// Which of the two finds a component may depend on the threads, so nothing may depend on the order of the components.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="threads">The threads.</param>
/// <param name="pulse">Is called now and then, on any thread, with the steps done since. It may throw to stop the work.</param>
/// <param name="fewestToSweep">A part with fewer nodes is not worth the threads.</param>
sealed class CycleSplitter(MarkedGraph graph, WorkerPool threads, Action<int> pulse, int fewestToSweep) : IDisposable
{
    const int MostPoorPivots = 2, MostPivots = 16;

    readonly Sweeper sweeper = new(graph.Edges, threads, pulse);

    // A sweep looks at every word of a set, so it does not pay for a part that is thinly spread.
    readonly int fewest = Math.Max(fewestToSweep, graph.Edges.Count / 1024);
    Tarjan? tarjan;

    /// <summary>The components of some nodes, without the nodes and edges that have an avoided mark. The caller disposes them.</summary>
    public NodeList Split(Nodes nodes, ulong[] avoided) => Fill(nodes, avoided, IsLarge(nodes) ? PeelAndWalk : Walk);

    /// <summary>
    /// Divides them more cheaply into a few groups, so that no cycle passes two. Each but the last is what some node leads to among
    /// the nodes that are left, and is often one component.
    /// </summary>
    public NodeList Divide(Nodes nodes, ulong[] avoided) => Fill(nodes, avoided, CutOffEnds);

    /// <summary>Whether some nodes are enough for the threads.</summary>
    public bool IsLarge(Nodes nodes) => nodes.Count >= fewest;

    public void Dispose() => tarjan?.Dispose();

    NodeList Fill(Nodes nodes, ulong[] avoided, Action<Nodes, ulong[], NodeList> fill)
    {
        var groups = new NodeList(nodes.Count, graph.Edges.Budget);
        try
        {
            fill(nodes, avoided, groups);
            return groups;
        }
        catch (StopException)
        {
            groups.Dispose();
            throw;
        }
    }

    void CutOffEnds(Nodes nodes, ulong[] avoided, NodeList groups)
    {
        using NativeArray<ulong> left = sweeper.NewSet();
        using NativeArray<ulong> reached = sweeper.NewSet();
        Admit(nodes.Span, avoided, left.Span);
        sweeper.IsCut = graph.CutBy(avoided);
        int all = Sweeper.CountOf(left);
        for (int tries = 0; tries < MostPivots && groups.Count < all * 0.3; tries++)
        {
            reached.Span.Clear();
            BitSet.Set(reached.Span, sweeper.Wander(MiddleOf(left.Span, all - groups.Count), left.Span));
            sweeper.AddDescendants(reached, left);
            groups.AddSet(reached.Span);
            groups.EndGroup();
            BitSet.Subtract(left.Span, reached.Span, left.Span);
        }

        if (groups.Count == all) return;
        groups.AddSet(left.Span);
        groups.EndGroup();
    }

    void Walk(Nodes nodes, ulong[] avoided, NodeList components)
    {
        if (nodes.Count == 0) return;
        tarjan ??= new(graph, pulse);
        tarjan.Split(nodes.Span, avoided, components);
    }

    void PeelAndWalk(Nodes nodes, ulong[] avoided, NodeList components)
    {
        using NativeArray<ulong> left = sweeper.NewSet();
        Admit(nodes.Span, avoided, left.Span);
        sweeper.IsCut = graph.CutBy(avoided);
        sweeper.Trim(left);
        int count = Sweeper.CountOf(left);
        for (int poorPivots = 0, tries = 0; count >= fewest && poorPivots < MostPoorPivots && tries < MostPivots; tries++)
        {
            // A component that leads to no other is the cheapest to peel. If that finds only small ones, one in the middle is tried.
            int pivot = MiddleOf(left.Span, count);
            if (tries % 4 != 3) pivot = sweeper.Wander(pivot, left.Span);
            (int reached, int peeled) = Peel(pivot, left, components);
            if (reached > count / 16 && peeled < reached / 4) poorPivots++;
            count -= peeled;
        }

        using var rest = new NodeList(count, graph.Edges.Budget);
        rest.AddSet(left.Span);
        Walk(rest.ToNodes(), avoided, components);
    }

    static int MiddleOf(ReadOnlySpan<ulong> set, int count)
    {
        int word = 0;
        for (long passed = 0; (passed += (long)ulong.PopCount(set[word])) <= count / 2;) word++;
        return BitSet.Next(set, word << 6);
    }

    [MethodImpl(Hot.Loop)]
    void Admit(ReadOnlySpan<int> nodes, ReadOnlySpan<ulong> avoided, Span<ulong> set)
    {
        bool avoidsAny = avoided.ContainsAnyExcept(0UL);
        foreach (int node in nodes)
        {
            if (!avoidsAny || !BitSet.Overlaps(graph.MarksOf(node), avoided)) BitSet.Set(set, node);
        }
    }

    /// <summary>Tries to move a component from a set to the list. Says how many nodes it leads to, and how many have moved.</summary>
    (int Reached, int Peeled) Peel(int pivot, NativeArray<ulong> left, NodeList components)
    {
        using NativeArray<ulong> reached = sweeper.NewSet();
        using NativeArray<ulong> component = sweeper.NewSet();
        BitSet.Set(reached.Span, pivot);
        sweeper.AddDescendants(reached, left);

        // The way back to the lowest node takes the fewest sweeps, so that one becomes the pivot.
        if (BitSet.Next(reached.Span, 0) != pivot)
        {
            pivot = BitSet.Next(reached.Span, 0);
            reached.Span.Clear();
            BitSet.Set(reached.Span, pivot);
            sweeper.AddDescendants(reached, left);
        }

        int count = Sweeper.CountOf(reached);
        BitSet.Set(component.Span, pivot);
        if (!sweeper.TryAddAncestors(component, reached)) return (count, 0);

        // A single node may have no cycle.
        int size = Sweeper.CountOf(component);
        if (size == 1) return (count, 0);
        components.AddSet(component.Span);
        components.EndGroup();
        BitSet.Subtract(left.Span, component.Span, left.Span);
        return (count, size);
    }

    sealed class Tarjan : StrongComponents
    {
        readonly MarkedGraph graph;
        NodeList? found;

        public Tarjan(MarkedGraph graph, Action<int> pulse) : base(graph.Edges, _ => pulse(StepsPerPulse))
        {
            this.graph = graph;
            CloseAll();
        }

        public void Split(ReadOnlySpan<int> nodes, ulong[] avoided, NodeList components)
        {
            found = components;
            IsCut = graph.CutBy(avoided);
            foreach (int node in nodes)
            {
                if (!BitSet.Overlaps(graph.MarksOf(node), avoided)) Reopen(node);
            }

            foreach (int node in nodes) Explore(node);
        }

        protected override void Take(ReadOnlySpan<int> members)
        {
            if (members is [var only] && !HasLoop(only)) return;
            foreach (int member in members) found!.Add(member);
            found!.EndGroup();
        }

        bool HasLoop(int node)
        {
            ReadOnlySpan<int> targets = graph.Edges.EdgesOf(node, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                if (targets[edge] == node && IsCut?.Invoke(tags[edge]) != true) return true;
            }

            return false;
        }
    }
}
