using System.Reflection;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Checks that each plain output which a reaction takes comes from exactly one earlier resource.</summary>
static class OutputWiring
{
    /// <summary>The fault of the first reaction whose plain output has no earlier provider or several, or null.</summary>
    /// <param name="actor">The actor.</param>
    /// <param name="action">The type of the action.</param>
    /// <param name="resources">The agents that react to it, in their order.</param>
    /// <param name="targets">How many of those are explicit targets.</param>
    public static FaultException? FaultIn(AgentSlot actor, Type action, List<AgentSlot> resources, int targets)
    {
        for (int place = 0; place < resources.Count; place++)
        {
            Handler reaction = resources[place].Find(HandlerRole.Reacts, action)!;
            foreach (Type output in reaction.Needs)
            {
                if (Complaint(actor, action, output, resources, place, targets) is { } complaint)
                    return new(resources[place].Name, reaction.Member, complaint);
            }
        }

        return null;
    }

    /// <summary>Judges the connected resources of an action, unless explicit targets could still put things right.</summary>
    public static void Check(AgentSlot actor, Type action, AgentSlot[] agents)
    {
        List<AgentSlot> resources = actor.Resources.FindAll(resource => resource.Find(HandlerRole.Reacts, action) is not null);
        if (FaultIn(actor, action, resources, targets: 0) is not { } fault) return;
        bool hasProviders = resources.TrueForAll(resource => Array.TrueForAll(
            resource.Find(HandlerRole.Reacts, action)!.Needs,
            output => Array.Exists(agents, other => other != actor && other != resource && Gives(other, action, output))));
        if (!hasProviders || NamesNoTargets(actor, action)) throw fault;
    }

    /// <summary>Whether one agent's reaction to an action takes an output of the type that another's gives.</summary>
    public static bool CanFeed(AgentSlot giver, AgentSlot taker, Type action) =>
        giver != taker
        && taker.Find(HandlerRole.Reacts, action) is { } reaction
        && giver.Find(HandlerRole.Reacts, action)?.Feeds(reaction) == true;

    /// <summary>Whether it matters to one of some resources which of them react before it.</summary>
    public static bool MindsOrder(AgentSlot[] resources, Type action)
    {
        foreach (AgentSlot taker in resources)
        {
            if (taker.Find(HandlerRole.Reacts, action) is not { TakesOutputs: true }) continue;
            foreach (AgentSlot giver in resources)
            {
                if (CanFeed(giver, taker, action)) return true;
            }
        }

        return false;
    }

    static bool Gives(AgentSlot resource, Type action, Type output) =>
        resource.Find(HandlerRole.Reacts, action)?.Outputs.Contains(output) == true;

    static bool NamesNoTargets(AgentSlot actor, Type action) => actor.Agent.GetType().GetCustomAttributes<PerformsAttribute>()
        .Any(performs => performs.Action == action && !performs.MayTarget);

    static string? Complaint(AgentSlot actor, Type action, Type output, List<AgentSlot> resources, int place, int targets)
    {
        List<string> earlier = [];
        for (int i = 0; i < place; i++)
        {
            if (Gives(resources[i], action, output)) earlier.Add(resources[i].Name);
        }

        if (earlier.Count == 1) return null;
        string taker = resources[place].Name;
        string during = $"{action.Name} of {actor.Name}";
        if (earlier.Count > 1)
        {
            return $"needs one {output.Name} for {during}, but {string.Join(" and ", earlier)} each give one before it. "
                + $"Take a ReadOnlySpan<{output.Name}>, or let only one react before {taker}";
        }

        AgentSlot? later = resources.Skip(place + 1).FirstOrDefault(resource => Gives(resource, action, output));
        string giver = later?.Name ?? "one that does";
        string cause = later is null ? "which no earlier resource gives" : $"but {giver} gives it only after {taker} has reacted";
        string cure = $"Connect {actor.Name} to {giver} before {taker}";
        if (place < targets) cure = $"Explicit targets react first, so name {giver} before {taker} in 'to:'";
        else if (later is not null) cure = $"Change the Connect order, so that {giver} comes before {taker}";
        return $"needs the output {output.Name} for {during}, {cause}. {cure}";
    }
}
