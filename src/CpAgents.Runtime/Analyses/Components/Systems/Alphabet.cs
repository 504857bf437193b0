namespace CpAgents.Components;

/// <summary>
/// What the agents of a system are known to ask of each other and to answer: the environment in which each is explored alone.
/// </summary>
sealed class Alphabet(EventTable table, int agents)
{
    readonly HashSet<Event> actions = [];
    readonly List<(BoundAction BoundAction, Step Step)>[] incoming = [.. Enumerable.Range(0, agents).Select(_ => new List<(BoundAction, Step)>())];
    readonly HashSet<Event>[] interfaces = [.. Enumerable.Range(0, agents).Select(_ => new HashSet<Event>())];
    readonly Dictionary<(Event Action, AgentSlot Resource), Dictionary<EventSet, Output[]>> answers = [];

    /// <summary>Grows with everything that is learnt.</summary>
    public long Size { get; private set; }

    public bool Knows(BoundAction act) => actions.Contains(table.Of(act));

    /// <summary>The actions that an agent may have to react to, each with its reaction.</summary>
    public IReadOnlyList<(BoundAction BoundAction, Step Step)> Incoming(AgentSlot resource) => incoming[resource.Index];

    public EventSet InterfaceOf(AgentSlot agent) => [.. interfaces[agent.Index]];

    /// <summary>Every way in which an action's resources may answer it together, with the outputs in the resources' order.</summary>
    public IEnumerable<Output[]> Inputs(BoundAction act) => EventTable.Providers(act).Aggregate(
        (IEnumerable<Output[]>)[[]],
        (sofar, provider) => sofar.SelectMany(_ => Answers(act, provider.Agent).Values, Output[] (earlier, own) => [.. earlier, .. own]));

    public void Learn(BoundAction act)
    {
        Event action = table.Of(act);
        if (!actions.Add(action)) return;
        Size++;
        foreach (Step step in act.Steps) interfaces[step.Agent.Index].Add(action);
        foreach (Step step in act.Steps[..^1]) incoming[step.Agent.Index].Add((act, step));
    }

    public void Learn(BoundAction act, AgentSlot resource, List<Output> given)
    {
        if (given.Count == 0) return;
        EventSet events = [.. given.Select(output => output.Event)];
        if (!Answers(act, resource).TryAdd(events, [.. given])) return;
        Size++;
        interfaces[resource.Index].UnionWith(events);
        interfaces[act.Actor.Index].UnionWith(events);
    }

    Dictionary<EventSet, Output[]> Answers(BoundAction act, AgentSlot resource) =>
        answers.GetValueOrDefault((table.Of(act), resource)) ?? (answers[(table.Of(act), resource)] = []);
}
