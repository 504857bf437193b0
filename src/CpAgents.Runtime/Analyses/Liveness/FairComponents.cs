namespace CpAgents.Engine.Analyses;

/// <summary>
/// Finds the parts of a product that hold its fair, accepting cycles: the components that give all the acceptance sets that they need.
/// Where only strong fairness is lacking, the nodes that need it are taken out, and the rest is split again.
/// </summary>
sealed class FairComponents(Product product, StateGraph graph)
    : StrongComponents(product.Edges, steps => graph.Pulse("looking for cycles", steps, 0))
{
    readonly MemoryBudget budget = graph.Budget;
    readonly ulong[] needed = new ulong[product.AllSets.Length];
    readonly ulong[] given = new ulong[product.AllSets.Length];
    readonly ulong[] missing = new ulong[product.AllSets.Length];

    // The nodes to split again in the next round are gathered in one array, while those of this round are read from the other.
    NativeArray<int>? numbers, retry, retrying;
    int found, retries;

    /// <summary>By node: the number of its fair component, from 1, or 0. Null if there is none at all.</summary>
    public NativeArray<int>? Find()
    {
        for (int node = 0; node < product.Expanded; node++)
        {
            if (product.Edges.HasEdges(node)) Explore(node);
        }

        while (retries > 0)
        {
            (retry, retrying) = (retrying, retry);
            ReadOnlySpan<int> roots = retrying!.Span[..retries];
            retries = 0;
            foreach (int node in roots) Reopen(node);
            foreach (int node in roots) Explore(node);
        }

        return numbers;
    }

    public override void Dispose()
    {
        base.Dispose();
        numbers?.Dispose();
        retry?.Dispose();
        retrying?.Dispose();
    }

    protected override void Take(ReadOnlySpan<int> members)
    {
        bool hasCycle = members is not [var only] || product.Edges.TargetsOf(only).Contains(only);
        if (!hasCycle) return;
        if (needed.Length == 0 || !Lacks(members))
        {
            numbers ??= new(product.Count, budget);
            found++;
            foreach (int member in members) numbers[member] = found;
        }
        else if (!BitSet.Overlaps(missing, product.AlwaysNeeded))
        {
            retry ??= new(0, budget);
            retry.Ensure((long)retries + members.Length);
            foreach (int member in members)
            {
                Pulse();
                Array.Clear(needed);
                product.Visit(member, needed, given);
                if (!BitSet.Overlaps(needed, missing)) retry[retries++] = member;
            }
        }
    }

    bool Lacks(ReadOnlySpan<int> members)
    {
        Array.Clear(needed);
        Array.Clear(given);
        foreach (int member in members)
        {
            Pulse();
            product.Visit(member, needed, given);
            ReadOnlySpan<int> targets = product.Edges.EdgesOf(member, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                if (IsMember(targets[edge])) BitSet.AddAll(given, product.SetsOf(tags[edge]));
            }

            if (BitSet.IsSubset(product.AllSets, given)) return false;
        }

        return BitSet.Subtract(needed, given, missing);
    }
}
