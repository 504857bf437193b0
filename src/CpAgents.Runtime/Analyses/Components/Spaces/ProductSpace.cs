using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// The product of two TES transition systems: the earlier of two composable observations happens, or both if they coincide.
/// </summary>
sealed class ProductSpace : StateSpace
{
    const int MostRemembered = 1 << 20;

    readonly StateSpace left, right;
    readonly InteractionSignature signature;
    readonly ComponentLimits limits;
    readonly Numbering<Pair> states = new();
    readonly Dictionary<(TimedLabel Left, TimedLabel Right), EventSet?> joined = [];
    readonly Dictionary<EventSet, EventSet> sharedParts = [];
    readonly Dictionary<int, ILookup<EventSet, Transition>> partners = [];
    readonly EventSet shared;

    /// <summary>With <paramref name="startsTogether"/>, each initial state goes only with the other side's at its position.</summary>
    public ProductSpace(
        StateSpace left, StateSpace right, InteractionSignature signature, ComponentLimits limits, string? name = null,
        bool startsTogether = false)
    {
        this.left = left;
        this.right = right;
        this.signature = signature;
        this.limits = limits;
        Assumptions = [.. left.Assumptions.Union(right.Assumptions)];
        Name = name ?? $"{Operand(left)} × {Operand(right)}";
        Interface = left.Interface.Union(right.Interface);
        ObservesEveryTick = left.ObservesEveryTick && right.ObservesEveryTick;
        shared = left.Interface.Intersect(right.Interface);
        limits.RequireStates((long)left.Initial.Count * (startsTogether ? 1 : right.Initial.Count), Name);
        Initial = [.. startsTogether ? left.Initial.Zip(right.Initial, Start) : left.Initial.SelectMany(_ => right.Initial, Start)];

        int Start(int first, int second) => states.Of(new(first, 0, second, 0));
    }

    public override string Name { get; }

    public override EventSet Interface { get; }

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick { get; }

    public override IReadOnlyList<VerdictAssumption> Assumptions { get; }

    public override IReadOnlyList<Transition> From(int state)
    {
        Pair pair = states[state];
        List<Transition> transitions = [];
        IReadOnlyList<Transition>? all = signature.SharesEvents && ObservesEveryTick ? null : right.From(pair.Right);
        foreach (Transition first in left.From(pair.Left))
        {
            foreach (Transition second in all ?? Partners(pair.Right)[SharedPart(first.Events)])
            {
                if (Step(pair, first, second) is { } transition) transitions.Add(transition);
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

    /// <summary>The product's transition if these are its operands' next ones, or null if they do not compose.</summary>
    Transition? Step(Pair pair, Transition first, Transition second)
    {
        int leftDelay = first.Delay - pair.LeftWaited;
        int rightDelay = second.Delay - pair.RightWaited;
        if (leftDelay < 1 || rightDelay < 1) return null;
        if (Join(new(first.Events, leftDelay), new(second.Events, rightDelay)) is not { } events) return null;
        Pair next = (leftDelay - rightDelay) switch
        {
            < 0 => new(first.Target, 0, pair.Right, pair.RightWaited + leftDelay),
            > 0 => new(pair.Left, pair.LeftWaited + rightDelay, second.Target, 0),
            0 => new(first.Target, 0, second.Target, 0),
        };
        return new(events, Math.Min(leftDelay, rightDelay), states.Of(next));
    }

    /// <summary>What the product observes if these are its operands' next observations, or null if they do not compose.</summary>
    EventSet? Join(TimedLabel first, TimedLabel second)
    {
        if (joined.TryGetValue((first, second), out EventSet? events)) return events;
        if (signature.Composable(new(first.Events, first.Delay), left.Interface, new(second.Events, second.Delay), right.Interface))
        {
            events = (first.Delay - second.Delay) switch
            {
                < 0 => first.Events,
                > 0 => second.Events,
                0 => first.Events.Union(second.Events),
            };
        }

        if (joined.Count == MostRemembered) joined.Clear();
        joined.Add((first, second), events);
        return events;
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
