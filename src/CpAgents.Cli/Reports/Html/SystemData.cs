using System.Text.Json;
using CpAgents.Contract;

namespace CpAgents.Cli;

/// <summary>A system's agents, wiring and comp table, for the report's script.</summary>
static class SystemData
{
    public static void Write(Utf8JsonWriter json, SystemInstance? system)
    {
        AgentSlot[] agents = system?.Agents ?? [];
        List<CompRule> rules = system?.Description.Rules ?? [];
        json.Objects("agents", agents, agent => WriteAgent(json, agent));

        List<Type> types = [.. agents.SelectMany(agent => HandlersOf(agent, HandlerRole.Action)).Select(action => action.Action!)
            .Concat(rules.SelectMany(rule => new[] { rule.First, rule.Second })).Distinct()];
        json.WriteStartObject("comp");
        json.Texts("types", types.Select(TypeFields.DisplayName));
        json.Objects("rules", rules, rule =>
        {
            json.Text("name", rule.Name);
            json.WriteNumber("first", types.IndexOf(rule.First));
            json.WriteNumber("second", types.IndexOf(rule.Second));
            json.WriteBoolean("required", rule.Required);
        });
        json.WriteEndObject();
    }

    static IEnumerable<Handler> HandlersOf(AgentSlot agent, HandlerRole role) => agent.Handlers.Where(handler => handler.Role == role);

    static void WriteAgent(Utf8JsonWriter json, AgentSlot agent)
    {
        json.Text("name", agent.Name);
        json.Text("type", agent.TypeName);
        json.Text("color", Words.Name(Sketch.ColorOf(agent.Index)));
        json.WriteNumber("period", agent.Period);
        json.Numbers("resources", agent.Resources.Select(resource => resource.Index));
        json.Texts("reacts", HandlersOf(agent, HandlerRole.Reacts).Select(reaction => TypeFields.DisplayName(reaction.Action!)));
        json.Objects("performs", HandlersOf(agent, HandlerRole.Action), action =>
        {
            json.Text("name", TypeFields.DisplayName(action.Action!));
            var reacting = agent.Resources.Where(resource => resource.Find(HandlerRole.Reacts, action.Action) is not null);
            json.Objects("meets", reacting, resource =>
            {
                Handler reaction = resource.Find(HandlerRole.Reacts, action.Action)!;
                json.WriteNumber("agent", resource.Index);
                json.Text("member", reaction.Member);
                json.Text("takes", string.Join(", ", reaction.Needs.Concat(reaction.Gathered).Select(TypeFields.DisplayName)));
                json.Text("gives", string.Join(", ", reaction.Outputs.Select(TypeFields.DisplayName)));
            });
        });
    }
}
