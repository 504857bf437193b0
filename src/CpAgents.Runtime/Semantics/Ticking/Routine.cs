using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>A call of one agent's method.</summary>
readonly record struct Step(AgentSlot Agent, Handler Handler, Actor Actor = default)
{
    public int Site => Agent.FirstSite + Handler.Number;
}

/// <summary>Steps of distinct agents that happen together or not at all: an action, or a hook of every agent that has it.</summary>
class Routine
{
    readonly string name;

    public Routine(string name, Step[] steps, ActionValue? action = null)
    {
        this.name = name;
        Steps = steps;
        Argument = action;
        Chooses = Array.Exists(steps, step => step.Handler.Chooses);
        First = Part.Split(this);
    }

    public Step[] Steps { get; }

    public ActionValue? Argument { get; }

    /// <summary>Whether a step takes a <see cref="Choice"/>. Such a routine is not tabled.</summary>
    public bool Chooses { get; }

    public Part First { get; }

    /// <summary>Says when a fault in this routine happened.</summary>
    public virtual string During => name;

    /// <summary>The routine of a hook for those of the agents that have it, or null if none does.</summary>
    public static Routine? OfHook(HandlerRole role, string during, IEnumerable<AgentSlot> agents)
    {
        List<Step> steps = [];
        foreach (AgentSlot agent in agents)
        {
            if (agent.Find(role) is { } handler) steps.Add(new(agent, handler));
        }

        return steps.Count == 0 ? null : new(during, [.. steps]);
    }
}

/// <summary>
/// An action value of one actor, with its explicit targets. Its steps are the reactions of its resources and then the actor's own
/// method. A worker makes each once and keeps it, until it has so many that it forgets them all.
/// </summary>
sealed class BoundAction : Routine
{
    readonly ulong[] bits;

    BoundAction(int number, Step[] steps, ActionValue action, ulong[] bits, AgentSlot[] targets) : base("", steps, action)
    {
        Number = number;
        Type = Handler.Action!;
        this.bits = bits;
        Targets = targets;
    }

    /// <summary>Tells acts of one worker apart. It differs between workers, so no result may depend on it.</summary>
    public int Number { get; }

    public AgentSlot Actor => Steps[^1].Agent;

    public Handler Handler => Steps[^1].Handler;

    public ActionValue Action => Argument!;

    /// <summary>The type of the action.</summary>
    public Type Type { get; }

    /// <summary>The explicit targets as they were named.</summary>
    public AgentSlot[] Targets { get; }

    /// <summary>The actor as a rule sees it.</summary>
    public Actor AsActor => new(new AgentRef(Actor.Identity), Actor.Index);

    /// <summary>The packed action. It is the same on every worker unless the action holds a string.</summary>
    public ReadOnlySpan<ulong> Bits => bits;

    /// <summary>Where this act was last put among an agent's proposals, so that a repeat is found at once.</summary>
    public int PlaceInMenu { get; set; }

    public override string During => $"during {this}";

    /// <summary>Works out who takes part in a proposed action.</summary>
    /// <exception cref="FaultException">A target cannot take part, or an output has no provider or several.</exception>
    public static BoundAction Create(int number, AgentSlot actor, Handler handler, ReadOnlySpan<ulong> bits, AgentSlot[] targets)
    {
        List<AgentSlot> resources = [];
        List<Step> steps = [];
        foreach (AgentSlot target in targets)
        {
            if (target == actor) throw BadTarget(actor, handler, "itself. An actor is never its own resource");
            if (!Add(target))
            {
                throw BadTarget(actor, handler,
                    $"{target.Name}, which does not react to it. Give {target.TypeName} a [Reacts] method for it");
            }
        }

        foreach (AgentSlot connected in actor.Resources) Add(connected);
        foreach (Type output in handler.Outputs)
        {
            if (Wiring.OutputFault(actor, handler, output, resources) is { } fault) throw fault;
        }

        steps.Add(new(actor, handler));
        return new(number, [.. steps], handler.Codec!.Read(bits), bits.ToArray(), targets);

        bool Add(AgentSlot resource)
        {
            if (resource.Find(HandlerRole.Reacts, handler.Action) is not { } reaction) return false;
            if (resources.Contains(resource)) return true;
            resources.Add(resource);
            steps.Add(new(resource, reaction, resource.See(actor)));
            return true;
        }
    }

    public static FaultException BadTarget(AgentSlot actor, Handler action, string target) =>
        new(actor.Name, actor.Proposes?.Member, $"proposed {action.Action!.Name} to {target}");

    public StateValue Describe()
    {
        var reader = new BitReader(bits);
        return Handler.Codec!.Codec.Describe(ref reader);
    }

    public override string ToString() => $"{Describe().ToActionString()} of {Actor.Name}";
}
