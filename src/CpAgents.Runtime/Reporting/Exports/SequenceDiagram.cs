namespace CpAgents.Engine.Reporting;

/// <summary>Writes a trace as a Mermaid sequence diagram: a lane for each agent, and an arrow from each actor to each resource.</summary>
static class SequenceDiagram
{
    public static void Write(TextWriter writer, RunTrace trace)
    {
        Dictionary<string, string> lanes = [];
        writer.WriteLine("sequenceDiagram");
        string[] names = trace.Source.Agents.Length == 0 ? [trace.Source.Model]
            : Array.ConvertAll(trace.Source.Agents, agent => agent.Name);
        foreach (string name in names) writer.WriteLine($"    participant {lanes[name] = "a" + Words.Digits(lanes.Count)} as {Text(name)}");
        string all = names.Length == 1 ? "a0" : $"a0,{lanes[names[^1]]}";
        foreach (TakenChoice choice in trace.InitialChoices) WriteChoice(choice);
        foreach (TraceStep step in trace.Steps)
        {
            if (step.Tick == trace.LoopStart) writer.WriteLine("    loop forever");
            writer.WriteLine($"    Note over {all}: tick {Words.Digits(step.Tick)}{(step.Actions.Count == 0 ? ", idle" : "")}");
            foreach (TakenAction action in step.Actions)
            {
                foreach (string resource in action.Resources.DefaultIfEmpty(action.Actor))
                    writer.WriteLine($"    {lanes[action.Actor]}->>{lanes[resource]}: {Text(action.Description.ToActionString())}");
            }

            foreach (TakenChoice choice in step.Choices) WriteChoice(choice);
        }

        if (trace.LoopStart is { } loop) writer.WriteLine(loop < trace.Steps.Count ? "    end" : $"    Note over {all}: no successor");

        void WriteChoice(TakenChoice choice) =>
            writer.WriteLine($"    Note over {lanes[choice.Agent]}: {Text($"{choice.Member} chose {choice.Value}")}");
    }

    /// <summary>Whatever Mermaid or HTML could take for syntax becomes an entity code.</summary>
    static string Text(string text) => string.Concat(Words.Plain(text).Select(letter =>
        !char.IsAscii(letter) || char.IsAsciiLetterOrDigit(letter) || " ()[],._-".Contains(letter) ? letter.ToString()
            : $"#{Words.Digits(letter)};"));
}
