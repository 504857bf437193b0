using System.CommandLine;
using System.Text.Json;
using CpAgents.Contract;

namespace CpAgents.Cli;

static class LayoutCommand
{
    public static Command Create(App app)
    {
        var command =
            new AppCommand("layout", "Show how many bits of a state each field costs.") { Examples = [$"layout {app.ExampleModel}"] };
        var model = new ModelFlags(command, app);
        Flag json = Flag.Json(command);
        command.SetAction(parsed =>
        {
            ModelBinding binding = model.Bind(parsed);
            var system = new SystemInstance(SystemDescription.Of(binding.Factory));
            if (json.IsIn(parsed)) app.Terminal.Json(writer => Write(writer, system, binding));
            else Write(app.Terminal.Page, system, binding);
            return ExitCode.Success;
        });
        return command;
    }

    static long ClockBits(SystemInstance system) => system.Layout.Bits - system.Agents.Sum(agent => (long)agent.Bits);

    /// <summary>A number of 8 bits or fewer has little to gain.</summary>
    static bool CouldShrink(NamedCodec member) => member.Codec is { IsUnbounded: true, Bits: > 8 };

    static void Write(Page page, SystemInstance system, ModelBinding model)
    {
        page.Line("", model.ToString(), Tone.Strong, hang: 2);
        page.Line($"A state has {Words.Count(system.Layout.Bits, "bit")}, and is stored in {Words.Count(system.Words * 8L, "byte")}.");
        if (system.Words >= PageCompressor.FewestWords) page.Line("A large search compresses such states, so most take less.");
        page.Gap();
        page.Line($"{"total",8}{"each",7}  agent or field", Tone.Faint);

        // Agents of one class with the same widths share their lines, and the dearest come first.
        IEnumerable<AgentSlot[]> groups = system.Agents
            .GroupBy(agent => (agent.TypeName, string.Join(',', agent.Fields.Select(member => member.Codec.Bits))))
            .Select(group => group.ToArray()).OrderByDescending(group => (long)group.Length * group[0].Bits);
        foreach (AgentSlot[] alike in groups) WriteGroup(page, alike);

        string clock = $"the tick's number modulo {Words.Number((long)system.Layout.Cycle)}, for the periods";
        if (ClockBits(system) > 0) Row(page, 1, ClockBits(system), clock, Tone.Strong);
        if (!system.Agents.Any(agent => agent.Fields.Any(CouldShrink))) return;
        page.Gap();
        page.Line("An unbounded field holds a number at its type's full width. "
            + "[Bounded(min, max)] narrows it, which makes the search smaller and faster.");
    }

    static void WriteGroup(Page page, AgentSlot[] alike)
    {
        string copies = alike.Length > 1 ? $"{Words.Number(alike.Length)} x " : "";
        string names = alike.Length <= 2 ? string.Join(", ", alike.Select(agent => agent.Name)) : $"{alike[0].Name} to {alike[^1].Name}";
        Row(page, alike.Length, alike[0].Bits, $"{copies}{alike[0].TypeName}: {names}", Tone.Strong);
        foreach (NamedCodec member in alike[0].Fields)
        {
            if (CouldShrink(member)) Row(page, alike.Length, member.Codec.Bits, $"{member.Name}  (unbounded)", Tone.Warning, indent: "  ");
            else Row(page, alike.Length, member.Codec.Bits, member.Name, Tone.Plain, indent: "  ");
        }
    }

    static void Row(Page page, int copies, long bits, string text, Tone tone, string indent = "") =>
        page.Line($"{Words.Number(copies * bits),8}{Words.Number(bits),7}  {indent}", text, tone);

    static void Write(Utf8JsonWriter json, SystemInstance system, ModelBinding model)
    {
        json.WriteStartObject();
        json.WriteString("model", model.Name);
        JsonParts.WriteParameters(json, model.Parameters);
        json.WriteNumber("bits", system.Layout.Bits);
        json.WriteNumber("bytes", system.Words * 8L);
        json.WriteNumber("clockBits", ClockBits(system));
        json.WriteStartArray("agents");
        foreach (AgentSlot agent in system.Agents)
        {
            json.WriteStartObject();
            json.WriteString("name", agent.Name);
            json.WriteString("class", agent.TypeName);
            json.WriteNumber("bits", agent.Bits);
            json.WriteStartArray("fields");
            foreach (NamedCodec member in agent.Fields)
            {
                json.WriteStartObject();
                json.WriteString("name", member.Name);
                json.WriteNumber("bits", member.Codec.Bits);
                json.WriteBoolean("unbounded", CouldShrink(member));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
