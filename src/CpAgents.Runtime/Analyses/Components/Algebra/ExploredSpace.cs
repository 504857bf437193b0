namespace CpAgents.Components;

/// <summary>The reachable part of a state space in full, numbered breadth first, with no transition twice.</summary>
sealed class ExploredSpace : StateSpace
{
    readonly List<Transition[]> transitions = [];
    readonly Func<int, string> describe;

    public ExploredSpace(StateSpace space, ComponentLimits limits)
    {
        Name = space.Name;
        Numbering<int> states = new();
        Numbering<EventSet> labels = new();
        Initial = [.. space.Initial.Select(states.Of).Distinct()];
        for (int state = 0; state < states.Count; state++)
        {
            transitions.Add([.. space.From(states[state])
                .Select(t => new Transition(labels[labels.Of(t.Events)], t.Delay, states.Of(t.Target))).Distinct()]);
            TransitionCount += transitions[state].Length;
            limits.RequireStates(states.Count, Name);
            limits.RequireTransitions(TransitionCount, Name);
        }

        // A system learns its events while it is explored.
        Interface = space.Interface;
        ObservesEveryTick = transitions.TrueForAll(leaving => Array.TrueForAll(leaving, transition => transition.Delay == 1));
        Origins = [.. Enumerable.Range(0, states.Count).Select(state => states[state])];
        describe = space.Describe;
    }

    public override string Name { get; }

    public override EventSet Interface { get; }

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick { get; }

    /// <summary>Each state's number in the space that was explored.</summary>
    public int[] Origins { get; }

    public int Count => transitions.Count;

    public long TransitionCount { get; }

    public override IReadOnlyList<Transition> From(int state) => transitions[state].AsReadOnly();

    public override string Describe(int state) => describe(Origins[state]);

    public Transition[] Leaving(int state) => transitions[state];

    /// <summary>For each state, the source of each transition into it.</summary>
    public List<int>[] Predecessors()
    {
        List<int>[] sources = [.. transitions.Select(_ => new List<int>())];
        for (int state = 0; state < Count; state++)
        {
            foreach (Transition transition in transitions[state]) sources[transition.Target].Add(state);
        }

        return sources;
    }

    /// <summary>For each state, whether an infinite path starts there.</summary>
    public bool[] Endless()
    {
        int[] ways = [.. transitions.Select(leaving => leaving.Length)];
        List<int>[] sources = Predecessors();
        for (var dead = new Stack<int>(Enumerable.Range(0, Count).Where(state => ways[state] == 0)); dead.TryPop(out int state);)
        {
            foreach (int source in sources[state])
            {
                if (--ways[source] == 0) dead.Push(source);
            }
        }

        return Array.ConvertAll(ways, count => count > 0);
    }

    /// <summary>The labels of a path with the fewest transitions from an initial state.</summary>
    public List<Label> PathTo(int target)
    {
        var arrivals = new (int Source, Label Label)?[Count];
        for (int state = 0; state < target; state++)
        {
            foreach (Transition transition in transitions[state]) arrivals[transition.Target] ??= (state, transition.Label);
        }

        List<Label> path = [];
        for (int state = target; state >= Initial.Count; state = arrivals[state]!.Value.Source) path.Add(arrivals[state]!.Value.Label);
        path.Reverse();
        return path;
    }
}
