using System.Diagnostics.CodeAnalysis;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Shows that the records in the state and in actions are mere values. Unpacking gives equal records one object, which it makes from
/// the packed members alone, so a record must have no other field, and no code may ask which object it is.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
sealed class UnionCheck
{
    readonly Inspector model;

    /// <exception cref="FaultException">A record has a field that is not packed.</exception>
    public UnionCheck(Inspector model)
    {
        this.model = model;
        HashSet<Type> classes = [];
        foreach (AgentSlot agent in model.Agents)
        {
            if (!classes.Add(agent.Agent.GetType())) continue;
            foreach (NamedCodec field in agent.Fields) AddCases(agent, field.Name, field.Codec);
            foreach (Handler handler in agent.Handlers)
            {
                if (handler.Codec is { } action) AddCases(agent, handler.Member, action.Codec);
            }
        }
    }

    /// <summary>The records that unpacking can make, whose methods may run although no code of the model makes one.</summary>
    public HashSet<Type> Cases { get; } = [];

    /// <exception cref="FaultException">The model's code compares such records by identity.</exception>
    public void Run()
    {
        if (Cases.Count == 0) return;
        foreach (MethodEffects effects in model.Code.Methods)
        {
            foreach ((Type first, Type second) in effects.Identities) Judge(effects.Method.FullSourceName(), first, second);
        }
    }

    void AddCases(AgentSlot agent, string member, Codec codec)
    {
        foreach (Codec part in codec.Parts)
        {
            if (codec.IsUnion && Cases.Add(part.Struct!)) PackingCheck.Require(agent, member, part);
            AddCases(agent, member, part);
        }
    }

    void Judge(string method, Type first, Type second)
    {
        if (Cases.FirstOrDefault(one => one.IsAssignableTo(first) && one.IsAssignableTo(second)) is not { } record) return;
        if (first.IsRecordClass() || second.IsRecordClass())
        {
            throw new FaultException(null, method,
                $"compares a {record.SourceName()} by reference, but a state holds only the value of a record. Compare with == or Equals");
        }

        model.Assume(AssumptionKind.ExcusedRule, method, "compares two objects by reference (CPA109), and a state holds only the value "
            + "of a record. They are assumed to be no records of the state. Compare with Equals.");
    }
}
