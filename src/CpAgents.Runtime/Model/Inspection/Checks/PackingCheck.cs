using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>
/// Finds a struct with more fields than its codec packs. The generator cannot see a field that another generator adds, nor one that
/// a newer version of a library has gained.
/// </summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
[RequiresDynamicCode(ClosedWorld.NeedsReflection)]
static class PackingCheck
{
    /// <exception cref="FaultException">An action, or a field that can change, holds such a struct.</exception>
    public static void Run(Inspector model)
    {
        // The agents of one class have the same structs, but their helper objects may be of different classes.
        HashSet<Type> classes = [];
        HashSet<FieldInfo> fields = [];
        foreach (PackedField field in model.State.All)
        {
            bool needsLook = field.Members.Count > 0 || (field.IsChangedIn(model.Code.Uses) && fields.Add(field.Field));
            if (needsLook) Require(field.Agent, field.Packing.Name, field.Packing.Codec);
        }

        foreach (AgentSlot agent in model.Agents)
        {
            if (!model.State.IsKnown(agent) || !classes.Add(agent.Agent.GetType())) continue;
            foreach (Handler handler in agent.Handlers)
            {
                if (handler.Codec is { } action) Require(agent, handler.Member, action.Codec);
            }
        }
    }

    public static void Require(AgentSlot agent, string member, Codec codec)
    {
        Codec[] parts = codec.Parts;
        if (codec.Struct is { } type && !type.IsApi() && type.InstanceFields().Length > parts.Length)
        {
            throw new FaultException(agent.Name, member, $"has a {type.SourceName()}, of whose fields the generator could not see all, "
                + "so a search would miss their changes. Declare all its fields in ordinary source, and build the agent again");
        }

        foreach (Codec part in parts) Require(agent, member, part);
    }
}
