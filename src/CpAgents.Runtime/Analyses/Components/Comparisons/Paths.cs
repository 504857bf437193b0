namespace CpAgents.Components;

/// <summary>The paths of a component, through all its states or only some.</summary>
sealed class Paths(Component component, bool[]? allowed)
{
    public Component Component => component;

    public int[] Initial => [.. component.InitialStates.Where(Allows)];

    public IEnumerable<Transition> From(int state) => component.Space.Leaving(state).Where(transition => Allows(transition.Target));

    /// <summary>Where a label leads from any of the states, in ascending order.</summary>
    public int[] After(int[] states, EventSet events, long delay) =>
        [.. states.SelectMany(From).Where(t => t.Delay == delay && t.Events.Equals(events)).Select(t => t.Target).Distinct().Order()];

    /// <summary>Where a sequence of observations leads from the start.</summary>
    public int[] After(IEnumerable<Observation> observations)
    {
        int[] states = Initial;
        long time = 0;
        foreach (Observation observation in observations)
            (states, time) = (After(states, observation.Events, observation.Time - time), observation.Time);
        return states;
    }

    /// <summary>A shortest path of another transition system whose labels none of these paths has, or null.</summary>
    /// <param name="initial">The other's initial states.</param>
    /// <param name="from">The other's transitions, which are asked for only as far as needed.</param>
    /// <param name="limits">The other's limits.</param>
    /// <param name="endsInEvent">Whether to count only paths whose last observation is not empty.</param>
    public List<Label>? FindUnmatched(
        IEnumerable<int> initial, Func<int, IEnumerable<Transition>> from, ComponentLimits limits, bool endsInEvent)
    {
        limits = limits.Widest(component.Limits);
        string subject = $"The comparison with {component.Name}";
        Numbering<int[]> sets = new(ElementComparer<int>.Instance);
        Numbering<(int State, int Set)> pairs = new();
        List<(int Source, Label Label)> arrivals = [];
        Dictionary<int, Dictionary<Label, int>> steps = [];
        long stored = 0;
        int none = sets.Of([]), start = sets.Of(Initial);
        foreach (int state in initial)
        {
            if (start == none && !endsInEvent) return [];
            Visit(state, start, -1, default);
        }

        for (int pair = 0; pair < pairs.Count; pair++)
        {
            Dictionary<Label, int> step = StepsOf(pairs[pair].Set);
            foreach (Transition transition in from(pairs[pair].State))
            {
                int set = step.GetValueOrDefault(transition.Label, none);
                if (set == none && !(endsInEvent && transition.Events.IsEmpty)) return PathThrough(pair, transition.Label);
                Visit(transition.Target, set, pair, transition.Label);
            }
        }

        return null;

        void Visit(int state, int set, int source, Label label)
        {
            if (pairs.Of((state, set)) == arrivals.Count) arrivals.Add((source, label));
            limits.RequireStates(pairs.Count, subject);
        }

        Dictionary<Label, int> StepsOf(int set)
        {
            if (steps.TryGetValue(set, out Dictionary<Label, int>? step)) return step;
            step = sets[set].SelectMany(From).GroupBy(transition => transition.Label, transition => transition.Target)
                .ToDictionary(targets => targets.Key, targets => sets.Of([.. targets.Distinct().Order()]));
            limits.RequireTransitions(stored += step.Values.Sum(target => (long)sets[target].Length), subject);
            return steps[set] = step;
        }

        List<Label> PathThrough(int pair, Label last)
        {
            List<Label> path = [last];
            for (; arrivals[pair].Source >= 0; pair = arrivals[pair].Source) path.Add(arrivals[pair].Label);
            path.Reverse();
            return path;
        }
    }

    /// <summary>A path into a cycle that has an event, with the position at which the cycle starts; or null.</summary>
    public (List<Label> Path, int CycleStart)? FindEventfulCycle()
    {
        // The greatest set of states from which an eventful transition back into the set can be reached.
        List<int>[] sources = component.Space.Predecessors();
        bool[] inside = [.. Enumerable.Range(0, component.StateCount).Select(Allows)];
        var toward = new Transition?[inside.Length];
        for (int before = -1, count = inside.Length; count != before;)
        {
            Array.Clear(toward);
            List<int> found = [];
            for (int state = 0; state < inside.Length; state++) Mark(state, t => inside[t.Target] && !t.Events.IsEmpty);
            for (int i = 0; i < found.Count; i++)
            {
                int target = found[i];
                foreach (int source in sources[target]) Mark(source, t => t.Target == target);
            }

            (before, count, inside) = (count, found.Count, Array.ConvertAll(toward, transition => transition is not null));

            void Mark(int state, Predicate<Transition> leads)
            {
                if (!inside[state] || toward[state] is not null
                    || Array.FindIndex(component.Space.Leaving(state), leads) is not (>= 0 and var i))
                {
                    return;
                }
                toward[state] = component.Space.Leaving(state)[i];
                found.Add(state);
            }
        }

        return Array.FindIndex(Initial, state => inside[state]) is var first and >= 0
            ? Lasso(Initial[first], state => toward[state]!.Value)
            : null;
    }

    /// <summary>Follows one transition from each state until a state repeats.</summary>
    public static (List<Label> Path, int CycleStart) Lasso(int state, Func<int, Transition> pick)
    {
        Dictionary<int, int> positions = [];
        List<Label> path = [];
        while (positions.TryAdd(state, path.Count))
        {
            Transition transition = pick(state);
            path.Add(transition.Label);
            state = transition.Target;
        }

        return (path, positions[state]);
    }

    bool Allows(int state) => allowed is null || allowed[state];
}
