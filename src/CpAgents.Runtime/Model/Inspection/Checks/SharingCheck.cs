using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds the ways into an agent's state that lead past its own fields. The engine loads one agent at a time and remembers its answers,
/// so an agent that looked into another would see whatever state that one had last.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class SharingCheck(Inspector model)
{
    readonly UseGraph uses = model.Code.Uses;
    readonly Dictionary<object, AgentSlot> slots = new(ReferenceEqualityComparer.Instance);
    readonly Dictionary<Type, ReachableCode> stepsByClass = [];
    readonly HashSet<PackedField> shared = [];

    /// <summary>Whether an array or collection of the state can also be reached through another field.</summary>
    public bool SharesState => shared.Count > 0;

    /// <exception cref="FaultException">There is such a way, and what it leads to can change.</exception>
    public void Run()
    {
        foreach (AgentSlot agent in model.Agents) slots.Add(agent.Agent, agent);
        foreach (LiveObject found in model.Objects.All)
        {
            if (model.State.Storage.TryGetValue(found.Value, out PackedField? field)) JudgeSharedStorage(found, field);
            if (found.Value is IAgent && !slots.ContainsKey(found.Value)) model.AssumeIdle(found);
        }

        foreach (PackedField field in model.State.All)
        {
            // Whoever gave the object to the constructor may use it again, and in plain C# assigning the field leaves it alone.
            if (field.IsStorage && IsReplaced(field) && !shared.Contains(field)) Detach(field.Packing.Codec);
        }

        bool staticsLeadToState = JudgeStatics();
        foreach (AgentSlot agent in model.Agents)
        {
            if (!model.State.IsKnown(agent)) continue;
            if (staticsLeadToState || LeadsToOthers(agent)) JudgeSteps(agent);
        }
    }

    static void Detach(Contract.Codec codec)
    {
        codec.Detach();

        // The members of a helper object are fields of the state themselves, and have their own turn.
        if (codec.IsHelper) return;
        foreach (Contract.Codec part in codec.Parts) Detach(part);
    }

    static FaultException Shared(PackedField field, LiveObject alias) => new(field.Agent.Name, field.Packing.Name,
        $"starts as the same {(alias.IsModelObject ? "object" : "array or collection")} as {alias.Path}, "
        + "which the engine would overwrite with each state. Give it its own copy");

    void JudgeSharedStorage(LiveObject alias, PackedField field)
    {
        shared.Add(field);
        if (IsReplaced(field)) throw Shared(field, alias);
    }

    bool IsReplaced(PackedField field) => field.IsAssignedIn(uses) || field.IsReplacedIn(uses);

    bool JudgeStatics()
    {
        bool leadToState = false;
        foreach ((FieldInfo? field, LiveObject target) in model.Objects.Statics.References)
        {
            foreach (LiveObject found in LiveObject.Reach([target], (_, _) => true))
            {
                if (model.State.Storage.TryGetValue(found.Value, out PackedField? packed) && MayChange(packed)) throw Shared(packed, found);
                if (!slots.ContainsKey(found.Value)) continue;
                leadToState = true;
                model.Assume(AssumptionKind.ExcusedRule, field!.FullSourceName(), "is a static that leads to an agent (CPA202), and "
                    + "each thread has agents of its own. It is assumed that no state is read through it. Use the system's fields.");
            }
        }

        return leadToState;
    }

    /// <summary>Whether the field's contents may change, through it or through another field that leads to the same storage.</summary>
    bool MayChange(PackedField packed)
    {
        if (packed.IsChangedIn(uses)) return true;
        if (!shared.Contains(packed)) return false;
        foreach (LiveObject holder in model.Objects.All.Append(model.Objects.Statics))
        {
            foreach ((FieldInfo? field, LiveObject target) in holder.References)
            {
                if (field is null || (uses[field] & (Use.Write | Use.DeepWrite)) == 0) continue;
                HashSet<LiveObject> storage = LiveObject.Reach([target], (_, reference) => reference.Field is null);
                if (storage.Any(found => model.State.Storage.GetValueOrDefault(found.Value) == packed)) return true;
            }
        }

        return false;
    }

    bool LeadsToOthers(AgentSlot agent)
    {
        LiveObject start = model.Objects[agent.Agent];
        if (start.References.Count == 0) return false;
        foreach (LiveObject found in LiveObject.Reach([start], (_, _) => true))
        {
            AgentSlot? owner = slots.GetValueOrDefault(found.Value) ?? model.State.Storage.GetValueOrDefault(found.Value)?.Agent;
            if (owner is not null && owner != agent) return true;
        }

        return false;
    }

    /// <summary>Asks again, of only the fields that this agent's own code reads.</summary>
    void JudgeSteps(AgentSlot agent)
    {
        Type type = agent.Agent.GetType();
        if (!stepsByClass.TryGetValue(type, out ReachableCode? steps)) stepsByClass[type] = steps = new();
        foreach (LiveObject found in ObjectsUsedBy(agent, steps))
        {
            if (model.State.Storage.TryGetValue(found.Value, out PackedField? packed) && packed.Agent != agent && MayChange(packed))
                throw ReachesIn(agent, packed.Path);
            if (slots.TryGetValue(found.Value, out AgentSlot? other) && other != agent) JudgeOther(agent, other, steps);
        }
    }

    /// <summary>An agent can call only the delegates that it can reach, and their code may lead it to more.</summary>
    HashSet<LiveObject> ObjectsUsedBy(AgentSlot agent, ReachableCode steps)
    {
        LiveObject[] starts = [model.Objects[agent.Agent], model.Objects.Statics];
        HashSet<LiveObject> used = [];
        int known;
        do
        {
            known = used.Count;
            IEnumerable<MethodBase> delegates = used.Select(found => found.Value).OfType<Delegate>()
                .SelectMany(code => code.GetInvocationList(), (_, single) => single.Method)
                .Where(model.Objects.Delegates.Contains);
            steps.Extend([Inspector.StepsOf(agent)], model.Objects.Types, delegates);
            used = LiveObject.Reach(starts, (_, way) => way.Field is null || steps.Uses[way.Field].HasFlag(Use.Load));
        }
        while (used.Count > known);
        return used;
    }

    void JudgeOther(AgentSlot agent, AgentSlot other, ReachableCode steps)
    {
        if (other.Agent.GetType().IsCpAgents() && steps.Traits.HasFlag(Traits.ReadsProtocols))
            throw ReachesIn(agent, $"{other.Name}.State");
        foreach (PackedField field in model.State.All)
        {
            bool isUsed = field.Parent is null
                ? field.IsReadIn(steps.Uses) || field.IsWrittenIn(steps.Uses)
                : steps.Uses[field.Root.Field].HasFlag(Use.Load);
            if (field.Agent != other || !isUsed || !MayChange(field)) continue;
            if (!field.Root.Field.DeclaringType!.IsInstanceOfType(agent.Agent)) throw ReachesIn(agent, field.Path);

            // The analysis has one variable for a field, and cannot tell this agent's from the other's.
            model.Assume(AssumptionKind.ExcusedRule, agent.TypeName, "has configuration that leads to another agent of its class (CPA103). "
                + "It is assumed not to use that agent's state. Give it an AgentRef in place of the agent.");
        }
    }

    static FaultException ReachesIn(AgentSlot agent, string path) => new(agent.Name, null,
        $"can reach {path}, which is state of another agent, through its configuration or a static. "
        + "Let it learn that value from the output of a reaction");
}
