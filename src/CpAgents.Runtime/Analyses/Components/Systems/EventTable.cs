using CpAgents.Contract;

namespace CpAgents.Components;

/// <summary>An output as an event, with what it takes to hand it to an actor again.</summary>
readonly record struct Output(Event Event, OutputList List);

/// <summary>That an agent meets the action of one actor before that of another.</summary>
sealed record Precedence(int Earlier, int Later);

/// <summary>Names what happens in one system. The system's component and those of its agents share these events.</summary>
sealed class EventTable
{
    readonly Dictionary<BoundAction, Event> byAct = [];
    readonly Dictionary<Event, BoundAction> acts = [];
    readonly Dictionary<(AgentSlot Resource, AgentSlot Actor, Type Type, int Repeat, object? Value), Event> outputs = [];
    readonly Dictionary<(AgentSlot Seer, AgentSlot Earlier, AgentSlot Later), Event> orders = [];
    readonly HashSet<Event> outputTexts = [];

    public static bool Takes(BoundAction act, Type output) => act.Handler.Outputs.Contains(output) || act.Handler.Gathered.Contains(output);

    /// <summary>The reactions that give the actor something that it takes.</summary>
    public static IEnumerable<Step> Providers(BoundAction act) =>
        act.Steps[..^1].Where(step => Array.Exists(step.Handler.Outputs, type => Takes(act, type)));

    public static Event StartBranch(AgentSlot agent, int branch) =>
        new($"{agent.Name} starts by branch {branch}") { Kind = EventKind.Internal, Agent = agent.Name };

    public Event Before(AgentSlot seer, AgentSlot earlier, AgentSlot later) =>
        orders.GetValueOrDefault((seer, earlier, later)) ?? (orders[(seer, earlier, later)] =
            new($"{seer.Name} sees {earlier.Name} before {later.Name}", new Precedence(earlier.Index, later.Index))
            {
                Kind = EventKind.Internal,
                Agent = seer.Name,
            });

    public BoundAction ActOf(Event action) => acts[action];

    public bool IsAction(Event member) => acts.ContainsKey(member);

    public Event Of(BoundAction act)
    {
        if (byAct.TryGetValue(act, out Event? known)) return known;
        Type type = act.Handler.Action!;
        bool hasNamesake = Array.Exists(
            act.Actor.Handlers, other => other.Role == HandlerRole.Action && other.Action != type && other.Action!.Name == type.Name);
        string targets = act.Targets.Length == 0 ? "" : " to " + string.Join(", ", act.Targets.Select(target => target.Name));
        string text = $"{act.Actor.Name}: {act.Describe().ToActionString()}{targets}{(hasNamesake ? $" [{type}]" : "")}";
        var action = new Event(text, act.Action.Boxed) { Kind = EventKind.Action, Agent = act.Actor.Name };
        if (!acts.TryAdd(action, act) && !acts[action].Bits.SequenceEqual(act.Bits)) throw Ambiguous(action);
        return byAct[act] = action;
    }

    /// <summary>What the actor takes of the outputs that these reactions, and no others, have just given.</summary>
    public List<Output> Taken(BoundAction act, ReadOnlySpan<Step> reactions, HandlerCall call)
    {
        List<Output> taken = [];
        foreach (OutputList list in call.Outputs)
        {
            if (list.Count == 0 || list.GetType().GenericTypeArguments[0] is not { } type || !Takes(act, type)) continue;
            int next = 0;
            foreach (Step reaction in reactions)
            {
                for (int repeat = 0; repeat < reaction.Handler.Outputs.Count(given => given == type); repeat++)
                    taken.Add(new(Of(reaction.Agent, act.Actor, type, repeat, list[next++]), list));
            }
        }

        return taken;
    }

    static InvalidOperationException Ambiguous(Event member) =>
        new($"Two different values both read \"{member}\", so a component cannot tell them apart. Give their type a ToString that does.");

    Event Of(AgentSlot resource, AgentSlot actor, Type type, int repeat, object? value)
    {
        if (outputs.TryGetValue((resource, actor, type, repeat, value), out Event? known)) return known;
        StateValue shown = value is null ? StateValue.None : PrintedValue.Describe(value);
        string name = (Nullable.GetUnderlyingType(type) ?? type).Name.Split('`')[0];
        string text = shown.Kind == StateValueKind.Record
            ? shown.ToActionString()
            : shown.Text.StartsWith('(') ? name + shown.Text : $"{name}({shown.Text})";
        var output = new Event($"{resource.Name} gives {actor.Name} {text}{(repeat == 0 ? "" : $" #{repeat + 1}")}", value)
        {
            Kind = EventKind.Output,
            Agent = resource.Name,
        };
        return outputTexts.Add(output) ? outputs[(resource, actor, type, repeat, value)] = output : throw Ambiguous(output);
    }
}
