using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// What the agents of a system are known to ask of each other and to answer: the environment in which each is explored alone.
/// </summary>
sealed class Alphabet(EventTable table, int agents)
{
    readonly HashSet<Event> actions = [];
    readonly List<(BoundAction Action, Step Reaction)>[] incoming = ForEach<List<(BoundAction, Step)>>(agents);
    readonly HashSet<Event>[] interfaces = ForEach<HashSet<Event>>(agents);
    readonly Dictionary<(Event Action, AgentSlot Resource), Dictionary<EventSet, OutputEvent[]>> answers = [];

    /// <summary>Grows with everything that is learnt.</summary>
    public long Size { get; private set; }

    public bool Knows(BoundAction action) => actions.Contains(table.Of(action));

    /// <summary>The actions that an agent may have to react to, each with its reaction.</summary>
    public IReadOnlyList<(BoundAction Action, Step Reaction)> Incoming(AgentSlot resource) => incoming[resource.Index];

    public EventSet InterfaceOf(AgentSlot agent) => [.. interfaces[agent.Index]];

    /// <summary>Every way in which the earlier resources may feed a step together, with the outputs in the resources' order.</summary>
    public IEnumerable<OutputEvent[]> Inputs(BoundAction action, Step taker)
    {
        IEnumerable<OutputEvent[]> ways = [[]];
        foreach (Step provider in EventTable.Providers(action, taker))
        {
            OutputEvent[][] offers =
            [
                .. Answers(action, provider.Agent).Values
                    .Select(answer => Array.FindAll(answer, output => output.Taker == taker.Agent))
                    .DistinctBy(EventsOf),
            ];
            ways = from earlier in ways
                   from own in offers
                   select (OutputEvent[])[.. earlier, .. own];
        }

        return ways;
    }

    public void Learn(BoundAction action)
    {
        Event member = table.Of(action);
        if (!actions.Add(member)) return;
        Size++;
        foreach (Step step in action.Steps) interfaces[step.Agent.Index].Add(member);
        foreach (Step reaction in action.Steps[..^1]) incoming[reaction.Agent.Index].Add((action, reaction));
    }

    public void Learn(BoundAction action, AgentSlot resource, List<OutputEvent> given)
    {
        if (given.Count == 0) return;
        EventSet events = EventsOf(given);
        if (!Answers(action, resource).TryAdd(events, [.. given])) return;
        Size++;
        interfaces[resource.Index].UnionWith(events);
        foreach (OutputEvent output in given) interfaces[output.Taker.Index].Add(output.Event);
    }

    static EventSet EventsOf(IEnumerable<OutputEvent> outputs) => [.. outputs.Select(output => output.Event)];

    static T[] ForEach<T>(int agents) where T : new() => [.. Enumerable.Range(0, agents).Select(_ => new T())];

    Dictionary<EventSet, OutputEvent[]> Answers(BoundAction action, AgentSlot resource)
    {
        (Event, AgentSlot) key = (table.Of(action), resource);
        if (!answers.TryGetValue(key, out Dictionary<EventSet, OutputEvent[]>? known)) answers[key] = known = [];
        return known;
    }
}
