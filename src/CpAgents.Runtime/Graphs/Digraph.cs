using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// The edges of numbered nodes, in native memory. Several threads may add those of distinct nodes, each with its own writer.
/// </summary>
sealed class Digraph : IDisposable
{
    readonly MemoryBudget budget;
    readonly Lock gate = new();

    // A place is a segment's number above an offset, at which lie a node's degree, targets and tags. Place 0 holds a degree of 0.
    readonly NativeArray<long> places;
    NativeArray<int>[] segments = [];

    /// <summary>Makes a graph with no edges.</summary>
    /// <param name="nodes">How many nodes to make room for.</param>
    /// <param name="isTagged">Whether each edge has a number beside its target.</param>
    /// <param name="budget">The limit on memory.</param>
    public Digraph(long nodes, bool isTagged, MemoryBudget budget)
    {
        (IsTagged, this.budget) = (isTagged, budget);
        places = new(nodes, budget);
        AddSegment(1);
    }

    public bool IsTagged { get; }

    public void Reserve(int nodes) => places.Ensure(nodes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasEdges(int node) => places[node] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsOf(int node) => EdgesOf(node, out _);

    /// <summary>The targets of a node's edges, and their tags if there are any.</summary>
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
            segments = [.. segments, new(length, budget)];
            return segments.Length - 1;
        }
    }

    /// <summary>Gathers the edges of one node at a time.</summary>
    public sealed class Writer(Digraph graph)
    {
        int[] targets = [], tags = [];
        int segment, used = 1;

        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int target, int tag)
        {
            if (Count == targets.Length) Grow();
            targets[Count] = target;
            tags[Count++] = tag;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Has(int edge, int target, int tag) => edge < Count && targets[edge] == target && tags[edge] == tag;

        /// <summary>Gives a node the edges that were added since the last call.</summary>
        public void Finish(int node)
        {
            if (Count == 0) return;
            int size = 1 + (graph.IsTagged ? 2 * Count : Count), length = graph.segments[segment].Length;
            long longest = Math.Clamp(graph.budget.Limit >> 9, 256, 1 << 21);
            if (size > length - used) (segment, used) = (graph.AddSegment(Math.Max(size, Math.Clamp(length * 8L, 256, longest))), 0);
            Span<int> entry = graph.segments[segment].Span.Slice(used, size);
            entry[0] = Count;
            targets.AsSpan(0, Count).CopyTo(entry[1..]);
            if (graph.IsTagged) tags.AsSpan(0, Count).CopyTo(entry[(1 + Count)..]);
            graph.places[node] = ((long)segment << 32) | (uint)used;
            (used, Count) = (used + size, 0);
        }

        void Grow()
        {
            graph.budget.Ensure(ref targets, Count + 1L);
            graph.budget.Ensure(ref tags, targets.Length);
        }
    }
}
