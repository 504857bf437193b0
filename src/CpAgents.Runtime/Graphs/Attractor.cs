namespace CpAgents.Engine.Graphs;

/// <summary>Works backwards from goals to the nodes that lead to them.</summary>
static class Attractor
{
    /// <summary>By node: whether it is a goal, or has edges and every path from it comes to a goal.</summary>
    public static bool[] OfEveryPath(SparseGraph graph, Predicate<int> isGoal)
    {
        var predecessors = new Predecessors(graph);
        bool[] isAttracted = [];
        int[] escapes = [], queue = [];
        graph.Budget.Ensure(ref isAttracted, graph.Count);
        graph.Budget.Ensure(ref escapes, graph.Count);
        graph.Budget.Ensure(ref queue, graph.Count);
        int found = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            escapes[node] = graph.TargetsOf(node).Length;
            if (isGoal(node)) Attract(node);
        }

        for (int next = 0; next < found; next++)
        {
            foreach (int source in predecessors[queue[next]])
            {
                escapes[source]--;
                if (escapes[source] == 0 && !isAttracted[source]) Attract(source);
            }
        }

        return isAttracted;

        void Attract(int node)
        {
            isAttracted[node] = true;
            queue[found++] = node;
        }
    }
}
