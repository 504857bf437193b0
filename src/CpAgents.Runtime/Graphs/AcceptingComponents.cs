using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// Finds strongly connected parts of a graph whose marks, all taken together, meet an <see cref="Acceptance"/>. It finds one if any
/// cycle meets it. A component that fails loses the marks that a cycle must avoid, and is split again. Only where there are none does
/// it try the alternatives of a disjunction in turn, so Streett and Rabin conditions, and one of each together, take polynomial time.
/// </summary>
abstract class AcceptingComponents : IDisposable
{
    public const int FewestToSweep = 1 << 13;

    const int NodesPerPiece = 2048;

    readonly MarkedGraph graph;
    readonly WorkerPool threads;
    readonly CycleSplitter splitter;
    readonly NativeArray<ulong> inside;
    readonly Lock gate = new();
    long steps;

    /// <summary>Prepares a search.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="threads">The threads that work on large components.</param>
    /// <param name="fewestToSweep">The fewest nodes that are worth the threads.</param>
    protected AcceptingComponents(MarkedGraph graph, WorkerPool threads, int fewestToSweep = FewestToSweep)
    {
        this.graph = graph;
        this.threads = threads;
        splitter = new(graph, threads, Count, fewestToSweep);
        inside = new((graph.Edges.Count >> 6) + 1, graph.Edges.Budget);
    }

    /// <summary>Whether one component is enough.</summary>
    protected bool StopsAtFirst { get; set; }

    public virtual void Dispose()
    {
        splitter.Dispose();
        inside.Dispose();
    }

    /// <summary>Is called now and then, on any thread, with the steps done. It may throw to stop the work.</summary>
    protected abstract void Pulse(long done);

    /// <summary>Is called before an alternative is tried on so many nodes, which may happen exponentially often.</summary>
    protected virtual void Branch(int nodes) => Count(nodes);

    /// <summary>Takes a component that meets a condition, and says whether it counts.</summary>
    /// <param name="members">Its nodes.</param>
    /// <param name="marks">The marks of its nodes and of its edges that are not avoided, and those that were granted.</param>
    /// <param name="demand">What it was searched for.</param>
    protected abstract bool Accept(Nodes members, ReadOnlySpan<ulong> marks, Demand demand);

    /// <summary>Searches some nodes, and says whether any component was accepted.</summary>
    protected bool Search(Nodes nodes, Demand demand)
    {
        if (demand.Condition is null || !splitter.IsLarge(nodes)) return SearchComponents(nodes, demand);
        using NodeList groups = splitter.Divide(nodes, demand.Avoided);
        bool hasFound = false;
        while (!(hasFound && StopsAtFirst) && groups.TryTake(out Nodes group)) hasFound |= SearchGroup(group, demand);
        return hasFound;
    }

    /// <summary>Searches a component.</summary>
    protected bool Judge(Nodes members, Demand demand)
    {
        Acceptance condition = demand.Condition ?? graph.ConditionAt(members.Span[0]);
        if (condition == Acceptance.False) return false;
        Span<ulong> marks = stackalloc ulong[graph.Words];
        demand.Granted.CopyTo(marks);
        Gather(members, demand.Avoided, marks);
        return Judge(members, marks, demand with { Condition = condition });
    }

    // What the marks of a whole group rule out is ruled out in each of its components, which then need not be found.
    bool SearchGroup(Nodes group, Demand demand)
    {
        ulong[] marks = [.. demand.Granted], avoided = [.. demand.Avoided];
        Gather(group, demand.Avoided, marks);
        if (!demand.Condition!.MayHold(marks)) return false;
        demand.Condition.FindObstacles(marks, avoided);
        bool avoidsMore = !avoided.AsSpan().SequenceEqual(demand.Avoided);
        return avoidsMore ? Search(group, demand with { Avoided = avoided }) : SearchComponents(group, demand);
    }

    bool SearchComponents(Nodes nodes, Demand demand)
    {
        using NodeList components = splitter.Split(nodes, demand.Avoided);
        bool hasFound = false;
        while (!(hasFound && StopsAtFirst) && components.TryTake(out Nodes members)) hasFound |= Judge(members, demand);
        return hasFound;
    }

    bool Judge(Nodes members, ReadOnlySpan<ulong> marks, Demand demand)
    {
        Acceptance condition = demand.Condition!;
        if (!condition.MayHold(marks)) return false;
        if (condition.Holds(marks)) return Accept(members, marks, demand);
        ulong[] avoided = [.. demand.Avoided];
        Acceptance? choice = condition.FindObstacles(marks, avoided);
        if (!avoided.AsSpan().SequenceEqual(demand.Avoided)) return Search(members, demand with { Avoided = avoided });

        // The alternative comes first, so that it is mended before the disjunction that it stands in can be chosen again.
        foreach (Acceptance alternative in choice!.Alternatives)
        {
            if (!alternative.MayHold(marks)) continue;
            Branch(members.Count);
            if (Judge(members, marks, demand with { Condition = Acceptance.All(alternative, condition) })) return true;
        }

        return false;
    }

    void Count(int more) => Pulse(Interlocked.Add(ref steps, more));

    void Gather(Nodes members, ulong[] avoided, Span<ulong> marks)
    {
        if (marks.IsEmpty) return;
        Toggle(members.Span);
        if (members.Count > 2 * NodesPerPiece) BitSet.AddAll(marks, GatherTogether(members, avoided));
        else GatherPiece(members.Span, avoided, marks);
        Toggle(members.Span);

        // Small components are counted in bulk, since there may be millions.
        steps += members.Count;
        if (steps % NodesPerPiece < members.Count) Pulse(steps);
    }

    void Toggle(ReadOnlySpan<int> members)
    {
        Span<ulong> set = inside.Span;
        foreach (int member in members) set[member >> 6] ^= 1UL << member;
    }

    ulong[] GatherTogether(Nodes members, ulong[] avoided)
    {
        var all = new ulong[graph.Words];
        threads.ForEach(((members.Count - 1) / NodesPerPiece) + 1, (_, piece) =>
        {
            ReadOnlySpan<int> rest = members.Span[(piece * NodesPerPiece)..];
            Span<ulong> marks = stackalloc ulong[all.Length];
            lock (gate) all.CopyTo(marks);
            GatherPiece(rest[..Math.Min(rest.Length, NodesPerPiece)], avoided, marks);
            lock (gate) BitSet.AddAll(all, marks);
            Count(NodesPerPiece);
        });
        return all;
    }

    void GatherPiece(ReadOnlySpan<int> members, ulong[] avoided, Span<ulong> marks)
    {
        Predicate<int>? isCut = graph.CutBy(avoided);
        for (int word = 0; word < marks.Length; word++)
        {
            marks[word] |= MarksOfNodes(members, word);
            if ((graph.EdgeMarks[word] & ~marks[word] & ~avoided[word]) != 0) marks[word] |= MarksOfEdges(members, word, isCut);
        }
    }

    ulong MarksOfNodes(ReadOnlySpan<int> members, int word)
    {
        ulong marks = 0;
        foreach (int member in members) marks |= graph.MarksOf(member)[word];
        return marks;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    ulong MarksOfEdges(ReadOnlySpan<int> members, int word, Predicate<int>? isCut)
    {
        ReadOnlySpan<ulong> set = inside.Span, marksOfTags = graph.MarksOfTags[word..];
        int words = graph.Words;
        ulong marks = 0;
        foreach (int member in members)
        {
            ReadOnlySpan<int> targets = graph.Edges.EdgesOf(member, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge];
                if (target < 0 || (isCut is not null && isCut(tags[edge]))) continue;

                // Whether the edge stays inside is hard to predict, so it is a factor and no branch.
                marks |= marksOfTags[tags[edge] * words] * ((set[target >> 6] >> target) & 1);
            }
        }

        return marks;
    }

    /// <summary>What a search looks for.</summary>
    /// <param name="Condition">What a component must meet, or null for the condition at its nodes.</param>
    /// <param name="Avoided">The marks whose nodes and edges are left out.</param>
    /// <param name="Granted">The marks that every cycle is taken to pass. None may stand in a <c>Fin</c>.</param>
    protected readonly record struct Demand(Acceptance? Condition, ulong[] Avoided, ulong[] Granted);
}
