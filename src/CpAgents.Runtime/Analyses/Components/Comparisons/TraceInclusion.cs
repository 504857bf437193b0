using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Looks for a path of one transition system whose labels no path of a component has. It searches the pairs of a state of the first
/// and the set of states in which the component may be after the same labels.
/// </summary>
sealed class TraceInclusion
{
    readonly ComponentPaths within;
    readonly ComponentLimits limits;
    readonly string subject;
    readonly Explorer pairs = new(ComponentLimits.NewBudget());

    // By pair: the label by which the search first came to it.
    readonly List<TimedLabel> arrivals = [];
    readonly Numbering<int[]> sets = new(ElementComparer<int>.Instance);
    readonly Dictionary<int, Dictionary<TimedLabel, int>> stepsOfSets = [];
    long storedMembers;

    TraceInclusion(ComponentPaths within, ComponentLimits limits)
    {
        this.within = within;
        this.limits = limits.Widest(within.Component.Limits);
        subject = $"The comparison with {within.Component.Name}";
    }

    /// <summary>A shortest path of a transition system whose labels none of some paths has, or null.</summary>
    /// <param name="initial">The transition system's initial states.</param>
    /// <param name="from">Its transitions, which are asked for only as far as needed.</param>
    /// <param name="limits">Its limits.</param>
    /// <param name="within">The paths that should match it.</param>
    /// <param name="endsInEvent">Whether to count only paths whose last observation is not empty.</param>
    public static List<TimedLabel>? FindUnmatched(
        IEnumerable<int> initial, Func<int, IEnumerable<Transition>> from, ComponentLimits limits, ComponentPaths within,
        bool endsInEvent) => new TraceInclusion(within, limits).Search(initial, from, endsInEvent);

    List<TimedLabel>? Search(IEnumerable<int> initial, Func<int, IEnumerable<Transition>> from, bool endsInEvent)
    {
        int emptySet = sets.Of([]);
        int startSet = sets.Of(within.Initial);
        foreach (int state in initial)
        {
            if (startSet == emptySet && !endsInEvent) return [];
            Visit(state, startSet, default);
        }

        while (pairs.TryTake(out ReadOnlySpan<ulong> pair))
        {
            Dictionary<TimedLabel, int> steps = StepsOf((int)pair[1]);
            foreach (Transition transition in from((int)pair[0]))
            {
                int set = steps.GetValueOrDefault(transition.Label, emptySet);
                bool counts = !endsInEvent || !transition.Events.IsEmpty;
                if (set == emptySet && counts) return [.. pairs.PathTo(pairs.Current).Skip(1).Select(at => arrivals[at]), transition.Label];
                Visit(transition.Target, set, transition.Label);
            }
        }

        return null;
    }

    void Visit(int state, int set, TimedLabel label)
    {
        pairs.Add([(ulong)state, (ulong)set], out bool isNew);
        if (isNew) arrivals.Add(label);
        limits.RequireStates(pairs.Count, subject);
    }

    /// <summary>The set of states to which each label leads from a set of states.</summary>
    Dictionary<TimedLabel, int> StepsOf(int set)
    {
        if (stepsOfSets.TryGetValue(set, out Dictionary<TimedLabel, int>? steps)) return steps;
        steps = sets[set].SelectMany(within.From)
            .GroupBy(transition => transition.Label, transition => transition.Target)
            .ToDictionary(targets => targets.Key, targets => sets.Of([.. targets.Distinct().Order()]));
        storedMembers += steps.Values.Sum(target => (long)sets[target].Length);
        limits.RequireTransitions(storedMembers, subject);
        stepsOfSets.Add(set, steps);
        return steps;
    }
}
