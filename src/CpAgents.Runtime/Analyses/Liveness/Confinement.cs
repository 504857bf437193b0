namespace CpAgents.Engine.Analyses;

/// <summary>
/// Says whether the lack of a counterexample means anything in a graph that constraints have cut. It does not if the constraints leave
/// no room for one: a counter that must grow has no fair run within a bound, so every formula would hold of all such runs.
/// </summary>
static class Confinement
{
    /// <summary>Why a property with no counterexample in the graph is still open, or null if it holds within the constraints.</summary>
    public static string? DoubtAbout(StateGraph graph, int property, PropertyKind kind)
    {
        if (kind == PropertyKind.AlwaysReachable)
        {
            int goal = graph.Claims.PredicateOf[property];
            bool reaches = AllReach(graph, state => BitSet.Has(graph.ValuesOf(state), goal));
            return reaches ? null : "Some state has no way to it within the constraints.";
        }

        bool isJudged = graph.Claims.Of[property].TrueForAll(claim => HasFairRuns(graph, claim.Fairness) || !IsOpenAtCut(graph, claim));
        return isJudged ? null : "From some state, every fair run breaks a constraint.";
    }

    /// <summary>Whether some run leaves the graph while it can still break the claim.</summary>
    static bool IsOpenAtCut(StateGraph graph, Claim claim)
    {
        using var product = new Product(graph, new(claim.Term, isNegated: true), claim.Fairness, Rewriting.WithoutFlags);
        do
        {
            product.Grow(product.Expanded + 1, int.MaxValue);
        }
        while (!product.LeavesGraph && product.Expanded < product.Count);
        return product.LeavesGraph;
    }

    /// <summary>Whether from every state some fair run stays in the graph.</summary>
    static bool HasFairRuns(StateGraph graph, FairnessCondition[] fairness)
    {
        using var product = new Product(graph, Subformula.True, fairness, Rewriting.None);
        product.Grow(int.MaxValue, int.MaxValue);
        using var components = new FairComponents(product, graph);
        if (!components.Find()) return false;
        var isOnFairCycle = new ulong[(graph.Count / 64) + 1];
        for (int node = 0; node < product.Count; node++)
        {
            if (components[node] != 0) BitSet.Set(isOnFairCycle, product[node].State);
        }

        return AllReach(graph, state => BitSet.Has(isOnFairCycle, state));
    }

    static bool AllReach(StateGraph graph, Predicate<int> isGoal)
    {
        using var reachability = new GoalReachability(graph, isGoal, trustsExits: false);
        return reachability.FirstStateOutOfReach() < 0;
    }
}
