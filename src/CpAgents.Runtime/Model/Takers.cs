using System.Collections.Concurrent;
using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Checks that the actions and outputs which are marked <see cref="TakenByAttribute"/> reach an agent of their class.</summary>
static class Takers
{
    static readonly ConcurrentDictionary<Type, Type?> Known = new();

    public static bool AreNamedFor(Type value) => TakerOf(value) is not null;

    /// <summary>Finds a taker that was left in a local variable. No connection need name it, so nothing else would.</summary>
    /// <exception cref="FaultException">A reaction gives an output that no agent of the system could take.</exception>
    public static void RequireHeld(AgentSlot giver, AgentSlot[] agents)
    {
        foreach (Handler reaction in giver.Handlers)
        {
            if (reaction.Role != HandlerRole.Reacts) continue;
            foreach (Type output in reaction.Outputs)
            {
                if (TakerOf(output) is not { } taker || Array.Exists(agents, agent => CanTake(agent, taker, output))) continue;
                string name = TypeFields.ShortName(taker);
                throw new FaultException(giver.Name, reaction.Member, $"gives {TypeFields.DisplayName(output)}, but the system holds no "
                    + $"{name} that takes it. Keep the {name} in a field of the system");
            }
        }
    }

    /// <summary>The fault of an action that would go unheard, or of a resource whose output would, or null.</summary>
    public static FaultException? FaultIn(AgentSlot actor, Handler action, List<AgentSlot> resources)
    {
        if (TakerOf(action.Action!) is { } reactor && !resources.Exists(resource => Is(resource, reactor)))
        {
            return new(actor.Name, actor.Proposes?.Member, $"proposed {TypeFields.DisplayName(action.Action!)}, but no "
                + $"{TypeFields.ShortName(reactor)} reacts to it, so it would have no effect. Connect {actor.Name} to one that does");
        }

        foreach (AgentSlot resource in resources)
        {
            Handler reaction = resource.Find(HandlerRole.Reacts, action.Action)!;
            foreach (Type output in reaction.Outputs)
            {
                if (TakerOf(output) is not { } taker || (Is(actor, taker) && action.Takes(output))) continue;
                return new(resource.Name, reaction.Member, $"gives {TypeFields.DisplayName(output)}, but {actor.Name} does not take that "
                    + $"in {TypeFields.DisplayName(action.Action!)}, so it would have no effect. "
                    + $"Give it only in an action of a {TypeFields.ShortName(taker)} that takes it");
            }
        }

        return null;
    }

    static Type? TakerOf(Type value) => Known.GetOrAdd(value, type => type.GetCustomAttribute<TakenByAttribute>()?.Agent);

    static bool CanTake(AgentSlot agent, Type taker, Type output) =>
        Is(agent, taker) && Array.Exists(agent.Handlers, handler => handler.Role == HandlerRole.Action && handler.Takes(output));

    static bool Is(AgentSlot agent, Type wanted)
    {
        for (Type? type = agent.Agent.GetType(); type is not null; type = type.BaseType)
        {
            if (type.IsGenericType && type.GetGenericTypeDefinition() == wanted) return true;
        }

        return wanted.IsInstanceOfType(agent.Agent);
    }
}
