namespace CpAgents.Engine.Analyses;

/// <summary>
/// Looks for fair runs on which terms hold, and keeps the shortest lasso. A first one is found whatever it costs. Shorter ones are
/// sought within a fixed amount of work, which is counted in edges and not in time, so that the lasso is always the same.
/// </summary>
sealed class LassoSearch(StateGraph graph)
{
    const int FirstLook = 1 << 12, SecondLook = 1 << 16, MostNodesToShorten = 1 << 19;
    const long MostWork = 1 << 23;

    // The screen needs the whole graph, so it waits until the product has grown to such a share of it.
    const int StatesPerNodeToScreen = 32;

    long work, nodes;

    // The stem and loop of the best lasso as the product had them, which its own steps may undercut.
    int bound = int.MaxValue;

    public Lasso? Best { get; private set; }

    /// <summary>Looks among the runs that satisfy a claim's term, or those that do not.</summary>
    public void Try(Claim claim, bool isNegated, bool shortens = true)
    {
        if (Best is not null && (work >= MostWork || nodes >= MostNodesToShorten)) return;
        var formula = new Subformula(claim.Term, isNegated);
        bool screens = !graph.UsesPlainAutomata;
        if (screens && graph.Count <= SecondLook && CycleScreen.RulesOut(graph, formula, claim.Fairness)) return;
        using var product = new Product(graph, formula, claim.Fairness, graph.UsesPlainAutomata ? Rewriting.None : Rewriting.Full);

        // Most counterexamples are near the start, so small parts of the product are tried before the whole.
        for (int most = FirstLook; ; most = LookAfter(most))
        {
            if (most == int.MaxValue && screens && graph.Count > SecondLook)
            {
                product.Grow(graph.Count / StatesPerNodeToScreen, bound);
                if (product.Expanded < product.Count && CycleScreen.RulesOut(graph, formula, claim.Fairness)) return;
            }

            product.Grow(most, bound);
            using (var components = new FairComponents(product, graph))
            {
                if (components.Find()) Search(product, components, shortens);
            }

            if (product.Expanded == product.Count || product[product.Expanded].Depth >= bound) break;
            if (Best is not null && (!shortens || most >= MostNodesToShorten || work >= MostWork)) break;
        }

        if (Best is not null) nodes += product.Expanded;
    }

    /// <summary>The ways into the fair components on which a loop can follow, shortest first.</summary>
    static IEnumerable<Stem> StemsOf(Product product, FairComponents components)
    {
        if (components.Histories is { } ways) return StemsAmong(ways, components);
        var noFlags = new ulong[components.Marked.Words];
        return Enumerable.Range(0, product.Expanded).Where(node => components[node] != 0)
            .Select(node => new Stem(node, product[node].Depth, noFlags, Way: null));
    }

    static IEnumerable<Stem> StemsAmong(Histories ways, FairComponents components)
    {
        IEnumerable<int> inside = Enumerable.Range(0, ways.Count).Where(way => components[ways[way].Node] != 0);
        foreach (int way in inside.OrderBy(way => ways[way].Depth))
        {
            int head = ways[way].Node;
            ulong[] marks = [.. components.MarksAround(head)];
            BitSet.AddAll(marks, ways.FlagsOf(way));
            if (components.Marked.ConditionAt(head).Holds(marks)) yield return new(head, ways[way].Depth, [.. ways.FlagsOf(way)], way);
        }
    }

    int LookAfter(int most)
    {
        if (most == FirstLook) return SecondLook;
        return Best is null ? int.MaxValue : MostNodesToShorten;
    }

    void Search(Product product, FairComponents components, bool shortens)
    {
        using var loops = new LoopFinder(components, graph);

        // Marks multiply the ways to a node, so a search with any is given up sooner.
        long cost = components.Marked.Words == 0 ? 1 : 4;
        long left = (MostWork - work) / cost;
        foreach (Stem stem in StemsOf(product, components))
        {
            if (stem.Depth >= bound) break;
            if (Best is not null && (!shortens || work + (loops.Work * cost) >= MostWork)) break;
            if (graph.IsDeadEnd(product[stem.Head].State))
            {
                Offer(product, components, stem, []);
                continue;
            }

            if (Best is null) Offer(product, components, stem, loops.Greedy(stem.Head, stem.Flags));

            // Past location 0 the stem may end as the loop does, so a lasso that only ties here may still be shorter for the system.
            int mostEdges = bound - stem.Depth - (product[stem.Head].Location == 0 ? 1 : 0);
            if (shortens && loops.Shortest(stem.Head, stem.Flags, mostEdges, left) is { } loop) Offer(product, components, stem, loop);
        }

        work += loops.Work * cost;
    }

    void Offer(Product product, FairComponents components, Stem stem, List<Edge> loop)
    {
        List<int> states = [], labels = [];
        List<Edge>? way = stem.Way is { } number ? components.Histories!.EdgesOf(number) : null;
        for (int node = way is [var first, ..] ? first.Source : stem.Head; node >= 0; node = product[node].Parent)
        {
            states.Add(product[node].State);
            if (product[node].Parent >= 0) labels.Add(product.LabelInto(node));
        }

        states.Reverse();
        labels.Reverse();
        foreach (Edge step in way?.Concat(loop) ?? loop)
        {
            states.Add(product[step.Target].State);
            labels.Add(product.LabelOf(step.Tag));
        }

        work += labels.Count;
        bound = Math.Min(bound, labels.Count);
        var lasso = new Lasso(states, labels, stem.Depth, graph) { HasLabels = product.ReadsLabels };
        if (Best is null || lasso.Steps < Best.Steps) Best = lasso;
    }

    /// <summary>A way to the head of a loop: one of the <see cref="Histories"/>, or else the product's own shortest.</summary>
    readonly record struct Stem(int Head, int Depth, ulong[] Flags, int? Way);
}
