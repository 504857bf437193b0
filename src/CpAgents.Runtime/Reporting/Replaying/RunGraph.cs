namespace CpAgents.Engine.Reporting;

/// <summary>
/// All runs of today's model that do what a saved trace says. Mostly that is one. A lasso's loop is gone round until the states repeat,
/// which in changed code may take more than one round.
/// </summary>
sealed class RunGraph : IDisposable
{
    const int EdgesPerNode = 8;

    readonly SavedRun run;
    readonly List<SavedTick> ticks;
    readonly RunFollower follower;
    readonly long mostNodes;

    // The explorer's states are those of the model, each with a position in the trace. An edge's tag is its place among the steps.
    readonly Explorer explorer;
    readonly SparseGraph edges;
    readonly SparseGraph.Writer writer;
    readonly List<TickResult> steps = [];

    /// <exception cref="InvalidDataException">The trace names an agent or an action that the model does not have.</exception>
    public RunGraph(Stepper stepper, SavedRun run, MemoryBudget budget)
    {
        this.run = run;

        // A run that stood still for want of a successor loops if today's model can idle there.
        ticks = run.LoopStart == run.Ticks.Count ? [.. run.Ticks, SavedTick.AnyStart] : run.Ticks;
        follower = new(stepper, run.Source, isLog: false);
        foreach (SavedTick tick in run.Ticks.Prepend(run.Start)) follower.Names.RequireKnown(tick);
        mostNodes = run.Ticks.Count + Math.Min(1 << 22, (1 << 17) + (64L * run.Ticks.Count));
        explorer = new(budget, stepper.Tick.Stop);
        edges = new(nodes: 0, isTagged: true, budget);
        writer = new(edges);
    }

    /// <summary>In order of distance from the start.</summary>
    public List<RunNode> Nodes { get; } = [];

    /// <summary>The node that was last looked at, where a fault would have happened.</summary>
    public RunNode? Current => explorer.Current == Explorer.NoParent ? null : Nodes[explorer.Current];

    /// <summary>Whether some runs may be missing.</summary>
    public bool IsPartial { get; private set; }

    /// <summary>Why there is no first state, if there is none.</summary>
    public string? NoStart { get; private set; }

    /// <summary>Whether a node is past the last tick of a finite run.</summary>
    public bool IsEnd(RunNode node) => node.Position == ticks.Count;

    /// <summary>In how many ways the trace's next tick was taken from a node.</summary>
    public int Degree(RunNode node) => edges.TargetsOf(node.Number).Length;

    /// <summary>Whether the trace's next tick was taken from a node, and has actions.</summary>
    public bool LeavesByClique(RunNode node) => Degree(node) > 0 && ticks[node.Position].Actions.Length > 0;

    /// <summary>Follows the trace, and gives each node when it is new, before it goes on from there.</summary>
    /// <param name="goesOn">Whether to go on from a node.</param>
    public IEnumerable<RunNode> Walk(Predicate<RunNode>? goesOn = null)
    {
        Followed start = follower.Start(run.Start);
        IsPartial = start.IsPartial;
        foreach (TickResult initial in start.Results) Reach(0, initial, null);
        if (Nodes.Count == 0) NoStart = start.Why();
        while (explorer.TryTake(out _))
        {
            RunNode node = Nodes[explorer.Current];
            yield return node;
            if (IsEnd(node) || goesOn?.Invoke(node) == false) continue;

            // Once not all runs can be seen, only a run that gets further can still decide anything.
            if (!IsPartial || Nodes[^1].Ticks == node.Ticks) Expand(node);
        }
    }

    /// <summary>A lasso for each edge that closes a cycle in a depth-first walk: its start and ticks, and where its loop starts.</summary>
    public IEnumerable<(List<TickResult> Run, int LoopStart)> Lassos()
    {
        HashSet<int> seen = [];
        Dictionary<int, int> placeOnPath = [];
        List<(int Node, TickResult Step, int NextEdge)> path = [];
        foreach (RunNode root in Nodes.TakeWhile(node => node.Parent is null))
        {
            Enter(root.Number, root.Arrival);
            while (path.Count > 0)
            {
                (int node, TickResult arrival, int edge) = path[^1];
                if (edge == Degree(Nodes[node]))
                {
                    placeOnPath.Remove(node);
                    path.RemoveAt(path.Count - 1);
                    continue;
                }

                path[^1] = (node, arrival, edge + 1);
                (int target, TickResult step) = EdgeOf(node, edge);
                if (placeOnPath.TryGetValue(target, out int loopStart))
                    yield return ([.. path.Select(entry => entry.Step), step], loopStart);
                else Enter(target, step);
            }
        }

        void Enter(int node, TickResult step)
        {
            if (!seen.Add(node)) return;
            placeOnPath[node] = path.Count;
            path.Add((node, step, 0));
        }
    }

    public void Dispose() => edges.Dispose();

    public (int Target, TickResult Step) EdgeOf(int node, int edge)
    {
        ReadOnlySpan<int> targets = edges.EdgesOf(node, out ReadOnlySpan<int> tags);
        return (targets[edge], steps[tags[edge]]);
    }

    void Expand(RunNode node)
    {
        Followed followed = follower.Follow(ticks[node.Position], node.State);
        if (followed.Results.Count == 0) node.Blocked = followed.Why;
        int position = node.Position + 1 == ticks.Count ? run.LoopStart ?? ticks.Count : node.Position + 1;
        foreach (TickResult result in followed.Results)
        {
            if (Reach(position, result, node) is not { } target) continue;
            writer.Add(target, tag: steps.Count);
            steps.Add(result);
        }

        writer.Finish(node.Number);
        IsPartial |= followed.IsPartial || steps.Count > EdgesPerNode * mostNodes;
    }

    /// <summary>The number of the node for a state at a position, or null if there is no room for it.</summary>
    int? Reach(int position, TickResult arrival, RunNode? parent)
    {
        ulong[] key = [.. arrival.State, (ulong)position];

        // Past the limit, only the first node at each distance is kept, so that one run is still followed to the trace's end.
        bool isFirst = parent is not null && parent.Ticks == Nodes[^1].Ticks && parent.Ticks < ticks.Count;
        if (Nodes.Count > mostNodes && !isFirst && explorer.Find(key) < 0)
        {
            IsPartial = true;
            return null;
        }

        int number = explorer.Add(key, out bool isNew);
        if (isNew) Nodes.Add(new(number, position, arrival, parent));
        edges.GrowTo(Nodes.Count);
        return number;
    }
}
