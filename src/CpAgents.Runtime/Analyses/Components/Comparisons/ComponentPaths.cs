using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>The paths of a component, through all its states or only those from which an infinite path starts.</summary>
sealed class ComponentPaths(Component component, bool[]? allowed)
{
    public Component Component => component;

    public int[] Initial => [.. component.InitialStates.Where(Allows)];

    /// <summary>Whether some of the component's states are left out.</summary>
    public bool IsPartial => allowed is not null && allowed.AsSpan(0, component.StateCount).Contains(false);

    public IEnumerable<Transition> From(int state) => component.Space.Leaving(state).Where(transition => Allows(transition.Target));

    /// <summary>Where a label leads from any of the states, in ascending order.</summary>
    public int[] After(int[] states, EventSet events, long delay) =>
    [
        .. states.SelectMany(From)
            .Where(transition => transition.Delay == delay && transition.Events.Equals(events))
            .Select(transition => transition.Target)
            .Distinct()
            .Order(),
    ];

    /// <summary>Where a sequence of observations leads from the start.</summary>
    public int[] After(IEnumerable<Observation> observations)
    {
        int[] states = Initial;
        long time = 0;
        foreach (Observation observation in observations)
        {
            states = After(states, observation.Events, observation.Time - time);
            time = observation.Time;
        }

        return states;
    }

    /// <summary>A path into a cycle that has an event, or null.</summary>
    public LabelLasso? FindEventfulCycle()
    {
        ExploredSpace space = component.Space;
        using SparseGraph graph = space.ToGraph();
        using var parts = new CycleClasses(graph);
        using var paths = new ShortestPaths(graph);
        List<Edge>? stem = paths.Find(Initial, (edge, _) => parts.IsOnCycle(edge) && !space.LabelOf(edge).Events.IsEmpty);
        if (stem is null) return null;

        Edge eventful = stem[^1];
        List<Edge> wayBack = eventful.Target == eventful.Source
            ? []
            : paths.Find([eventful.Target], (edge, _) => edge.Target == eventful.Source)!;

        // Where the way back ends as the stem does, the cycle starts that much earlier.
        List<Edge> path = [.. stem, .. wayBack];
        int cycleStart = stem.Count - 1;
        for (; cycleStart > 0 && path[cycleStart - 1] == path[^1]; cycleStart--) path.RemoveAt(path.Count - 1);
        return new(path.ConvertAll(space.LabelOf), cycleStart);
    }

    /// <summary>Follows the first transition of each state until a state repeats. There must be an infinite path.</summary>
    public LabelLasso FindAnyCycle()
    {
        Dictionary<int, int> positions = [];
        List<TimedLabel> path = [];
        int state = Initial[0];
        while (positions.TryAdd(state, path.Count))
        {
            Transition transition = From(state).First();
            path.Add(transition.Label);
            state = transition.Target;
        }

        return new(path, positions[state]);
    }

    bool Allows(int state) => allowed is null || allowed[state];

    /// <summary>Knows which states lie on a common cycle.</summary>
    sealed class CycleClasses : StrongComponents
    {
        // By state: a member of its strongly connected component, the same for all of them.
        readonly int[] representatives;

        public CycleClasses(SparseGraph graph) : base(graph)
        {
            representatives = new int[graph.Count];
            for (int state = 0; state < graph.Count; state++) Explore(state);
        }

        public bool IsOnCycle(Edge edge) => representatives[edge.Source] == representatives[edge.Target];

        protected override void Take(ReadOnlySpan<int> members)
        {
            foreach (int member in members) representatives[member] = members[0];
        }
    }
}
