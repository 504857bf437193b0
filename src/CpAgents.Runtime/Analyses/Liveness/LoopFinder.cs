using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>Finds fair, accepting cycles through a node of a product, by breadth-first searches within its fair component.</summary>
sealed class LoopFinder(Product product, NativeArray<int> components, StateGraph graph, MemoryBudget budget) : IDisposable
{
    readonly int words = product.AlwaysNeeded.Length;

    // A search's queue, the marks that each entry has needed and then those it was given, and by node its last entry plus one.
    readonly NativeArray<Entry> entries = new(0, budget);
    readonly NativeArray<ulong> marks = new(0, budget);
    readonly NativeArray<int> latest = new(product.Count, budget);
    int count;

    /// <summary>The edges and comparisons that <see cref="Shortest"/> has cost so far.</summary>
    public long Work { get; private set; }

    /// <summary>A cycle that goes each time to the nearest mark that it lacks. Returns the tag of each edge, with its target.</summary>
    public List<Entry> Greedy(int head)
    {
        ulong[] needed = new ulong[words], given = new ulong[words], missing = new ulong[words];
        List<Entry> loop = [];
        product.Visit(head, needed, given);
        for (int at = head; Marks.Lack(needed, given, missing) is var lacks && (lacks || at != head || loop.Count == 0); at = loop[^1].Node)
        {
            foreach (Entry step in Nearest(at, lacks ? -1 : head, missing))
            {
                loop.Add(step);
                if (words > 0) Marks.Add(given, product.MarksOf(step.Tag));
                product.Visit(step.Node, needed, given);
            }
        }

        return loop;
    }

    /// <summary>A shortest cycle that passes no earlier node, or null if none has at most so many edges or the work runs out.</summary>
    public List<Entry>? Shortest(int head, int mostEdges, long mostWork)
    {
        ulong[] here = new ulong[2 * words], there = new ulong[2 * words];
        Restart(head);
        marks.Ensure(there.Length);
        there.CopyTo(marks.Span);
        for (int next = 0; next < count && entries[next].Depth < mostEdges && Work < mostWork; next++)
        {
            if ((next & 1023) == 0) graph.Pulse("shortening the lasso", Work, 0);
            marks.Span.Slice(next * here.Length, here.Length).CopyTo(here);
            product.Visit(entries[next].Node, here.AsSpan(0, words), here.AsSpan(words));
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(entries[next].Node, out ReadOnlySpan<int> tags);
            Work += 1 + targets.Length;
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge], tag = tags.IsEmpty ? 0 : tags[edge];
                if (target < head || components[target] != components[head]) continue;
                here.CopyTo(there.AsSpan());
                if (words > 0) Marks.Add(there.AsSpan(words), product.MarksOf(tag));
                if (target == head && BitSet.IsSubset(there.AsSpan(0, words), there.AsSpan(words))) return PathTo(Add(target, tag, next));
                if (IsBeaten(target, there)) continue;
                marks.Ensure((count + 1L) * there.Length);
                there.CopyTo(marks.Span[(Add(target, tag, next) * there.Length)..]);
            }
        }

        return null;
    }

    public void Dispose()
    {
        entries.Dispose();
        marks.Dispose();
        latest.Dispose();
    }

    /// <summary>A shortest way of at least one edge to a node, or to a missing mark. A fair component has one.</summary>
    List<Entry> Nearest(int start, int goal, ulong[] missing)
    {
        ulong[] needed = new ulong[words], given = new ulong[words];
        Restart(start);
        for (int next = 0; next < count; next++)
        {
            if ((next & 1023) == 0) graph.Pulse("building the lasso", next, count - next);
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(entries[next].Node, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge], tag = tags.IsEmpty ? 0 : tags[edge];
                if (components[target] != components[start]) continue;
                if (goal >= 0 ? target == goal : BitSet.Overlaps(product.MarksOf(tag), missing)) return PathTo(Add(target, tag, next));
                if (latest[target] != 0) continue;
                Add(target, tag, next);
                if (goal < 0) product.Visit(target, needed, given);
                if (BitSet.Overlaps(given, missing)) return PathTo(count - 1);
            }
        }

        throw new System.Diagnostics.UnreachableException();
    }

    /// <summary>Whether a way that is no longer came to a node needing no more and having been given no less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsBeaten(int node, ReadOnlySpan<ulong> set)
    {
        for (int entry = latest[node] - 1; entry >= 0; entry = entries[entry].Earlier - 1, Work++)
        {
            ReadOnlySpan<ulong> other = marks.Span.Slice(entry * set.Length, set.Length);
            if (BitSet.IsSubset(other[..words], set[..words]) && BitSet.IsSubset(set[words..], other[words..])) return true;
        }

        return false;
    }

    void Restart(int start)
    {
        foreach (ref readonly Entry entry in entries.Span[..count]) latest[entry.Node] = 0;
        count = 0;
        Add(start, 0, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int Add(int node, int tag, int parent)
    {
        entries.Ensure(count + 1L);
        int depth = parent < 0 ? 0 : entries[parent].Depth + 1;
        entries[count] = new() { Node = node, Tag = tag, Parent = parent, Earlier = latest[node], Depth = depth };
        latest[node] = ++count;
        return count - 1;
    }

    List<Entry> PathTo(int entry)
    {
        List<Entry> path = [];
        for (; entry > 0; entry = entries[entry].Parent) path.Add(entries[entry]);
        path.Reverse();
        return path;
    }

    /// <summary>A node that a search came to, with the tag of the edge that it came by.</summary>
    public struct Entry
    {
        public int Node, Tag, Parent, Earlier, Depth;
    }
}
