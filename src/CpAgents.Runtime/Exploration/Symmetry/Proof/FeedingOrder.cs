using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// A reaction takes outputs only from resources before it. So code that treats all agents alike can still tell two of them apart, if
/// one is connected before a taker and the other after it.
/// </summary>
static class FeedingOrder
{
    /// <summary>Whether some reaction takes outputs.</summary>
    public static bool Matters(AgentSlot[] agents) => Array.Exists(agents, TakesOutputs);

    /// <summary>Whether each connected giver comes before a taker exactly if its image comes before that of the taker.</summary>
    public static bool IsKept(AgentSlot[] agents, Members members)
    {
        foreach (AgentSlot actor in agents.Where(actor => actor.Resources.Exists(TakesOutputs)))
        {
            if (!Array.TrueForAll(members.Generators, permutation => IsKept(actor, agent => ImageOf(agent, permutation)))) return false;
        }

        return true;

        AgentSlot ImageOf(AgentSlot agent, int[] permutation) => agents[members.Rename(agent.Index, permutation)];
    }

    static bool TakesOutputs(AgentSlot agent) =>
        Array.Exists(agent.Handlers, handler => handler is { Role: HandlerRole.Reacts, TakesOutputs: true });

    static bool IsKept(AgentSlot actor, Func<AgentSlot, AgentSlot> imageOf)
    {
        List<AgentSlot> resources = actor.Resources;
        int[] moved = [.. resources.Select(resource => imageOf(actor).Resources.IndexOf(imageOf(resource)))];
        Type[] actions = [.. actor.Handlers.Where(handler => handler.Role == HandlerRole.Action).Select(handler => handler.Action!)];
        for (int second = 1; second < moved.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if (moved[first] < moved[second]) continue;
                AgentSlot[] pair = [resources[first], resources[second]];
                if (Array.Exists(actions, action => OutputWiring.MindsOrder(pair, action))) return false;
            }
        }

        return true;
    }
}
