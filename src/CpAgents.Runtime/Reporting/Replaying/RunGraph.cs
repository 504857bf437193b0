namespace CpAgents.Engine.Reporting;

/// <summary>A state that a file's ticks lead to, with the position of the file's next tick.</summary>
sealed class RunNode(int position, TickResult arrival, RunNode? parent)
{
    public int Position { get; } = position;

    /// <summary>The tick, or the start, that first led here.</summary>
    public TickResult Arrival { get; } = arrival;

    public RunNode? Parent { get; } = parent;

    /// <summary>The ticks from the start. Past the first round of a loop, this is more than the position.</summary>
    public int Ticks { get; } = parent is null ? 0 : parent.Ticks + 1;

    public ulong[] State => Arrival.State;

    public List<(TickResult Step, RunNode To)> Edges { get; } = [];

    /// <summary>Why the file's next tick cannot be taken from here, if it cannot.</summary>
    public Func<string>? Blocked { get; set; }

    /// <summary>The start and each tick up to here.</summary>
    public List<TickResult> Path()
    {
        List<TickResult> path = [];
        for (RunNode? node = this; node is not null; node = node.Parent) path.Add(node.Arrival);
        path.Reverse();
        return path;
    }
}

/// <summary>
/// All runs of today's model that do what a file says. Mostly that is one. A lasso's loop is gone round until the states repeat,
/// which in changed code may take more than one round.
/// </summary>
sealed class RunGraph(Stepper stepper, SavedRun run)
{
    readonly long mostNodes = run.Ticks.Count + Math.Min(1 << 22, (1 << 17) + (64L * run.Ticks.Count));
    readonly RunFollower follower = new(stepper, run);
    readonly Dictionary<ulong[], RunNode> known = new(WordComparer.Instance);

    // A run that stood still for want of a successor now loops if it can idle.
    readonly List<SavedTick> ticks = run.LoopStart == run.Ticks.Count ? [.. run.Ticks, run.Start with { Choices = [] }] : run.Ticks;

    /// <summary>In order of distance from the start.</summary>
    public List<RunNode> Nodes { get; } = [];

    /// <summary>The node that was last looked at, where a fault would have happened.</summary>
    public RunNode? Current { get; private set; }

    /// <summary>Whether some runs may be missing.</summary>
    public bool IsPartial { get; private set; }

    /// <summary>Why there is no first state, if there is none.</summary>
    public string? NoStart { get; private set; }

    /// <summary>Whether a node is past the last tick of a finite run.</summary>
    public bool IsEnd(RunNode node) => node.Position == ticks.Count;

    /// <summary>Follows the file, and gives each node when it is new, before it goes on from there.</summary>
    /// <param name="goesOn">Whether to go on from a node.</param>
    public IEnumerable<RunNode> Walk(Predicate<RunNode>? goesOn = null)
    {
        Followed start = follower.Start();
        foreach (TickResult initial in start.Results) Reach(0, initial, null);
        (IsPartial, NoStart) = (start.IsPartial, Nodes.Count == 0 ? start.Why!() : null);
        long edges = 0;
        for (int next = 0; next < Nodes.Count; next++)
        {
            RunNode node = Current = Nodes[next];
            yield return node;
            if (IsEnd(node) || goesOn?.Invoke(node) == false) continue;

            // Once not all runs can be seen, only a run that gets further can still decide anything.
            if (IsPartial && Nodes[^1].Ticks > node.Ticks) continue;
            stepper.Tick.Stop.ThrowIfRequested();
            Followed followed = follower.Follow(ticks[node.Position], node.State);
            IsPartial |= followed.IsPartial || (edges += followed.Results.Count) > 8 * mostNodes;
            if (followed.Results.Count == 0) node.Blocked = followed.Why;
            int position = node.Position + 1 == ticks.Count ? run.LoopStart ?? ticks.Count : node.Position + 1;
            foreach (TickResult result in followed.Results)
            {
                if (Reach(position, result, node) is { } to) node.Edges.Add((result, to));
            }
        }
    }

    /// <summary>A lasso for each edge that closes a cycle in a depth-first walk: its start and ticks, and where its loop starts.</summary>
    public IEnumerable<(List<TickResult> Run, int LoopStart)> Lassos()
    {
        HashSet<RunNode> seen = [];
        Dictionary<RunNode, int> open = [];
        List<(RunNode Node, TickResult Step, int Edge)> path = [];
        foreach (RunNode root in Nodes.TakeWhile(node => node.Parent is null))
        {
            for (Enter(root, root.Arrival); path.Count > 0;)
            {
                (RunNode node, TickResult arrival, int edge) = path[^1];
                path[^1] = (node, arrival, edge + 1);
                if (edge == node.Edges.Count)
                {
                    open.Remove(node);
                    path.RemoveAt(path.Count - 1);
                }
                else if (open.TryGetValue(node.Edges[edge].To, out int loopStart))
                {
                    yield return ([.. path.Select(entry => entry.Step), node.Edges[edge].Step], loopStart);
                }
                else
                {
                    Enter(node.Edges[edge].To, node.Edges[edge].Step);
                }
            }
        }

        void Enter(RunNode node, TickResult step)
        {
            if (!seen.Add(node)) return;
            open[node] = path.Count;
            path.Add((node, step, 0));
        }
    }

    RunNode? Reach(int position, TickResult arrival, RunNode? parent)
    {
        ulong[] key = [.. arrival.State, (ulong)position];
        if (known.TryGetValue(key, out RunNode? node)) return node;

        // Past the limit, only the first node at each distance is kept, so that one run is still followed to the file's end.
        bool isFirst = parent is not null && parent.Ticks == Nodes[^1].Ticks && parent.Ticks < ticks.Count;
        if (Nodes.Count > mostNodes && !isFirst)
        {
            IsPartial = true;
            return null;
        }

        Nodes.Add(known[key] = node = new(position, arrival, parent));
        return node;
    }
}
