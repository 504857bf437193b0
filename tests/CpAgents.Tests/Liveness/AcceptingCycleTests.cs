namespace CpAgents.Tests.Liveness;

/// <summary>The search for cycles on random graphs, apart from any model.</summary>
public class AcceptingCycleTests
{
    const int Marks = 5;

    [Theory]
    [InlineData(1)]
    [InlineData(int.MaxValue)]
    public void AComponentIsFoundIfAndOnlyIfSomeCycleMeetsTheCondition(int fewestToSweep)
    {
        var random = new Random(5);
        using var threads = new WorkerPool(1);
        int found = 0;
        for (int round = 0; round < 800; round++)
        {
            using var graph = new RandomGraph(random, random.Next(1, 9), mostDegree: 3, reach: 9);
            Acceptance condition = Draw(random, depth: 3);
            using var finder = new Finder(graph, threads, fewestToSweep);
            bool expected = HasCycle(graph, condition);
            Assert.True(expected == finder.Find(condition), $"Round {round} differs.");
            if (expected) found++;
        }

        Assert.InRange(found, 150, 650);
    }

    // A short reach makes long paths, on which the sweeps give way to a walk.
    [Theory]
    [InlineData(2, 20_000)]
    [InlineData(5, 20_000)]
    [InlineData(5, 40)]
    [InlineData(9, 3)]
    public void ThreadsThatSweepFindTheComponentsThatOneWalkFinds(int mostDegree, int reach)
    {
        var random = new Random(mostDegree + reach);
        using var threads = new WorkerPool(3);
        using var graph = new RandomGraph(random, 20_000, mostDegree, reach);
        foreach (ulong avoided in (ulong[])[0, 1, 6]) Assert.Equal(Components(int.MaxValue, avoided), Components(16, avoided));

        // By node: the least member of its component, or -1.
        int[] Components(int fewestToSweep, ulong avoided)
        {
            using var splitter = new CycleSplitter(graph, threads, _ => { }, fewestToSweep);
            using NodeList components = splitter.Split(graph.All.ToNodes(), [avoided]);
            int[] least = [.. Enumerable.Repeat(-1, graph.Edges.Count)];
            while (components.TryTake(out Nodes group))
            {
                int[] members = [.. group.Span];
                int first = members.Min();
                foreach (int member in members) least[member] = first;
            }

            return least;
        }
    }

    static Acceptance Draw(Random random, int depth)
    {
        if (depth == 0) return random.Next(2) == 0 ? Acceptance.Inf(random.Next(Marks)) : Acceptance.Fin(random.Next(Marks));
        Acceptance[] parts = [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => Draw(random, random.Next(depth)))];
        return depth % 2 == 1 ? Acceptance.All(parts) : Acceptance.Any(parts);
    }

    /// <summary>Walks through all pairs of a node and the marks passed so far, from each node back to it.</summary>
    static bool HasCycle(RandomGraph graph, Acceptance condition)
    {
        for (int head = 0; head < graph.Edges.Count; head++)
        {
            HashSet<(int, ulong)> seen = [];
            for (Stack<(int Node, ulong Passed)> open = new([(head, 0)]); open.TryPop(out (int Node, ulong Passed) at);)
            {
                ReadOnlySpan<int> targets = graph.Edges.EdgesOf(at.Node, out ReadOnlySpan<int> tags);
                for (int edge = 0; edge < targets.Length; edge++)
                {
                    ulong passed = at.Passed | graph.MarksOf(at.Node)[0] | graph.MarksOfTag(tags[edge])[0];
                    if (targets[edge] == head && condition.Holds([passed])) return true;
                    if (targets[edge] >= 0 && seen.Add((targets[edge], passed))) open.Push((targets[edge], passed));
                }
            }
        }

        return false;
    }

    /// <summary>A node has at most one mark, and so has an edge. Some edges leave the graph.</summary>
    sealed class RandomGraph : MarkedGraph, IDisposable
    {
        readonly ulong[] marks;

        public RandomGraph(Random random, int nodes, int mostDegree, int reach)
            : base(new(nodes, isTagged: true, new()), words: 1, [.. Enumerable.Range(0, 2 * Marks).Select(SetOf)])
        {
            marks = [.. Enumerable.Range(0, nodes).Select(_ => SetOf(random.Next(3 * Marks)))];
            All = new(nodes, Edges.Budget);
            var writer = new SparseGraph.Writer(Edges);
            for (int node = 0; node < nodes; node++)
            {
                for (int edge = random.Next(mostDegree) + random.Next(2); edge > 0; edge--)
                {
                    int target = (node + (9 * nodes) + random.Next(-reach, reach + 1)) % nodes;
                    writer.Add(random.Next(20) == 0 ? -1 : target, random.Next(2 * Marks));
                }

                writer.Finish(node);
                All.Add(node);
            }
        }

        public NodeList All { get; }

        public override ReadOnlySpan<ulong> MarksOf(int node) => marks.AsSpan(node, 1);

        public override Acceptance ConditionAt(int node) => Acceptance.False;

        public void Dispose()
        {
            All.Dispose();
            Edges.Dispose();
        }

        static ulong SetOf(int mark) => mark < Marks ? 1UL << mark : 0;
    }

    sealed class Finder(RandomGraph graph, WorkerPool threads, int fewestToSweep) : AcceptingComponents(graph, threads, fewestToSweep)
    {
        readonly NodeList all = graph.All;

        public bool Find(Acceptance condition) => Search(all.ToNodes(), new(condition, Avoided: [0], Granted: [0]));

        protected override void Pulse(long done) { }

        protected override bool Accept(Nodes members, ReadOnlySpan<ulong> marks, Demand demand) => true;
    }
}
