using CpAgents.Components;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>What an <see cref="AgentSpace"/> does with an action or output that its <see cref="Alphabet"/> does not know.</summary>
enum UnknownEvents
{
    /// <summary>Shows it, and adds it to the interface.</summary>
    Show,

    /// <summary>Leaves the transition out, as the other agents could not take part in it.</summary>
    Skip,

    /// <summary>Teaches it to the alphabet.</summary>
    Learn,
}

/// <summary>
/// One agent as a transition system, from its own methods alone. In a tick it starts, takes part in at most one action of each actor,
/// itself included, and ends. Where the order of those matters, the observation says which came before which.
/// </summary>
/// <remarks>
/// This does not use the <see cref="Tick"/>, on purpose: the compositionality check compares the product of these with the system's own
/// tick, and would prove nothing if both came from the same code.
/// </remarks>
sealed class AgentSpace : StateSpace
{
    readonly IsolatedAgent agent;
    readonly AgentSlot slot;
    readonly EventTable table;
    readonly Alphabet alphabet;
    readonly UnknownEvents unknown;
    readonly bool isOrdered;
    readonly ComponentLimits limits;
    readonly Numbering<(int Local, int Phase)> states = new();
    readonly Dictionary<int, List<Participation>> reactions = [];
    readonly HashSet<Event> events;

    public AgentSpace(
        IsolatedAgent agent, EventTable table, Alphabet alphabet, UnknownEvents unknown, ActionOrder order, ComponentLimits limits)
    {
        this.agent = agent;
        this.table = table;
        this.alphabet = alphabet;
        this.unknown = unknown;
        this.limits = limits;
        slot = agent.Slot;
        isOrdered = order == ActionOrder.Declared;
        events = [.. alphabet.InterfaceOf(slot)];
        Initial = Array.ConvertAll(agent.Starts, local => states.Of((local, 0)));
    }

    public override string Name => slot.Name;

    public override EventSet Interface => [.. events];

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick => true;

    public override IReadOnlyList<VerdictAssumption> Assumptions => agent.System.Assumptions;

    /// <summary>The states whose transitions have been asked for.</summary>
    public HashSet<(int Local, int Phase)> Visited { get; } = [];

    public override IReadOnlyList<Transition> From(int state) => From(states[state]);

    public List<Transition> From((int Local, int Phase) state)
    {
        Visited.Add(state);
        bool isDue = state.Phase == 0;
        BoundAction[] proposals = isDue ? agent.Proposals(state.Local) : [];
        if (unknown == UnknownEvents.Skip) proposals = Array.FindAll(proposals, alphabet.Knows);
        int[] started = isDue ? agent.Hook(HandlerRole.TickStart, state.Local) : [state.Local];
        List<Transition> transitions = [];
        foreach ((int branch, int local) in started.Index())
        {
            EventSet start = started.Length > 1 ? [EventTable.StartBranch(slot, branch)] : [];
            for (List<PartialTick> layer = [new(start, local, [])]; layer.Count > 0; layer = Extend(layer, proposals))
            {
                foreach (PartialTick tick in layer) End(tick, (state.Phase + 1) % slot.Period, transitions);
            }
        }

        if (unknown == UnknownEvents.Show) events.UnionWith(transitions.SelectMany(transition => transition.Events));
        return transitions;
    }

    public override string Describe(int state)
    {
        (int local, int phase) = states[state];
        string clock = slot.Period > 1 ? $" at tick {Words.Digits(phase)} of {Words.Digits(slot.Period)}" : "";
        return $"({agent.Describe(local)}){clock}";
    }

    void End(PartialTick tick, int phase, List<Transition> transitions)
    {
        foreach (int local in agent.Hook(HandlerRole.TickEnd, tick.Local).Distinct())
        {
            int target = states.Of((local, phase));
            foreach (EventSet order in tick.Orders) transitions.Add(new(tick.Events.Union(order), 1, target));
        }

        limits.RequireTransitions(transitions.Count, Name);
    }

    /// <summary>Everything that one more action can make of a layer, in which all have taken part in equally many.</summary>
    List<PartialTick> Extend(List<PartialTick> layer, BoundAction[] proposals)
    {
        Dictionary<(EventSet Events, int Local), List<Arrival>> points = [];
        long count = 0;
        foreach (PartialTick from in layer)
        {
            IEnumerable<Participation> own = MayAct(from, slot) ? Actions(from.Local, proposals) : [];
            foreach (Participation next in Reactions(from.Local).Concat(own).Where(next => MayAct(from, next.Actor)))
            {
                (EventSet, int) point = (from.Events.Union(next.Events), next.Local);
                if (!points.TryGetValue(point, out List<Arrival>? arrivals)) points[point] = arrivals = [];
                arrivals.Add(new(from, next.Actor));
                count += from.Orders.Length;
                limits.RequireTransitions(count, Name);
            }
        }

        List<PartialTick> extended = [];
        foreach (((EventSet observed, int local), List<Arrival> arrivals) in points)
            extended.Add(new(observed, local, arrivals[0].Actors) { Orders = Orders(arrivals) });
        return extended;
    }

    bool MayAct(PartialTick from, AgentSlot actor) =>
        isOrdered ? from.Actors is [] || from.Actors[^1].Index < actor.Index : !from.Actors.Contains(actor);

    /// <summary>
    /// The constraints on the orders that lead to one point: a single one if that is exact, or else one for each way there.
    /// </summary>
    EventSet[] Orders(List<Arrival> arrivals)
    {
        if (isOrdered || arrivals[0].From.Actors is []) return [[]];
        EventSet[] ways = [.. arrivals.SelectMany(arrival => arrival.From.Orders, (arrival, order) => order.Union(ComesLast(arrival)))];
        EventSet common = ways.Aggregate((sofar, way) => sofar.Intersect(way));

        // What all ways demand is enough if whoever it lets come last can do so, after the others in any order that it allows.
        bool isExact = arrivals[0].Actors.All(actor => MustPrecedeAnother(actor) || CanComeLast(actor));
        return isExact ? [common] : [.. ways.Distinct()];

        bool MustPrecedeAnother(AgentSlot actor) => common.Any(edge => ((Precedence)edge.Value!).Earlier == actor.Index);

        bool CanComeLast(AgentSlot actor) =>
            arrivals.Exists(arrival => arrival.Actor == actor && Array.Exists(arrival.From.Orders, order => order.All(common.Contains)));
    }

    EventSet ComesLast(Arrival arrival) => [.. arrival.From.Actors.Select(earlier => table.Before(slot, earlier, arrival.Actor))];

    IEnumerable<Participation> Actions(int local, BoundAction[] proposals) =>
        from action in proposals
        from inputs in alphabet.Inputs(action, action.Steps[^1])
        from result in agent.Run(action.Steps[^1], action, local, inputs)
        select new Participation(slot, [table.Of(action), .. inputs.Select(input => input.Event)], result.State);

    List<Participation> Reactions(int local)
    {
        if (reactions.TryGetValue(local, out List<Participation>? participations)) return participations;
        participations = [];
        foreach ((BoundAction action, Step step) in alphabet.Incoming(slot))
        {
            foreach (OutputEvent[] inputs in alphabet.Inputs(action, step))
            {
                foreach ((int after, List<OutputEvent> given) in agent.Run(step, action, local, inputs))
                {
                    if (unknown == UnknownEvents.Learn) alphabet.Learn(action, slot, given);
                    if (unknown == UnknownEvents.Skip && !given.TrueForAll(output => events.Contains(output.Event))) continue;
                    IEnumerable<Event> outputs = inputs.Concat(given).Select(output => output.Event);
                    participations.Add(new(action.Actor, [table.Of(action), .. outputs], after));
                }
            }
        }

        return reactions[local] = participations;
    }

    /// <summary>One way to take part in an action: what is observed, and the state after it.</summary>
    sealed record Participation(AgentSlot Actor, EventSet Events, int Local);

    /// <summary>A way to a point within a tick: from an earlier point, by the action of one more actor.</summary>
    readonly record struct Arrival(PartialTick From, AgentSlot Actor)
    {
        public AgentSlot[] Actors => [.. From.Actors, Actor];
    }

    /// <summary>A point within a tick.</summary>
    sealed record PartialTick(EventSet Events, int Local, AgentSlot[] Actors)
    {
        /// <summary>The alternative constraints on the order of the actions under which this point is reached.</summary>
        public EventSet[] Orders { get; init; } = [[]];
    }
}
