namespace CpAgents.Components;

/// <summary>
/// The product of two TES transition systems: the earlier of two composable observations happens, or both if they coincide.
/// </summary>
sealed class ProductSpace : StateSpace
{
    readonly StateSpace left, right;
    readonly InteractionSignature signature;
    readonly ComponentLimits limits;
    readonly Numbering<Pair> states = new();
    readonly Dictionary<(Label Left, Label Right), EventSet?> joined = [];
    readonly Dictionary<EventSet, EventSet> sharedParts = [];
    readonly Dictionary<int, ILookup<EventSet, Transition>> partners = [];
    readonly EventSet shared;

    public ProductSpace(StateSpace left, StateSpace right, InteractionSignature signature, ComponentLimits limits, string? name = null)
    {
        (this.left, this.right, this.signature, this.limits) = (left, right, signature, limits);
        Name = name ?? $"{Operand(left)} × {Operand(right)}";
        Interface = left.Interface.Union(right.Interface);
        ObservesEveryTick = left.ObservesEveryTick && right.ObservesEveryTick;
        shared = left.Interface.Intersect(right.Interface);
        limits.RequireStates((long)left.Initial.Count * right.Initial.Count, Name);
        Initial = [.. left.Initial.SelectMany(l => right.Initial.Select(r => states.Of(new(l, 0, r, 0))))];
    }

    public override string Name { get; }

    public override EventSet Interface { get; }

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick { get; }

    public override IReadOnlyList<Transition> From(int state)
    {
        Pair pair = states[state];
        List<Transition> transitions = [];
        IReadOnlyList<Transition>? all = signature.SharesEvents && ObservesEveryTick ? null : right.From(pair.Right);
        foreach (Transition first in left.From(pair.Left))
        {
            foreach (Transition second in all ?? Partners(pair.Right)[SharedPart(first.Events)])
            {
                int t1 = first.Delay - pair.LeftWaited, t2 = second.Delay - pair.RightWaited;
                if (t1 < 1 || t2 < 1 || Join(new(first.Events, t1), new(second.Events, t2)) is not { } events) continue;
                Pair next = t1 < t2 ? new(first.Target, 0, pair.Right, pair.RightWaited + t1)
                    : t2 < t1 ? new(pair.Left, pair.LeftWaited + t2, second.Target, 0)
                    : new(first.Target, 0, second.Target, 0);
                transitions.Add(new(events, Math.Min(t1, t2), states.Of(next)));
            }

            // An operand of a further product numbers states that the whole never reaches, so those count as transitions.
            limits.RequireTransitions(Math.Max(transitions.Count, states.Count - 1), Name);
        }

        return transitions;
    }

    public override string Describe(int state)
    {
        Pair pair = states[state];
        return $"({Waiting(left.Describe(pair.Left), pair.LeftWaited)}; {Waiting(right.Describe(pair.Right), pair.RightWaited)})";
    }

    static string Waiting(string state, int ticks) => ticks == 0 ? state : $"{state} after {Words.Count(ticks, "tick")}";

    static string Operand(StateSpace space) => space.Name.Contains('×') ? $"({space.Name})" : space.Name;

    /// <summary>What the product observes if these are its operands' next observations, or null if they do not compose.</summary>
    EventSet? Join(Label first, Label second)
    {
        if (joined.TryGetValue((first, second), out EventSet? events)) return events;
        if (signature.Composable(new(first.Events, first.Delay), left.Interface, new(second.Events, second.Delay), right.Interface))
            events = first.Delay < second.Delay
                ? first.Events
                : second.Delay < first.Delay ? second.Events : first.Events.Union(second.Events);
        if (joined.Count == 1 << 20) joined.Clear();
        return joined[(first, second)] = events;
    }

    EventSet SharedPart(EventSet events) =>
        sharedParts.TryGetValue(events, out EventSet? part) ? part : sharedParts[events] = events.Intersect(shared);

    ILookup<EventSet, Transition> Partners(int state) =>
        partners.TryGetValue(state, out ILookup<EventSet, Transition>? found)
            ? found
            : partners[state] = right.From(state).ToLookup(transition => SharedPart(transition.Events));

    /// <summary>A state of each operand, with the ticks since its own last observation.</summary>
    readonly record struct Pair(int Left, int LeftWaited, int Right, int RightWaited);
}
