namespace CpAgents.Engine.Graphs;

/// <summary>For each node of a graph, the source of each edge into it, in ascending order. It does not need the graph to stay.</summary>
sealed class Predecessors
{
    // The sources of node n lie from starts[n] up to starts[n + 1].
    readonly int[] starts = [], sources = [];

    public Predecessors(SparseGraph graph)
    {
        graph.Budget.Ensure(ref starts, graph.Count + 1L);
        long edges = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            foreach (int target in graph.TargetsOf(node))
            {
                if (target < 0) continue;
                starts[target]++;
                edges++;
            }
        }

        // Each entry first marks the end of its node's sources, and moves to their start as they are filled in from the back.
        graph.Budget.Ensure(ref sources, edges);
        for (int node = 1; node <= graph.Count; node++) starts[node] += starts[node - 1];
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            foreach (int target in graph.TargetsOf(node))
            {
                if (target >= 0) sources[--starts[target]] = node;
            }
        }
    }

    public ReadOnlySpan<int> this[int node] => sources.AsSpan(starts[node]..starts[node + 1]);
}
