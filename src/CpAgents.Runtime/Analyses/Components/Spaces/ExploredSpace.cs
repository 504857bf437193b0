using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>The reachable part of a state space in full, numbered breadth first, with no transition twice.</summary>
/// <remarks>
/// The transitions stay in managed arrays, because a component hands them out and nobody disposes of it. Each algorithm that needs
/// a graph gets a <see cref="SparseGraph"/> for the time that it runs.
/// </remarks>
sealed class ExploredSpace : StateSpace
{
    readonly List<Transition[]> transitions = [];

    // By state: its number in the space that was explored.
    readonly List<int> origins = [];
    readonly Func<int, string> describe;

    public ExploredSpace(StateSpace space, ComponentLimits limits)
    {
        Name = space.Name;
        Assumptions = space.Assumptions;
        describe = space.Describe;

        var explorer = new Explorer(ComponentLimits.NewBudget());
        Numbering<EventSet> labels = new();
        Initial = [.. space.Initial.Select(NumberOf).Distinct()];
        while (explorer.TryTake(out ReadOnlySpan<ulong> origin))
        {
            origins.Add((int)origin[0]);
            transitions.Add([.. space.From(origins[^1]).Select(Renumber).Distinct()]);
            TransitionCount += transitions[^1].Length;
            limits.RequireStates(explorer.Count, Name);
            limits.RequireTransitions(TransitionCount, Name);
        }

        // A system learns its events while it is explored.
        Interface = space.Interface;
        ObservesEveryTick = transitions.TrueForAll(leaving => Array.TrueForAll(leaving, transition => transition.Delay == 1));
        if (Interface.Any(member => member.Contents is not null) && labels.Keys.Any(HasBareName)) ResolveNames();

        int NumberOf(int origin) => explorer.Add([(ulong)origin]);

        // Equal sets of events share one object.
        Transition Renumber(Transition transition) =>
            new(labels[labels.Of(transition.Events)], transition.Delay, NumberOf(transition.Target));
    }

    public override string Name { get; }

    public override EventSet Interface { get; }

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick { get; }

    public override IReadOnlyList<VerdictAssumption> Assumptions { get; }

    public int Count => transitions.Count;

    public long TransitionCount { get; }

    /// <summary>The nearest state that has no transition, or -1.</summary>
    public int FirstDeadEnd => transitions.FindIndex(leaving => leaving.Length == 0);

    public override IReadOnlyList<Transition> From(int state) => transitions[state].AsReadOnly();

    public override string Describe(int state) => describe(origins[state]);

    public Transition[] Leaving(int state) => transitions[state];

    /// <summary>The states and transitions as a graph. An edge's tag is its position among those that leave its source.</summary>
    public SparseGraph ToGraph()
    {
        var graph = new SparseGraph(Count, isTagged: true, ComponentLimits.NewBudget());
        var writer = new SparseGraph.Writer(graph);
        for (int state = 0; state < Count; state++)
        {
            foreach ((int position, Transition transition) in transitions[state].Index()) writer.Add(transition.Target, position);
            writer.Finish(state);
        }

        return graph;
    }

    public TimedLabel LabelOf(Edge edge) => transitions[edge.Source][edge.Tag].Label;

    public Predecessors FindPredecessors()
    {
        using SparseGraph graph = ToGraph();
        return new(graph);
    }

    /// <summary>By state: whether an infinite path starts there.</summary>
    public bool[] FindEndless()
    {
        using SparseGraph graph = ToGraph();
        bool[] mustEnd = Attractor.OfEveryPath(graph, state => transitions[state].Length == 0);
        return Array.ConvertAll(mustEnd, ends => !ends);
    }

    /// <summary>The labels of a path with the fewest transitions from an initial state.</summary>
    public List<TimedLabel> PathTo(int target)
    {
        if (Initial.Contains(target)) return [];
        using SparseGraph graph = ToGraph();
        using var paths = new ShortestPaths(graph);
        return paths.Find([.. Initial], (edge, _) => edge.Target == target)!.ConvertAll(LabelOf);
    }

    static bool HasBareName(EventSet events) => events.Any(member => member.Contents is null && member.Kind == EventKind.Named);

    /// <summary>
    /// Where one event occurs both by its name alone and with its value, gives it the value everywhere. By its name alone it would
    /// also pass for another value that prints alike.
    /// </summary>
    void ResolveNames()
    {
        Dictionary<EventSet, EventSet> resolved = new(ReferenceEqualityComparer.Instance);
        foreach (Transition[] leaving in transitions)
        {
            foreach (ref Transition transition in leaving.AsSpan())
            {
                if (!resolved.TryGetValue(transition.Events, out EventSet? events))
                    resolved[transition.Events] = events = [.. transition.Events.Select(member => Interface.Find(member) ?? member)];
                transition = transition with { Events = events };
            }
        }
    }
}
