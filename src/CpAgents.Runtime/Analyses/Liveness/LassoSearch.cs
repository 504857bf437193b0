namespace CpAgents.Engine.Analyses;

/// <summary>
/// Looks for fair runs on which terms hold, and keeps the shortest lasso. A first one is found whatever it costs. Shorter ones are
/// sought within a fixed amount of work, which is counted in edges and not in time, so that the lasso is always the same.
/// </summary>
sealed class LassoSearch(StateGraph graph)
{
    const int FirstLook = 1 << 12, SecondLook = 1 << 16, MostNodesToShorten = 1 << 19;
    const long MostWork = 1 << 23;

    long work, nodes;

    // The stem and loop of the best lasso as the product had them, which its own steps may undercut.
    int bound = int.MaxValue;

    public Lasso? Best { get; private set; }

    /// <summary>Looks among the runs that satisfy a claim's term, or those that do not.</summary>
    public void Try(Claim claim, bool isNegated, bool shortens = true)
    {
        if (Best is not null && (work >= MostWork || nodes >= MostNodesToShorten)) return;
        using var product = new Product(graph, new(claim.Term, isNegated, graph.Budget, graph.Stop), claim.Fairness);

        // Most counterexamples are near the start, so small parts of the product are tried before the whole.
        for (int most = FirstLook; ; most = LookAfter(most))
        {
            product.Grow(most, bound);
            using (var components = new FairComponents(product, graph))
            {
                if (components.Find() is { } numbers) Search(product, numbers, shortens);
            }

            if (product.Expanded == product.Count || product[product.Expanded].Depth >= bound) break;
            if (Best is not null && (!shortens || most >= MostNodesToShorten || work >= MostWork)) break;
        }

        if (Best is not null) nodes += product.Expanded;
    }

    int LookAfter(int most)
    {
        if (most == FirstLook) return SecondLook;
        return Best is null ? int.MaxValue : MostNodesToShorten;
    }

    void Search(Product product, NativeArray<int> components, bool shortens)
    {
        using var loops = new LoopFinder(product, components, graph);

        // Acceptance sets multiply the ways to a node, so a search with many is given up sooner.
        long cost = product.AlwaysNeeded.Length == 0 ? 1 : 4;
        long left = (MostWork - work) / cost;
        for (int head = 0; head < product.Expanded && product[head].Depth < bound; head++)
        {
            if (Best is not null && (!shortens || work + (loops.Work * cost) >= MostWork)) break;
            if (components[head] == 0) continue;
            if (graph.IsDeadEnd(product[head].State))
            {
                Offer(product, head, []);
                continue;
            }

            if (Best is null) Offer(product, head, loops.Greedy(head));

            // Past location 0 the stem may end as the loop does, so a lasso that only ties here may still be shorter for the system.
            int mostEdges = bound - product[head].Depth - (product[head].Location == 0 ? 1 : 0);
            if (shortens && loops.Shortest(head, mostEdges, left) is { } loop) Offer(product, head, loop);
        }

        work += loops.Work * cost;
    }

    void Offer(Product product, int head, List<Edge> loop)
    {
        List<int> states = [], labels = [];
        for (int node = head; node >= 0; node = product[node].Parent)
        {
            states.Add(product[node].State);
            if (product[node].Parent >= 0) labels.Add(product.LabelInto(node));
        }

        states.Reverse();
        labels.Reverse();
        foreach (Edge step in loop)
        {
            states.Add(product[step.Target].State);
            labels.Add(product.LabelOf(step.Tag));
        }

        work += labels.Count;
        bound = Math.Min(bound, labels.Count);
        var lasso = new Lasso(states, labels, product[head].Depth, graph) { HasLabels = product.ReadsLabels };
        if (Best is null || lasso.Steps < Best.Steps) Best = lasso;
    }
}
