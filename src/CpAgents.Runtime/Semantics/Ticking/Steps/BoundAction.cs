using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// An action value of one actor, with its explicit targets. Its steps are the reactions of its resources and then the actor's own
/// method. A <see cref="ProposalTable"/> makes each once and keeps it, until it has so many that it forgets them all.
/// </summary>
sealed class BoundAction : JointStep
{
    readonly ulong[] bits;
    Step[]?[]? leading;

    BoundAction(int number, Step[] steps, ActionValue action, ulong[] bits, AgentSlot[] targets) : base(steps, action)
    {
        Number = number;
        Actor = steps[^1].Agent;
        Type = Handler.Action!;
        Targets = targets;
        this.bits = bits;
    }

    /// <summary>Tells the actions of one table apart. It differs between threads, so no result may depend on it.</summary>
    public int Number { get; }

    public AgentSlot Actor { get; }

    /// <summary>The actor's method.</summary>
    public Handler Handler => Steps[^1].Handler;

    public ActionValue Action => Argument!;

    /// <summary>The type of the action.</summary>
    public Type Type { get; }

    /// <summary>The explicit targets as they were named.</summary>
    public AgentSlot[] Targets { get; }

    /// <summary>The actor as a rule sees it.</summary>
    public Actor AsActor => new(new AgentRef(Actor.Identity), Actor.Index);

    /// <summary>The packed action. It is the same on every thread unless the action holds a string.</summary>
    public ReadOnlySpan<ulong> Bits => bits;

    /// <summary>The action as a trace shows it. A long trace has the same action many times, and holds this once.</summary>
    public TakenAction InTrace => field ??= TraceBuilder.Describe(this);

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
            if (!AddReaction(target))
            {
                throw BadTarget(actor, handler,
                    $"{target.Name}, which does not react to it. Give {target.TypeName} a [Reacts] method for it");
            }
        }

        int named = resources.Count;
        foreach (AgentSlot connected in actor.Resources) AddReaction(connected);
        if (OutputWiring.FaultIn(actor, handler.Action!, resources, named) is { } unfed) throw unfed;
        if (Takers.FaultIn(actor, handler, resources) is { } unheard) throw unheard;
        foreach (Type output in handler.Outputs)
        {
            if (Wiring.OutputFault(actor, handler, output, resources) is { } fault) throw fault;
        }

        steps.Add(new(actor, handler));
        return new(number, [.. steps], handler.Codec!.Read(bits), bits.ToArray(), targets);

        bool AddReaction(AgentSlot resource)
        {
            if (resource.Find(HandlerRole.Reacts, handler.Action) is not { } reaction) return false;
            if (resources.Contains(resource)) return true;
            resources.Add(resource);
            steps.Add(new(resource, reaction, resource.See(actor)));
            return true;
        }
    }

    public static FaultException BadTarget(AgentSlot actor, Handler action, string target) =>
        new(actor.Name, actor.Proposes?.Member, $"proposed {TypeFields.DisplayName(action.Action!)} to {target}");

    /// <summary>Whether both are the same proposal, even if they come from different tables of one copy of a system.</summary>
    public bool IsSameAs(BoundAction other) =>
        Actor == other.Actor
        && Handler == other.Handler
        && Bits.SequenceEqual(other.Bits)
        && Targets.AsSpan().SequenceEqual(other.Targets);

    /// <summary>The steps on which an agent's step depends through outputs, directly or not, and then that step itself.</summary>
    public Step[] StepsLeadingTo(AgentSlot agent)
    {
        int last = Steps.Length - 1;
        while (Steps[last].Agent != agent) last--;
        leading ??= new Step[Steps.Length][];
        return leading[last] ??= FindStepsLeadingTo(last);
    }

    public StateValue Describe()
    {
        var reader = new BitReader(bits);
        return Handler.Codec!.Codec.Describe(ref reader);
    }

    public override string ToString() => $"{Describe().ToActionString()} of {Actor.Name}";

    Step[] FindStepsLeadingTo(int last)
    {
        List<Step> found = [Steps[last]];
        for (int i = last - 1; i >= 0; i--)
        {
            Handler earlier = Steps[i].Handler;
            if (found.Exists(step => earlier.Feeds(step.Handler))) found.Insert(0, Steps[i]);
        }

        return [.. found];
    }
}
