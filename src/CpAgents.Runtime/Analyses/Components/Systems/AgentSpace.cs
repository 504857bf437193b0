using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>What an <see cref="AgentSpace"/> does with an action or output that its <see cref="Alphabet"/> does not know.</summary>
enum Novelty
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
sealed class AgentSpace : StateSpace
{
    readonly LoneAgent agent;
    readonly AgentSlot slot;
    readonly EventTable table;
    readonly Alphabet alphabet;
    readonly Novelty novelty;
    readonly bool isOrdered;
    readonly ComponentLimits limits;
    readonly Numbering<(int Local, int Phase)> states = new();
    readonly Dictionary<int, List<Meeting>> reactions = [];
    readonly HashSet<Event> events;

    public AgentSpace(
        LoneAgent agent, ulong[] start, EventTable table, Alphabet alphabet, Novelty novelty, ActionOrder order, ComponentLimits limits)
    {
        (this.agent, slot, this.table, this.alphabet, this.novelty, this.limits) = (agent, agent.Slot, table, alphabet, novelty, limits);
        isOrdered = order == ActionOrder.Declared;
        events = [.. alphabet.InterfaceOf(slot)];
        Initial = [.. agent.Hook(HandlerRole.Initial, agent.StateIn(start)).Select(local => states.Of((local, 0))).Distinct()];
    }

    public override string Name => slot.Name;

    public override EventSet Interface => [.. events];

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick => true;

    /// <summary>The states whose transitions have been asked for.</summary>
    public HashSet<(int Local, int Phase)> Visited { get; } = [];

    public override IReadOnlyList<Transition> From(int state) => From(states[state]);

    public List<Transition> From((int Local, int Phase) state)
    {
        Visited.Add(state);
        bool isDue = state.Phase == 0;
        BoundAction[] proposals = isDue ? Array.FindAll(agent.Proposals(state.Local), act => novelty != Novelty.Skip || alphabet.Knows(act)) : [];
        int[] started = isDue ? agent.Hook(HandlerRole.TickStart, state.Local) : [state.Local];
        List<Transition> transitions = [];
        foreach ((int branch, int local) in started.Index())
        {
            EventSet start = started.Length > 1 ? [EventTable.StartBranch(slot, branch)] : [];
            for (List<Progress> layer = [new(start, local, [])]; layer.Count > 0; layer = Extend(layer, proposals))
            {
                foreach (Progress progress in layer) End(progress, (state.Phase + 1) % slot.Period, transitions);
            }
        }

        if (novelty == Novelty.Show) events.UnionWith(transitions.SelectMany(transition => transition.Events));
        return transitions;
    }

    public override string Describe(int state) =>
        $"({agent.Describe(states[state].Local)}){(slot.Period > 1 ? $" at tick {states[state].Phase} of {slot.Period}" : "")}";

    void End(Progress progress, int phase, List<Transition> transitions)
    {
        foreach (int local in agent.Hook(HandlerRole.TickEnd, progress.Local).Distinct())
            transitions.AddRange(
                progress.Orders.Select(order => new Transition(progress.Events.Union(order), 1, states.Of((local, phase)))));
        limits.RequireTransitions(transitions.Count, Name);
    }

    /// <summary>Everything that one more action can make of a layer, in which all have taken part in equally many.</summary>
    List<Progress> Extend(List<Progress> layer, BoundAction[] proposals)
    {
        Dictionary<(EventSet Events, int Local), List<(Progress From, AgentSlot Actor)>> arrivals = [];
        long count = 0;
        foreach (Progress from in layer)
        {
            foreach (Meeting meeting in Reactions(from.Local).Concat(MayAct(from, slot) ? Actions(from.Local, proposals) : []))
            {
                if (!MayAct(from, meeting.Actor)) continue;
                (EventSet, int) key = (from.Events.Union(meeting.Events), meeting.Local);
                (arrivals.GetValueOrDefault(key) ?? (arrivals[key] = [])).Add((from, meeting.Actor));
                limits.RequireTransitions(count += from.Orders.Length, Name);
            }
        }

        return [.. arrivals.Select(node =>
            new Progress(node.Key.Events, node.Key.Local, [.. node.Value[0].From.Actors, node.Value[0].Actor])
        {
            Orders = Orders(node.Value),
        })];
    }

    bool MayAct(Progress from, AgentSlot actor) =>
        isOrdered ? from.Actors is [] || from.Actors[^1].Index < actor.Index : !from.Actors.Contains(actor);

    /// <summary>
    /// The constraints on the orders that lead to one point: a single one if that is exact, or else one for each way there.
    /// </summary>
    EventSet[] Orders(List<(Progress From, AgentSlot Actor)> arrivals)
    {
        if (isOrdered || arrivals[0].From.Actors is []) return [[]];
        EventSet[] ways =
            [.. arrivals.SelectMany(arrival => arrival.From.Orders, (arrival, order) => order.Union(Last(arrival.From, arrival.Actor)))];
        EventSet common = ways.Aggregate((sofar, way) => sofar.Intersect(way));

        // What all ways demand is enough if whoever it lets come last can do so, after the others in any order that it allows.
        bool isExact = arrivals[0].From.Actors.Append(arrivals[0].Actor).All(last =>
            common.Any(edge => ((Precedence)edge.Value!).Earlier == last.Index)
            || arrivals.Exists(arrival => arrival.Actor == last && Array.Exists(arrival.From.Orders, order => order.All(common.Contains))));
        return isExact ? [common] : [.. ways.Distinct()];
    }

    EventSet Last(Progress from, AgentSlot actor) => [.. from.Actors.Select(earlier => table.Before(slot, earlier, actor))];

    IEnumerable<Meeting> Actions(int local, BoundAction[] proposals) =>
        from act in proposals
        from inputs in alphabet.Inputs(act)
        from result in agent.Run(act.Steps[^1], act, local, inputs)
        select new Meeting(slot, [table.Of(act), .. inputs.Select(input => input.Event)], result.State);

    List<Meeting> Reactions(int local)
    {
        if (reactions.TryGetValue(local, out List<Meeting>? meetings)) return meetings;
        meetings = [];
        foreach ((BoundAction act, Step step) in alphabet.Incoming(slot))
        {
            foreach ((int after, List<Output> given) in agent.Run(step, act, local, []))
            {
                if (novelty == Novelty.Learn) alphabet.Learn(act, slot, given);
                if (novelty != Novelty.Skip || given.TrueForAll(output => events.Contains(output.Event)))
                    meetings.Add(new(act.Actor, [table.Of(act), .. given.Select(output => output.Event)], after));
            }
        }

        return reactions[local] = meetings;
    }

    /// <summary>One way to take part in an action: what is observed, and the state after it.</summary>
    sealed record Meeting(AgentSlot Actor, EventSet Events, int Local);

    /// <summary>A point within a tick.</summary>
    sealed record Progress(EventSet Events, int Local, AgentSlot[] Actors)
    {
        /// <summary>The alternative constraints on the order of the actions under which this point is reached.</summary>
        public EventSet[] Orders { get; init; } = [[]];
    }
}
