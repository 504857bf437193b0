using System.Buffers;
using CpAgents.Contract;

namespace CpAgents.Engine.Reporting;

/// <summary>Finds the agents and the types of action that a file names, in any letter case.</summary>
sealed class ModelNames(SystemInstance system, string source)
{
    readonly string[] names = Array.ConvertAll(system.Agents, agent => agent.Name);
    readonly Dictionary<string, AgentSlot> agents = [];

    /// <summary>The agent with a name that <see cref="RequireKnown"/> has passed.</summary>
    public AgentSlot this[string name] => agents[name];

    /// <summary>Who made a choice that <see cref="RequireKnown"/> has passed, as <see cref="ChoicePoint.Agent"/> says it.</summary>
    public int ChooserOf(SavedChoice choice) => choice.Agent.Length == 0 ? ChoicePoint.OfSystem : agents[choice.Agent].Index;

    /// <exception cref="InvalidDataException">The tick names an agent or an action that the model does not have.</exception>
    public void RequireKnown(SavedTick tick)
    {
        foreach (SavedChoice choice in tick.Choices.Where(choice => choice.Agent.Length > 0)) Find(choice.Agent, tick);
        foreach (SavedAction action in tick.Actions)
        {
            AgentSlot actor = Find(action.Actor, tick);
            foreach (string target in action.Targets ?? []) Find(target, tick);
            string type = action.Action.TypeName;
            string[] types = [.. ActionTypesOf(actor)];
            if (Spelling.IndexOf(types, type.Split('<')[0]) >= 0) continue;
            throw SavedRun.Unusable(source, tick.Place,
                $"{actor.Name} has no action '{type}'. {Spelling.Offer(type, types, "Its actions are")}");
        }
    }

    /// <summary>A test for text that has the name of an action, together with that of an actor or the member "action".</summary>
    public Predicate<string> MentionsAction()
    {
        string[] actors = [.. system.Agents.Where(agent => agent.Proposes is not null).Select(agent => agent.Name), "\"action\""];
        string[] types = [.. system.Agents.SelectMany(ActionTypesOf).Distinct()];
        var anyActor = SearchValues.Create(actors, StringComparison.OrdinalIgnoreCase);
        return text => text.AsSpan().ContainsAny(anyActor) && Array.Exists(types, type => HasWord(text, type));
    }

    static IEnumerable<string> ActionTypesOf(AgentSlot agent) =>
        agent.Handlers.Where(handler => handler.Role == HandlerRole.Action).SelectMany(handler => handler.ActionNames);

    static bool HasWord(string text, string word)
    {
        for (int start = 0; ; start++)
        {
            start = text.IndexOf(word, start, StringComparison.OrdinalIgnoreCase);
            if (start < 0) return false;
            int end = start + word.Length;
            bool startsWord = start == 0 || !char.IsLetterOrDigit(text[start - 1]);
            if (startsWord && (end == text.Length || !char.IsLetterOrDigit(text[end]))) return true;
        }
    }

    AgentSlot Find(string name, SavedTick tick)
    {
        if (agents.TryGetValue(name, out AgentSlot? known)) return known;
        int index = Spelling.IndexOf(names, name.Replace(" ", "", StringComparison.Ordinal));
        if (index < 0)
        {
            throw SavedRun.Unusable(source, tick.Place,
                $"{system.Description.Name} has no agent '{name}'. {Spelling.Offer(name, names, "Its agents are")}");
        }

        agents.Add(name, system.Agents[index]);
        return system.Agents[index];
    }
}
