namespace CpAgents.Engine.Analyses;

/// <summary>How <see cref="Histories"/> are explored.</summary>
enum WayOrder
{
    /// <summary>All ways to a node are merged into one with the flags of any. That takes polynomial time, but may be no real way.</summary>
    Merged,

    ShortestFirst,

    /// <summary>Those with the most flags go first, which soon beat the rest.</summary>
    BestFirst,
}

/// <summary>
/// The ways to the nodes of a product, with the <see cref="Flags"/> that each has raised. A way is dropped if another brings all its
/// flags to the same node, since that one can go on to whatever this one can.
/// </summary>
sealed class Histories : IDisposable
{
    const int None = -1;

    readonly Product product;
    readonly StateGraph graph;
    readonly int words;
    readonly NativeArray<Way> ways;
    readonly NativeArray<ulong> flags;

    // By node: one more than the last of its ways that no other beats, or 0.
    readonly NativeArray<int> latest;

    /// <summary>Makes room. <see cref="Explore"/> does the work.</summary>
    public Histories(Product product, StateGraph graph)
    {
        this.product = product;
        this.graph = graph;
        words = product.Marking.Words;
        latest = new(product.Count, graph.Budget);
        ways = new(0, graph.Budget);
        flags = new(0, graph.Budget);
    }

    public int Count { get; private set; }

    /// <summary>Whether <see cref="Explore"/> has left ways out for lack of room.</summary>
    public bool IsCut { get; private set; }

    public ref readonly Way this[int way] => ref ways[way];

    public ReadOnlySpan<ulong> FlagsOf(int way) => flags.Span.Slice(way * words, words);

    /// <summary>The ways to a node that no other beats.</summary>
    public IEnumerable<int> BestTo(int node)
    {
        for (int way = latest[node] - 1; way != None; way = ways[way].Earlier) yield return way;
    }

    /// <summary>Finds up to about so many ways.</summary>
    /// <param name="marked">The product as it is now.</param>
    /// <param name="most">How many.</param>
    /// <param name="order">In which order.</param>
    public void Explore(MarkedGraph marked, long most, WayOrder order)
    {
        PriorityQueue<int, long> open = new();
        ulong[] start = new ulong[words], point = new ulong[words], raised = new ulong[words];
        product.Flags.Raise(start, onlyAtStart: true);
        for (int node = 0; node < graph.InitialStates; node++) Offer(new(node, Tag: 0, None, Depth: 0), start);
        while (Count < most && open.TryDequeue(out int way, out _))
        {
            Way from = ways[way];
            if (from.IsBeaten || from.Node >= product.Expanded) continue;
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(from.Node, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int tag = tags.IsEmpty ? 0 : tags[edge];
                marked.MarksOf(from.Node).CopyTo(point);
                BitSet.AddAll(point, marked.MarksOfTag(tag));
                FlagsOf(way).CopyTo(raised);
                product.Flags.Move(raised, point, product.MarksCarriedAt(targets[edge]));
                Offer(new(targets[edge], tag, way, from.Depth + 1), raised);
            }
        }

        IsCut = open.Count > 0;

        void Offer(Way way, ulong[] own)
        {
            if (order == WayOrder.Merged && latest[way.Node] > 0) BitSet.AddAll(own, FlagsOf(latest[way.Node] - 1));
            if (!TryAdd(way, own)) return;
            long rank = 0;
            foreach (ulong word in order == WayOrder.BestFirst ? own : []) rank -= (long)ulong.PopCount(word);
            open.Enqueue(Count - 1, (rank << 32) + Count);
        }
    }

    /// <summary>The edges of a way, from an initial node on.</summary>
    public List<Edge> EdgesOf(int way)
    {
        List<Edge> path = [];
        for (Way at = ways[way]; at.Parent != None; at = ways[at.Parent]) path.Add(new(ways[at.Parent].Node, at.Node, at.Tag));
        path.Reverse();
        return path;
    }

    public void Dispose()
    {
        latest.Dispose();
        ways.Dispose();
        flags.Dispose();
    }

    bool TryAdd(Way way, ReadOnlySpan<ulong> own)
    {
        int steps = 1;
        int kept = None;
        for (int other = latest[way.Node] - 1; other != None; other = ways[other].Earlier, steps++)
        {
            if (!BitSet.IsSubset(own, FlagsOf(other))) continue;
            graph.Spend("following the assumptions", steps);
            return false;
        }

        graph.Spend("following the assumptions", steps);
        ways.Ensure(Count + 1L);
        flags.Ensure((Count + 1L) * words);
        for (int other = latest[way.Node] - 1, earlier; other != None; other = earlier)
        {
            earlier = ways[other].Earlier;
            ways[other].IsBeaten = BitSet.IsSubset(FlagsOf(other), own);
            if (ways[other].IsBeaten) continue;
            ways[other].Earlier = kept;
            kept = other;
        }

        ways[Count] = way with { Earlier = kept };
        own.CopyTo(flags.Span[(Count * words)..]);
        Count++;
        latest[way.Node] = Count;
        return true;
    }

    /// <summary>A way to a node: the tag of its last edge, the way to that edge's source, and the number of its edges.</summary>
    public record struct Way(int Node, int Tag, int Parent, int Depth)
    {
        /// <summary>The next way in the node's list.</summary>
        public int Earlier { get; set; }

        public bool IsBeaten { get; set; }
    }
}
