using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// A directed graph of numbered nodes, in native memory. In a graph of states, an edge is one outcome of a tick, and its <em>tag</em>
/// is the number that the builder gave to the option or label. A target below 0 lies outside the graph, as at the edge of a cut search.
/// Several threads may add the edges of distinct nodes, each with its own <see cref="Writer"/>.
/// </summary>
sealed class SparseGraph : IDisposable
{
    readonly Lock gate = new();

    // A place is a segment's number above an offset, at which lie a node's degree, targets and tags. Place 0 holds a degree of 0.
    readonly NativeArray<long> places;
    NativeArray<int>[] segments = [];

    /// <summary>Makes a graph with no edges.</summary>
    /// <param name="nodes">How many nodes it starts with.</param>
    /// <param name="isTagged">Whether each edge has a number beside its target.</param>
    /// <param name="budget">The limit on memory, for the graph and for the algorithms that run on it.</param>
    public SparseGraph(long nodes, bool isTagged, MemoryBudget budget)
    {
        IsTagged = isTagged;
        Budget = budget;
        places = new(nodes, budget);
        Count = (int)nodes;
        try
        {
            AddSegment(1);
        }
        catch (StopException)
        {
            places.Dispose();
            throw;
        }
    }

    public MemoryBudget Budget { get; }

    public bool IsTagged { get; }

    /// <summary>How many nodes there are.</summary>
    public int Count { get; private set; }

    /// <summary>Makes room for nodes that will be added, so that the graph grows in fewer steps.</summary>
    public void Reserve(long nodes) => places.Ensure(nodes);

    /// <summary>Adds nodes without edges until there are so many. No other thread may use the graph meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GrowTo(int nodes)
    {
        places.Ensure(nodes);
        Count = Math.Max(Count, nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasEdges(int node) => places[node] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsOf(int node) => EdgesOf(node, out _);

    /// <summary>The targets of a node's edges in the order in which they were added, and their tags if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> EdgesOf(int node, out ReadOnlySpan<int> tags)
    {
        long place = places[node];
        Span<int> entry = segments[place >> 32].Span[(int)place..];
        int degree = entry[0];
        tags = IsTagged ? entry.Slice(1 + degree, degree) : default;
        return entry.Slice(1, degree);
    }

    public void Dispose()
    {
        places.Dispose();
        foreach (NativeArray<int> segment in segments) segment.Dispose();
    }

    int AddSegment(long length)
    {
        lock (gate)
        {
            segments = [.. segments, new(length, Budget)];
            return segments.Length - 1;
        }
    }

    /// <summary>Gathers the edges of one node at a time.</summary>
    public sealed class Writer(SparseGraph graph)
    {
        const int ShortestSegment = 256, LongestSegment = 1 << 21;

        int[] targets = [], tags = [];
        int segment, used = 1;

        /// <summary>How many edges the node has so far.</summary>
        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int target, int tag = 0)
        {
            if (Count == targets.Length) Grow();
            targets[Count] = target;
            tags[Count] = tag;
            Count++;
        }

        /// <summary>Whether the node has an edge at this position, with this target and tag.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Has(int edge, int target, int tag) => edge < Count && targets[edge] == target && tags[edge] == tag;

        /// <summary>Gives a node of the graph the edges that were added since the last call.</summary>
        public void Finish(int node)
        {
            if (Count == 0) return;
            int size = 1 + (graph.IsTagged ? 2 * Count : Count);
            if (size > graph.segments[segment].Length - used) StartSegment(size);
            Span<int> entry = graph.segments[segment].Span.Slice(used, size);
            entry[0] = Count;
            targets.AsSpan(0, Count).CopyTo(entry[1..]);
            if (graph.IsTagged) tags.AsSpan(0, Count).CopyTo(entry[(1 + Count)..]);
            graph.places[node] = ((long)segment << 32) | (uint)used;
            used += size;
            Count = 0;
        }

        // Segments grow eightfold, but stay a small part of the budget, since each thread leaves one partly empty.
        void StartSegment(int leastLength)
        {
            long longest = Math.Clamp(graph.Budget.Limit / 512, ShortestSegment, LongestSegment);
            long length = Math.Clamp(graph.segments[segment].Length * 8L, ShortestSegment, longest);
            segment = graph.AddSegment(Math.Max(leastLength, length));
            used = 0;
        }

        void Grow()
        {
            graph.Budget.Ensure(ref targets, Count + 1L);
            graph.Budget.Ensure(ref tags, targets.Length);
        }
    }
}
