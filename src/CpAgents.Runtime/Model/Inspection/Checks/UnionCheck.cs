using System.Diagnostics.CodeAnalysis;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Shows that the records in the state and in actions are mere values. Unpacking gives equal records one object, which it makes from
/// the packed members alone, so a record must have no other field, and no code may ask which object it is.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
static class UnionCheck
{
    /// <exception cref="FaultException">A record has a field that is not packed, or the model compares records by identity.</exception>
    public static void Run(Inspector model)
    {
        if (model.Cases.Count == 0) return;
        foreach (AgentSlot agent in model.Agents.DistinctBy(agent => agent.Agent.GetType()))
        {
            foreach (NamedCodec field in agent.Fields) RequireWhole(agent, field.Name, field.Codec);
        }

        foreach (MethodEffects effects in model.Code.Methods)
        {
            foreach ((Type first, Type second) in effects.Identities) Judge(model, effects.Method.FullSourceName(), first, second);
        }
    }

    /// <summary>A struct that never changes keeps the fields that are not packed. A record is made anew, and would lose them.</summary>
    static void RequireWhole(AgentSlot agent, string member, Codec codec)
    {
        if (codec.IsUnion)
        {
            PackingCheck.Require(agent, member, codec);
            return;
        }

        foreach (Codec part in codec.Parts) RequireWhole(agent, member, part);
    }

    static void Judge(Inspector model, string method, Type first, Type second)
    {
        if (!model.Cases.Any(one => one.IsAssignableTo(first) && one.IsAssignableTo(second))) return;
        if (Array.Find([first, second], TypeFacts.IsRecordClass) is { } record)
        {
            throw new FaultException(null, method,
                $"compares a {record.SourceName()} by reference, but a state holds only the value of a record. Compare with == or Equals");
        }

        model.Assume(AssumptionKind.ExcusedRule, method, "compares two objects by reference (CPA109), and a state holds only the value "
            + "of a record. They are assumed to be no records of the state. Compare with Equals.");
    }
}
