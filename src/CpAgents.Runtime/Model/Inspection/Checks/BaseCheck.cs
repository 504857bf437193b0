using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>Finds the private fields and marked methods of an agent's base in a library, which the generator could not see.</summary>
[RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
static class BaseCheck
{
    const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <exception cref="FaultException">There is such a member.</exception>
    public static void Run(AgentSlot agent)
    {
        Type type = agent.Agent.GetType();
        for (Type part = type.BaseType!; !part.IsApi(); part = part.BaseType!)
        {
            if (part.Assembly == type.Assembly) continue;
            if (part.InstanceFields() is [var field, ..])
            {
                throw new FaultException(agent.Name, null, $"inherits the field {field.FullSourceName()} from another assembly, where "
                    + "the generator cannot see it. Move it to the agent, or remove the base class");
            }

            if (Array.Find(part.GetMethods(Own), method => IsLeftOut(method, agent)) is { } hidden)
            {
                throw new FaultException(agent.Name, null, $"inherits the marked method {hidden.FullSourceName()} from another assembly, "
                    + "where the generator cannot see it. Make it protected, and build the agent again");
            }
        }
    }

    static bool IsLeftOut(MethodInfo method, AgentSlot agent)
    {
        if (!method.CustomAttributes.Any(attribute => attribute.AttributeType.IsCpAgents())) return false;
        return method.IsPrivate || !Array.Exists(agent.Handlers, handler => handler.Member == method.Name);
    }
}
