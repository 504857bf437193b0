using System.Diagnostics;
using CpAgents.Components;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// A system as a transition system: each result of its tick is a transition that observes the actions and their outputs. It is
/// explored once, in the order of its states' numbers.
/// </summary>
sealed class SystemSpace : StateSpace
{
    readonly SystemInstance system;
    readonly Func<SystemBase> factory;
    readonly EventTable table;
    readonly ComponentLimits limits;
    readonly Tick tick;
    readonly bool hasOutputs;
    readonly Explorer explorer = new(ComponentLimits.NewBudget());
    readonly HashSet<Event> seen = [];

    public SystemSpace(SystemInstance system, Func<SystemBase> factory, TickSettings settings, EventTable table, ComponentLimits limits)
    {
        this.system = system;
        this.factory = factory;
        this.table = table;
        this.limits = limits;

        // One tick may have as many results as the whole component, and needs some room for its other buffers.
        const long OtherBuffers = 64 << 20;
        long resultBytes = 16L * (system.Words + 2);
        tick = new(system, settings, budget: new(OtherBuffers + (limits.MaxTransitions * resultBytes)));
        hasOutputs = system.Agents.SelectMany(agent => agent.Handlers).Any(handler => handler.TakesOutputs);
        Initial = Guard(FindInitial);
    }

    public override string Name => system.Description.Name;

    public override EventSet Interface => [.. seen];

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick => true;

    public override IReadOnlyList<VerdictAssumption> Assumptions => system.Assumptions;

    /// <summary>The distinct packed initial states.</summary>
    public IEnumerable<ulong[]> InitialStates => Initial.Distinct().Select(state => explorer[state].ToArray());

    /// <summary>The packed states found so far.</summary>
    public IEnumerable<ulong[]> States => Enumerable.Range(0, explorer.Count).Select(state => explorer[state].ToArray());

    public override IReadOnlyList<Transition> From(int state)
    {
        if (!explorer.TryTake(out _) || explorer.Current != state) throw new UnreachableException("A system is explored in order.");
        return Guard(ExpandCurrent);
    }

    public override string Describe(int state) => $"({string.Join(", ", StateFields.All(system.Agents, explorer[state]))})";

    int[] FindInitial()
    {
        tick.Initialize();
        return [.. Enumerable.Range(0, tick.Successors.Count).Select(NumberOf)];
    }

    Transition[] ExpandCurrent()
    {
        // Orders that lead to one state may still differ in their outputs.
        ReadOnlySpan<ulong> state = explorer[explorer.Current];
        tick.Expand(state, hasOutputs ? TickDetail.EveryOrder : TickDetail.Labels);
        limits.RequireTransitions(tick.Successors.Count, Name);
        var transitions = new Transition[tick.Successors.Count];
        for (int result = 0; result < transitions.Length; result++) transitions[result] = new(Observe(state, result), 1, NumberOf(result));
        return transitions;
    }

    int NumberOf(int result)
    {
        int state = explorer.Add(tick.Successors[result]);
        limits.RequireStates(explorer.Count, Name);
        return state;
    }

    EventSet Observe(ReadOnlySpan<ulong> from, int result)
    {
        BoundAction[] actions = tick.Successors.ActionsOf(result).ToArray();
        List<Event> events = [.. actions.Select(table.Of)];
        if (hasOutputs && actions.Any(action => action.Steps.Any(step => EventTable.Provides(step, action))))
            AddOutputs([.. from], result, events);
        seen.UnionWith(events);
        return [.. events];
    }

    /// <summary>The tick keeps no outputs, so its actions are run again on a copy of the state.</summary>
    void AddOutputs(ulong[] state, int result, List<Event> events)
    {
        StepExecutor executor = tick.Steps.Executor;
        executor.Follow(tick.Successors.ChoicesOf(result));
        if (tick.Steps.TickStartIn(new(state)) is { } start) executor.Run(start, state);
        foreach (BoundAction action in tick.Successors.ActionsOf(result))
        {
            if (!executor.Run(action, state)) throw FaultException.NotDeterministic(action.Actor.Name, action.Handler.Member);
            events.AddRange(table.Taken(action, action.Steps.AsSpan(..^1), executor.Call).Select(output => output.Event));
        }
    }

    T Guard<T>(Func<T> work)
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
            throw new ModelException(fault.ToFault(TraceToCurrent()));
        }
    }

    RunTrace? TraceToCurrent()
    {
        List<ulong[]> path = explorer.PathTo(explorer.Current).ConvertAll(state => explorer[state].ToArray());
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
