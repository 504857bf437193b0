using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>Writes traces for the report's script, and then the pools that they share.</summary>
sealed class TraceData(Utf8JsonWriter json, SystemInstance system)
{
    // Browsers limit an element's height, and the lanes take a row for each action.
    const int MostTicks = 100_000;

    readonly Dictionary<string, int> agentNumbers =
        system.Agents.DistinctBy(agent => agent.Name).ToDictionary(agent => agent.Name, agent => agent.Index);

    readonly Pool<string> texts = new();
    readonly Pool<TakenAction> actions = new();
    readonly Pool<(int[] Actions, string[] Choices)> steps = new();
    readonly PictureData pictures = new(system);
    readonly ExplanationData explanations = new();

    /// <summary>An action without its actor, by which the script finds the proposal that was taken.</summary>
    public static string KeyOf(TakenAction action) => action.ToStringWithoutActor();

    public void Write(RunTrace trace, bool endsInFault)
    {
        int start = Math.Max(0, trace.Steps.Count - MostTicks);
        ulong[][] states = [.. trace.PackedStates.Skip(start)];
        int soundStates = states.Length - (endsInFault ? 1 : 0);
        json.WriteStartObject("trace");
        json.WriteNumber("start", start);
        json.WriteNumber("ticks", states.Length - 1);
        JsonParts.WriteNumber(json, "loop", trace.LoopStart >= start ? trace.LoopStart - start : null);
        json.Texts("choices", start > 0 ? [] : trace.InitialChoices.Select(choice => choice.ToString()));
        json.Numbers("steps", trace.Steps.Skip(start).Select(NumberOf));
        new FieldData(system, texts, agentNumbers).Write(json, states, soundStates);
        pictures.Write(json, states);
        explanations.Write(json, trace.Source, states, soundStates);
        json.WriteEndObject();
        json.Flush();
    }

    public void WriteShared()
    {
        json.Texts("texts", texts.Items);
        json.Objects("actions", actions.Items, action =>
        {
            json.WriteNumber("actor", agentNumbers[action.Actor]);
            json.Text("text", action.Description.ToActionString() + action.Qualifier);
            json.Text("key", KeyOf(action));
            json.Numbers("resources", action.Resources.Select(resource => agentNumbers[resource]));
            if (action.Message is { } message) Write(message);
        });
        json.Objects("steps", steps.Items, step =>
        {
            json.Numbers("actions", step.Actions);
            json.Texts("choices", step.Choices);
        });
        pictures.WriteShared(json);
        explanations.WriteShared(json, agentNumbers);
    }

    void Write(TakenMessage message)
    {
        json.WriteStartObject("message");
        json.WriteNumber("from", agentNumbers[message.From]);
        json.WriteNumber("to", agentNumbers[message.To]);
        json.Text("text", message.Text);
        json.WriteBoolean("lost", message.IsLost);
        json.WriteEndObject();
    }

    int NumberOf(TraceStep step)
    {
        int[] taken = [.. step.Actions.Select(action => actions.Add($"{action} {string.Join(' ', action.Resources)}", action))];
        string[] choices = [.. step.Choices.Select(choice => choice.ToString())];
        return steps.Add($"{string.Join(' ', taken)}\n{string.Join('\n', choices)}", (taken, choices));
    }
}
