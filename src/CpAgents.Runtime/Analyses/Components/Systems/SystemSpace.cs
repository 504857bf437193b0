using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>A system as a transition system: each result of its tick is a transition that observes the actions and their outputs.</summary>
sealed class SystemSpace : StateSpace
{
    readonly SystemInstance system;
    readonly Func<SystemBase> factory;
    readonly EventTable table;
    readonly ComponentLimits limits;
    readonly Tick tick;
    readonly bool hasOutputs;
    readonly Numbering<ulong[]> states = new(ElementComparer<ulong>.Instance);
    readonly List<int> parents = [];
    readonly HashSet<Event> seen = [];

    public SystemSpace(SystemInstance system, Func<SystemBase> factory, TickSettings settings, EventTable table, ComponentLimits limits)
    {
        (this.system, this.factory, this.table, this.limits) = (system, factory, table, limits);

        // Room for one tick to have as many results as the whole component may, and for the tick's other buffers.
        tick = new(system, settings, budget: new((1 << 26) + (limits.MaxTransitions * 16L * (system.Words + 2))));

        // Orders that lead to one state may still differ in their outputs.
        hasOutputs = system.Agents.SelectMany(agent => agent.Handlers)
            .Any(handler => handler.Role == HandlerRole.Action && handler.Outputs.Length + handler.Gathered.Length > 0);
        Initial = Guard(-1, () =>
        {
            tick.Initialize();
            return Enumerable.Range(0, tick.Successors.Count).Select(result => Number(result, -1)).ToArray();
        });
    }

    public override string Name => system.Description.Name;

    public override EventSet Interface => [.. seen];

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick => true;

    /// <summary>The packed states found so far.</summary>
    public IEnumerable<ulong[]> States => Enumerable.Range(0, states.Count).Select(state => states[state]);

    public override IReadOnlyList<Transition> From(int state) => Guard(state, () =>
    {
        tick.Expand(states[state], hasOutputs ? TickDetail.EveryOrder : TickDetail.Labels);
        limits.RequireTransitions(tick.Successors.Count, Name);
        var transitions = new Transition[tick.Successors.Count];
        for (int result = 0; result < transitions.Length; result++)
            transitions[result] = new(Observe(states[state], result), 1, Number(result, state));
        return transitions;
    });

    public override string Describe(int state) => $"({string.Join(", ", StateFields.All(system.Agents, states[state]))})";

    int Number(int result, int parent)
    {
        int state = states.Of(tick.Successors[result].ToArray());
        if (state == parents.Count) parents.Add(parent);
        limits.RequireStates(states.Count, Name);
        return state;
    }

    EventSet Observe(ulong[] from, int result)
    {
        BoundAction[] acts = tick.Successors.ActionsOf(result).ToArray();
        List<Event> events = [.. acts.Select(table.Of)];
        if (hasOutputs && Array.Exists(acts, act => EventTable.Providers(act).Any()))
        {
            // The tick keeps no outputs, so its actions are run again.
            ulong[] state = [.. from];
            tick.Steps.Executor.Follow(tick.Successors.ChoicesOf(result));
            if (tick.Steps.TickStartIn(new(state)) is { } start) tick.Steps.Executor.Run(start, state);
            foreach (BoundAction act in acts)
            {
                if (!tick.Steps.Executor.Run(act, state)) throw FaultException.NotDeterministic(act.Actor.Name, act.Handler.Member);
                events.AddRange(table.Taken(act, act.Steps.AsSpan(..^1), tick.Steps.Executor.Call).Select(output => output.Event));
            }
        }

        seen.UnionWith(events);
        return [.. events];
    }

    T Guard<T>(int state, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (StopException)
        {
            throw limits.TooManyTransitions(Name);
        }
        catch (FaultException fault)
        {
            List<ulong[]> path = [];
            for (; state >= 0; state = parents[state]) path.Insert(0, states[state]);
            throw new ModelException(fault.ToFault(Replay(path)));
        }
    }

    RunTrace? Replay(List<ulong[]> path)
    {
        try
        {
            return path.Count == 0 ? null : new TraceBuilder(system, tick.Settings, factory).Build(path);
        }
        catch (FaultException)
        {
            // A model that is not deterministic has no trace to show, and the first fault says more.
            return null;
        }
    }
}
