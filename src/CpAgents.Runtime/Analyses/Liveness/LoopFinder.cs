using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>Finds fair, accepting cycles through a node of a product, within its fair component.</summary>
sealed class LoopFinder(Product product, NativeArray<int> components, StateGraph graph) : IDisposable
{
    const int NoParent = -1;

    readonly int words = product.AllSets.Length;
    readonly NativeArray<Entry> queue = new(0, graph.Budget);

    // By entry of the queue: the acceptance sets that the way to it has needed, and then those that it was given.
    readonly NativeArray<ulong> sets = new(0, graph.Budget);

    // By node: one more than its last entry in the queue, or 0.
    readonly NativeArray<int> latest = new(product.Count, graph.Budget);
    int count;

    /// <summary>The edges and comparisons that <see cref="Shortest"/> has cost so far.</summary>
    public long Work { get; private set; }

    /// <summary>A cycle that goes each time to the nearest acceptance set that it lacks, and at last back to its head.</summary>
    public List<Edge> Greedy(int head)
    {
        using var paths = new ShortestPaths(product.Edges, (done, queued) => graph.Pulse("building the lasso", done, queued));
        ulong[] needed = new ulong[words], given = new ulong[words], missing = new ulong[words];
        List<Edge> loop = [];
        product.Visit(head, needed, given);
        for (int at = head; ; at = loop[^1].Target)
        {
            bool lacks = BitSet.Subtract(needed, given, missing);
            if (!lacks && at == head && loop.Count > 0) return loop;
            ShortestPaths.Goal goal = lacks ? Gives(missing) : (edge, _) => edge.Target == head;

            // A fair component has a way to each of these goals.
            List<Edge> path = paths.Find([at], goal, node => components[node] == components[head]) ?? throw new UnreachableException();
            foreach (Edge edge in path)
            {
                loop.Add(edge);
                if (words > 0) BitSet.AddAll(given, product.SetsOf(edge.Tag));
                product.Visit(edge.Target, needed, given);
            }
        }
    }

    /// <summary>A shortest cycle that passes no earlier node, or null if none has at most so many edges or the work runs out.</summary>
    /// <remarks>This is no case for <see cref="ShortestPaths"/>: a node is entered again by each way that brings better sets.</remarks>
    public List<Edge>? Shortest(int head, int mostEdges, long mostWork)
    {
        ulong[] here = new ulong[2 * words], there = new ulong[2 * words];
        Restart();
        Enqueue(head, tag: 0, NoParent, there);
        for (int next = 0; next < count && queue[next].Depth < mostEdges && Work < mostWork; next++)
        {
            if (next % 1024 == 0) graph.Pulse("shortening the lasso", Work, 0);
            SetsOf(next).CopyTo(here);
            product.Visit(queue[next].Node, here.AsSpan(0, words), here.AsSpan(words));
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(queue[next].Node, out ReadOnlySpan<int> tags);
            Work += 1 + targets.Length;
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge];
                if (target < head || components[target] != components[head]) continue;
                int tag = tags.IsEmpty ? 0 : tags[edge];
                here.CopyTo(there.AsSpan());
                if (words > 0) BitSet.AddAll(there.AsSpan(words), product.SetsOf(tag));
                bool closesLoop = target == head && BitSet.IsSubset(there.AsSpan(0, words), there.AsSpan(words));
                if (closesLoop) return PathThrough(next, new(queue[next].Node, target, tag));
                if (!IsDominated(target, there)) Enqueue(target, tag, next, there);
            }
        }

        return null;
    }

    public void Dispose()
    {
        queue.Dispose();
        sets.Dispose();
        latest.Dispose();
    }

    ShortestPaths.Goal Gives(ulong[] missing)
    {
        ulong[] needed = new ulong[words], given = new ulong[words];
        return (edge, isNewTarget) =>
        {
            if (BitSet.Overlaps(product.SetsOf(edge.Tag), missing)) return true;
            if (!isNewTarget) return false;
            product.Visit(edge.Target, needed, given);
            return BitSet.Overlaps(given, missing);
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Span<ulong> SetsOf(int entry) => sets.Span.Slice(entry * 2 * words, 2 * words);

    /// <summary>Whether a way that is no longer came to a node needing no more and having been given no less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsDominated(int node, ReadOnlySpan<ulong> own)
    {
        for (int entry = latest[node] - 1; entry >= 0; entry = queue[entry].Earlier - 1)
        {
            ReadOnlySpan<ulong> other = SetsOf(entry);
            if (BitSet.IsSubset(other[..words], own[..words]) && BitSet.IsSubset(own[words..], other[words..])) return true;
            Work++;
        }

        return false;
    }

    void Restart()
    {
        foreach (ref readonly Entry entry in queue.Span[..count]) latest[entry.Node] = 0;
        count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Enqueue(int node, int tag, int parent, ReadOnlySpan<ulong> own)
    {
        queue.Ensure(count + 1L);
        sets.Ensure((count + 1L) * own.Length);
        int depth = parent == NoParent ? 0 : queue[parent].Depth + 1;
        queue[count] = new() { Node = node, Tag = tag, Parent = parent, Earlier = latest[node], Depth = depth };
        own.CopyTo(SetsOf(count));
        count++;
        latest[node] = count;
    }

    List<Edge> PathThrough(int entry, Edge last)
    {
        List<Edge> path = [last];
        for (Entry at = queue[entry]; at.Parent != NoParent; at = queue[at.Parent]) path.Add(new(queue[at.Parent].Node, at.Node, at.Tag));
        path.Reverse();
        return path;
    }

    /// <summary>A way to a node: the tag of its last edge, the entry before it, and one more than the node's previous entry.</summary>
    struct Entry
    {
        public int Node, Tag, Parent, Earlier, Depth;
    }
}
