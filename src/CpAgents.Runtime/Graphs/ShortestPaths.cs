namespace CpAgents.Engine.Graphs;

/// <summary>An edge of a <see cref="SparseGraph"/>. Its tag is 0 if the graph has none.</summary>
readonly record struct Edge(int Source, int Target, int Tag);

/// <summary>Finds paths with the fewest edges. Each search costs only the nodes that it visits, so many may share one instance.</summary>
/// <param name="graph">The graph, which must not grow meanwhile.</param>
/// <param name="pulse">Is called now and then with the nodes done and those queued. It may throw to stop the search.</param>
sealed class ShortestPaths(SparseGraph graph, Action<long, long>? pulse = null) : IDisposable
{
    const int NoParent = -1;

    readonly NativeArray<bool> isQueued = new(graph.Count, graph.Budget);
    readonly NativeArray<Arrival> queue = new(0, graph.Budget);
    int count;

    /// <summary>Says whether a path ends with an edge. It is also told whether the search comes to the target for the first time.</summary>
    public delegate bool Goal(Edge edge, bool isNewTarget);

    /// <summary>A shortest path of at least one edge from a root to a goal, or null. Earlier roots and edges win ties.</summary>
    /// <param name="roots">Where a path may start.</param>
    /// <param name="isGoal">Says where a path ends.</param>
    /// <param name="mayTake">Keeps the path to some of the edges.</param>
    public List<Edge>? Find(ReadOnlySpan<int> roots, Goal isGoal, Predicate<Edge>? mayTake = null)
    {
        foreach (Arrival arrival in queue.Span[..count]) isQueued[arrival.Node] = false;
        count = 0;
        foreach (int root in roots) Enqueue(new(root, Tag: 0, NoParent));
        for (int next = 0; next < count; next++)
        {
            if (next % 1024 == 0) pulse?.Invoke(next, count - next);
            int source = queue[next].Node;
            ReadOnlySpan<int> targets = graph.EdgesOf(source, out ReadOnlySpan<int> tags);
            for (int i = 0; i < targets.Length; i++)
            {
                var edge = new Edge(source, targets[i], tags.IsEmpty ? 0 : tags[i]);
                if (edge.Target < 0 || mayTake?.Invoke(edge) == false) continue;
                bool isNewTarget = !isQueued[edge.Target];
                if (isGoal(edge, isNewTarget)) return PathThrough(next, edge);
                if (isNewTarget) Enqueue(new(edge.Target, edge.Tag, next));
            }
        }

        return null;
    }

    public void Dispose()
    {
        isQueued.Dispose();
        queue.Dispose();
    }

    void Enqueue(Arrival arrival)
    {
        queue.Ensure(count + 1L);
        queue[count++] = arrival;
        isQueued[arrival.Node] = true;
    }

    List<Edge> PathThrough(int position, Edge last)
    {
        List<Edge> path = [last];
        for (Arrival at = queue[position]; at.Parent != NoParent; at = queue[at.Parent])
            path.Add(new(queue[at.Parent].Node, at.Node, at.Tag));
        path.Reverse();
        return path;
    }

    /// <summary>A node, the tag of the edge by which the search came to it, and the place of that edge's source in the queue.</summary>
    readonly record struct Arrival(int Node, int Tag, int Parent);
}
