using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// Tarjan's strongly connected components, with stacks of its own. A component is handed over after all those that it leads to.
/// </summary>
/// <param name="edges">The graph, which must not grow meanwhile.</param>
/// <param name="pulse">Is called now and then with the steps done. It may throw to stop the work.</param>
abstract class StrongComponents(SparseGraph edges, Action<long>? pulse = null) : IDisposable
{
    protected const int StepsPerPulse = 4096;

    const int Closed = int.MaxValue;

    // By node: 0 before its visit, then one more than its place among the open nodes, and at last Closed.
    readonly NativeArray<int> ranks = new(edges.Count, edges.Budget), open = new(64, edges.Budget);
    readonly NativeArray<Frame> frames = new(64, edges.Budget);
    long visits;

    /// <summary>Says which tags belong to edges that do not count. Null if all count.</summary>
    protected Predicate<int>? IsCut { get; set; }

    public virtual void Dispose()
    {
        ranks.Dispose();
        open.Dispose();
        frames.Dispose();
    }

    /// <summary>Takes a component.</summary>
    protected abstract void Take(ReadOnlySpan<int> members);

    /// <summary>During <see cref="Take"/>: whether the target of a member's edge is a member too.</summary>
    protected bool IsMember(int target) => ranks[target] != Closed;

    /// <summary>Hides every node until it is reopened.</summary>
    protected void CloseAll() => ranks.Span.Fill(Closed);

    /// <summary>Lets a node be visited again, as if the nodes that stay closed were gone.</summary>
    protected void Reopen(int node) => ranks[node] = 0;

    /// <summary>Counts a step of work, and now and then reports and sees whether to stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Pulse()
    {
        visits++;
        if (visits % StepsPerPulse == 0) pulse?.Invoke(visits);
    }

    /// <summary>Hands over every component that a node leads to and that has not been handed over yet.</summary>
    [MethodImpl(Hot.Loop)]
    protected void Explore(int root)
    {
        Span<int> rank = ranks.Span;
        if (rank[root] != 0) return;
        Predicate<int>? isCut = IsCut;
        open[0] = root;
        rank[root] = 1;
        int depth = 0, count = 1, node = root, edge = 0, low = 1;
        while (true)
        {
            ReadOnlySpan<int> targets = edges.EdgesOf(node, out ReadOnlySpan<int> tags);
            for (; edge < targets.Length; edge++)
            {
                if (isCut is not null && isCut(tags[edge])) continue;
                int seen = targets[edge] < 0 ? Closed : rank[targets[edge]];
                if (seen == 0) break;
                low = Math.Min(low, seen);
            }

            Pulse();
            if (edge < targets.Length)
            {
                frames.Ensure(depth + 1L);
                open.Ensure(count + 1L);
                frames[depth++] = new() { Node = node, Edge = edge + 1, Low = low };
                node = targets[edge];
                open[count++] = node;
                rank[node] = count;
                low = count;
                edge = 0;
                continue;
            }

            if (low == rank[node])
            {
                Span<int> members = open.Span[(low - 1)..count];
                if (members.Length > 256) SortLarge(members);
                Take(members);
                foreach (int member in members) rank[member] = Closed;
                count = low - 1;
            }

            if (depth == 0) return;
            Frame frame = frames[--depth];
            node = frame.Node;
            edge = frame.Edge;
            low = Math.Min(low, frame.Low);
        }
    }

    // In the order of their numbers, the members' edges are read front to back. A component that is a good part of the graph is
    // listed anew from the ranks, which is quicker than sorting it.
    void SortLarge(Span<int> members)
    {
        if (members.Length < ranks.Length / 64)
        {
            members.Sort();
            return;
        }

        Span<int> rank = ranks.Span;
        int least = rank[members[0]];
        for (int node = 0, count = 0; count < members.Length; node++)
        {
            // Every node is written, and only a member is kept, which spares a branch that cannot be predicted.
            members[count] = node;
            count += (rank[node] >= least) & (rank[node] != Closed) ? 1 : 0;
        }
    }

    struct Frame
    {
        public int Node, Edge, Low;
    }
}
