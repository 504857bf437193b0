using System.Runtime.CompilerServices;
using CpAgents.Components;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>An output as an event, with what it takes to hand it to its taker again.</summary>
readonly record struct OutputEvent(Event Event, OutputList List, AgentSlot Taker);

/// <summary>That an agent meets the action of one actor before that of another.</summary>
sealed record Precedence(int Earlier, int Later);

/// <summary>Names what happens in one system. The system's component and those of its agents share these events.</summary>
sealed class EventTable
{
    readonly Dictionary<BoundAction, Event> eventsOfActions = [];
    readonly Dictionary<Event, BoundAction> actions = [];
    readonly Dictionary<(OutputPlace Place, ValueSnapshot Value), Event> outputs = [];
    readonly Dictionary<OutputBits, Event> outputsByBits = [];
    readonly HashSet<Event> knownOutputs = [];
    readonly Dictionary<(AgentSlot Witness, AgentSlot Earlier, AgentSlot Later), Event> orders = [];

    /// <summary>Whether a reaction gives the actor or a later resource something that it takes.</summary>
    public static bool Provides(Step reaction, BoundAction action) =>
        StepsAfter(reaction, action).Any(later => reaction.Handler.Feeds(later.Handler));

    /// <summary>The earlier reactions whose outputs a step takes.</summary>
    public static IEnumerable<Step> Providers(BoundAction action, Step taker) =>
        action.Steps.TakeWhile(step => step.Agent != taker.Agent).Where(reaction => reaction.Handler.Feeds(taker.Handler));

    public static Event StartBranch(AgentSlot agent, int branch) =>
        new($"{agent.Name} starts by branch {Words.Digits(branch)}") { Kind = EventKind.Internal, Agent = agent.Name };

    public Event Before(AgentSlot witness, AgentSlot earlier, AgentSlot later)
    {
        if (orders.TryGetValue((witness, earlier, later), out Event? known)) return known;
        var order = new Event($"{witness.Name} sees {earlier.Name} before {later.Name}", new Precedence(earlier.Index, later.Index))
        {
            Kind = EventKind.Internal,
            Agent = witness.Name,
        };
        orders.Add((witness, earlier, later), order);
        return order;
    }

    /// <summary>The actions among some events.</summary>
    public BoundAction[] ActionsIn(EventSet events) => [.. events.Select(actions.GetValueOrDefault).OfType<BoundAction>()];

    public Event Of(BoundAction action)
    {
        if (eventsOfActions.TryGetValue(action, out Event? known)) return known;
        TakenAction taken = TraceBuilder.Describe(action);

        // The text comes from the action's codec, and so tells apart all values of the type.
        var member = new Event($"{taken.Actor}: {taken.ToStringWithoutActor()}", taken.Value)
        {
            Kind = EventKind.Action,
            Agent = taken.Actor,
            Contents = ValueSnapshot.Of(action.Type),
        };
        if (!actions.TryAdd(member, action) && !actions[member].IsSameAs(action)) throw Ambiguous(member);
        eventsOfActions.Add(action, member);
        return member;
    }

    /// <summary>What later steps take of the outputs that these reactions have just given, which are the last in the call.</summary>
    public List<OutputEvent> Taken(BoundAction action, ReadOnlySpan<Step> reactions, HandlerCall call)
    {
        List<OutputEvent> taken = [];
        foreach (OutputList list in call.Outputs)
        {
            if (list.Count == 0) continue;
            Type type = list.GetType().GenericTypeArguments[0];
            int next = list.Count;
            foreach (Step reaction in reactions) next -= reaction.Handler.Outputs.Count(output => output == type);
            foreach (Step reaction in reactions)
            {
                int given = reaction.Handler.Outputs.Count(output => output == type);
                foreach (Step taker in StepsAfter(reaction, action).Where(later => later.Handler.Takes(type)))
                {
                    var place = new OutputPlace(reaction.Agent, taker.Agent, action.Actor, type, Repeat: 0);
                    for (int repeat = 0; repeat < given; repeat++)
                        taken.Add(new(Of(place with { Repeat = repeat }, list[next + repeat]), list, taker.Agent));
                }

                next += given;
            }
        }

        return taken;
    }

    static IEnumerable<Step> StepsAfter(Step reaction, BoundAction action) =>
        action.Steps.SkipWhile(step => step.Agent != reaction.Agent).Skip(1);

    static InvalidOperationException Ambiguous(Event member) =>
        new($"Two different values both read \"{member}\", so a component cannot tell them apart. Give their types different names.");

    static string Describe(Type type, object? value)
    {
        StateValue shown = value is null ? StateValue.None : PrintedValue.Describe(value);
        string name = TypeFields.ShortName(Nullable.GetUnderlyingType(type) ?? type);
        if (shown is { Kind: StateValueKind.Record, Text.Length: > 0 }) return shown.ToActionString();
        string text = shown.ToString();
        return text.StartsWith('(') ? name + text : $"{name}({text})";
    }

    Event Of(OutputPlace place, object? value)
    {
        // A struct with the very bits of a known one needs no snapshot, which would cost more than the tick that gave it.
        if (outputsByBits.TryGetValue(new(place, value), out Event? known)) return known;
        var contents = ValueSnapshot.Of(value);
        if (outputs.TryGetValue((place, contents), out known)) return known;
        string repeat = place.Repeat == 0 ? "" : $" #{Words.Digits(place.Repeat + 1)}";
        bool hasNamesake = place.Resource.Handlers.SelectMany(handler => handler.Outputs)
            .Any(other => other != place.Type && other.Name == place.Type.Name);
        string qualifier = hasNamesake ? $" [{place.Type}]" : "";
        string occasion = place.Taker == place.Actor ? "" : $" for {place.Actor.Name}";
        string given = $"{Describe(place.Type, value)}{repeat}{qualifier}";
        var output = new Event($"{place.Resource.Name} gives {place.Taker.Name} {given}{occasion}", value)
        {
            Kind = EventKind.Output,
            Agent = place.Resource.Name,
            Contents = contents,
        };
        if (!knownOutputs.Add(output)) throw Ambiguous(output);
        outputs.Add((place, contents), output);
        if (value is null or ValueType) outputsByBits.Add(new(place, value), output);
        return output;
    }

    /// <summary>Who gives an output to whom in whose action, and how many of its type the same reaction has given before it.</summary>
    readonly record struct OutputPlace(AgentSlot Resource, AgentSlot Taker, AgentSlot Actor, Type Type, int Repeat);

    /// <summary>An output that is compared bit by bit, and not by its own <c>Equals</c>.</summary>
    readonly record struct OutputBits(OutputPlace Place, object? Value)
    {
        public bool Equals(OutputBits other) => Place == other.Place && RuntimeHelpers.Equals(Value, other.Value);

        public override int GetHashCode() => HashCode.Combine(Place, Value);
    }
}
