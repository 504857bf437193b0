using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>Finds fair, accepting cycles through a node of a product, within its fair component.</summary>
sealed class LoopFinder(FairComponents components, StateGraph graph) : IDisposable
{
    const int NoParent = -1;

    readonly MarkedGraph product = components.Marked;
    readonly int words = components.Marked.Words;
    readonly NativeArray<Entry> queue = new(0, graph.Budget);

    // By entry of the queue: the marks that the way to it has passed.
    readonly NativeArray<ulong> sets = new(0, graph.Budget);

    // The marks that help to meet the condition at hand, those that harm, and the harmful ones that its component does without.
    readonly ulong[] helpful = new ulong[components.Marked.Words];
    readonly ulong[] harmful = new ulong[components.Marked.Words];
    readonly ulong[] avoided = new ulong[components.Marked.Words];
    Acceptance? condition;

    // By node: one more than its last entry in the queue, or 0.
    readonly NativeArray<int> latest = new(components.Marked.Edges.Count, graph.Budget);
    int count;

    /// <summary>The edges and comparisons that <see cref="Shortest"/> has cost so far.</summary>
    public long Work { get; private set; }

    /// <summary>A cycle that goes each time to the nearest mark that it lacks, and at last back to its head.</summary>
    /// <param name="head">Where it starts and ends.</param>
    /// <param name="flags">The flags that a run brings there.</param>
    public List<Edge> Greedy(int head, ReadOnlySpan<ulong> flags)
    {
        using var paths = new ShortestPaths(product.Edges, (done, queued) => graph.Pulse("building the lasso", done, queued));
        Acceptance wanted = StartAt(head);
        ulong[] passed = [.. flags], available = [.. flags], lacking = new ulong[words];
        BitSet.AddAll(available, components.MarksAround(head));
        BitSet.AddAll(passed, product.MarksOf(head));
        List<Edge> loop = [];
        for (int at = head; ; at = loop[^1].Target)
        {
            bool lacks = !wanted.Holds(passed);
            if (!lacks && at == head && loop.Count > 0) return loop;
            Array.Clear(lacking);
            wanted.AddLacking(passed, available, lacking);
            ShortestPaths.Goal goal = lacks ? Gives(lacking) : (edge, _) => edge.Target == head;

            // A fair component has a way to each of these goals.
            List<Edge> path = paths.Find([at], goal, edge => MayTake(head, edge.Target, edge.Tag)) ?? throw new UnreachableException();
            foreach (Edge edge in path)
            {
                loop.Add(edge);
                BitSet.AddAll(passed, product.MarksOfTag(edge.Tag));
                BitSet.AddAll(passed, product.MarksOf(edge.Target));
            }
        }
    }

    /// <summary>A shortest cycle, or null if none has at most so many edges or the work runs out.</summary>
    /// <remarks>
    /// Without flags it passes no earlier node, since that has had its turn as a head. This is no case for <see cref="ShortestPaths"/>:
    /// a node is entered again by each way that brings better marks.
    /// </remarks>
    public List<Edge>? Shortest(int head, ReadOnlySpan<ulong> flags, int mostEdges, long mostWork)
    {
        Acceptance wanted = StartAt(head);
        int earliest = components.Histories is null ? head : 0;
        ulong[] here = new ulong[words], there = new ulong[words];
        Restart();
        Enqueue(head, tag: 0, NoParent, flags);
        for (int next = 0; next < count && queue[next].Depth < mostEdges && Work < mostWork; next++)
        {
            if (next % 1024 == 0) graph.Pulse("shortening the lasso", Work, 0);
            SetsOf(next).CopyTo(here);
            BitSet.AddAll(here, product.MarksOf(queue[next].Node));
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(queue[next].Node, out ReadOnlySpan<int> tags);
            Work += 1 + targets.Length;
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge];
                int tag = tags.IsEmpty ? 0 : tags[edge];
                if (target < earliest || !MayTake(head, target, tag)) continue;
                here.CopyTo(there.AsSpan());
                BitSet.AddAll(there, product.MarksOfTag(tag));
                if (target == head && wanted.Holds(there)) return PathThrough(next, new(queue[next].Node, target, tag));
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

    Acceptance StartAt(int head)
    {
        if (condition != product.ConditionAt(head))
        {
            condition = product.ConditionAt(head);
            Array.Clear(helpful);
            Array.Clear(harmful);
            condition.AddMarks(helpful, harmful);
        }

        BitSet.Subtract(harmful, components.MarksAround(head), avoided);
        return condition;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool MayTake(int head, int target, int tag) =>
        components[target] == components[head] && !BitSet.Overlaps(product.MarksOfTag(tag), avoided);

    ShortestPaths.Goal Gives(ulong[] lacking) => (edge, _) =>
        BitSet.Overlaps(product.MarksOfTag(edge.Tag), lacking) || BitSet.Overlaps(product.MarksOf(edge.Target), lacking);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Span<ulong> SetsOf(int entry) => sets.Span.Slice(entry * words, words);

    /// <summary>Whether a way that is no longer came to a node with no more harmful marks and no fewer helpful ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsDominated(int node, ReadOnlySpan<ulong> own)
    {
        for (int entry = latest[node] - 1; entry >= 0; entry = queue[entry].Earlier - 1)
        {
            ReadOnlySpan<ulong> other = SetsOf(entry);
            ulong worse = 0;
            for (int word = 0; word < own.Length; word++)
                worse |= (other[word] & ~own[word] & harmful[word]) | (own[word] & ~other[word] & helpful[word]);
            if (worse == 0) return true;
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
