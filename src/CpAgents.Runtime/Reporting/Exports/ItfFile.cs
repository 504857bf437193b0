using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// Writes a trace in the Informal Trace Format of Apalache and Quint (Apalache's ADR-015), with a variable for each field.
/// </summary>
static class ItfFile
{
    const string ActionTaken = "mbt::actionTaken";

    public static void Write(Stream stream, NamedTrace named)
    {
        RunTrace trace = named.Trace;
        AgentSlot[] agents = trace.Source.Agents;
        List<string> names = [];
        HashSet<string> taken = [];
        foreach (string name in agents.SelectMany(agent => agent.Fields.Select(member => $"{agent.Name}.{member.Name}")))
        {
            // A field may hide one of a base class.
            string unique = name;
            while (!taken.Add(unique)) unique += "_";
            names.Add(unique);
        }

        using var json = new Utf8JsonWriter(stream, TraceFile.Readable);
        json.WriteStartObject();
        json.WriteStartObject("#meta");
        json.WriteString("format", "ITF");
        json.WriteString("format-description", "https://apalache-mc.org/docs/adr/015adr-trace.html");
        json.WriteString("source", trace.Source.Model);
        json.WriteString("description", $"Created by CpAgents{(named.Property is null ? "" : $" for the property {named.Property}")}");
        json.WriteEndObject();
        JsonParts.WriteStrings(json, "vars", [.. names, ActionTaken]);

        // As in Apalache's own lassos, the last state repeats the one at which the loop starts.
        bool staysPut = trace.LoopStart == trace.Steps.Count;
        json.WriteStartArray("states");
        for (int index = 0; index <= trace.Steps.Count + (staysPut ? 1 : 0); index++)
        {
            json.WriteStartObject();
            json.WriteStartObject("#meta");
            json.WriteNumber("index", index);
            json.WriteEndObject();
            ulong[] state = trace.PackedStates[Math.Min(index, trace.Steps.Count)];
            foreach ((string name, StateValue value) in names.Zip(agents.SelectMany(agent => agent.Describe(state))))
            {
                json.WritePropertyName(name);
                Write(json, value);
            }

            json.WriteString(ActionTaken, ActionBefore(trace, index));
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16) json.Flush();
        }

        json.WriteEndArray();
        if (trace.LoopStart is { } loop) json.WriteNumber("loop", loop);
        json.WriteEndObject();
    }

    static string ActionBefore(RunTrace trace, int state)
    {
        if (state == 0) return "init";
        return state > trace.Steps.Count ? "stutter" : trace.Steps[state - 1].ToString();
    }

    static void Write(Utf8JsonWriter json, StateValue value)
    {
        switch (value.Kind)
        {
            case StateValueKind.Truth:
                json.WriteBooleanValue(value.Text == "true");
                break;
            case StateValueKind.WholeNumber:
                WriteInteger(json, value.Text);
                break;
            case StateValueKind.Sequence:
                WriteItems(json, value.Items);
                break;
            case StateValueKind.Set:
                WriteTagged(json, "#set", () => WriteItems(json, value.Items));
                break;
            case StateValueKind.Record when value.Text.Length == 0:
                WriteTagged(json, "#tup", () => WriteItems(json, value.Items));
                break;
            case StateValueKind.Record when value.IsCase:
                // This is the form of a variant.
                json.WriteStartObject();
                json.WriteString("tag", value.Text);
                json.WritePropertyName("value");
                WriteMembers(json, value);
                json.WriteEndObject();
                break;
            case StateValueKind.Record:
                WriteMembers(json, value);
                break;
            case StateValueKind.Map when value.Keys is { } keys:
                WriteMap(json, keys.Zip(value.Items), entry => Write(json, entry.First), entry => Write(json, entry.Second));
                break;
            case StateValueKind.Map:
                WriteMap(json, value.Names.Zip(value.Items), entry => json.WriteStringValue(entry.First),
                    entry => Write(json, entry.Second));
                break;
            case StateValueKind.Bag:
                // As in TLA+, a bag maps each element to its number of copies.
                WriteMap(json, value.Items.GroupBy(item => item.ToString()), copies => Write(json, copies.First()),
                    copies => WriteInteger(json, Words.Digits(copies.Count())));
                break;
            default:
                // The format has no real numbers and no null.
                json.WriteStringValue(value.Text);
                break;
        }
    }

    static void WriteMembers(Utf8JsonWriter json, StateValue record)
    {
        json.WriteStartObject();
        for (int i = 0; i < record.Items.Count; i++)
        {
            json.WritePropertyName(record.Names[i]);
            Write(json, record.Items[i]);
        }

        json.WriteEndObject();
    }

    static void WriteInteger(Utf8JsonWriter json, string digits) => WriteTagged(json, "#bigint", () => json.WriteStringValue(digits));

    static void WriteItems(Utf8JsonWriter json, IReadOnlyList<StateValue> items)
    {
        json.WriteStartArray();
        foreach (StateValue item in items) Write(json, item);
        json.WriteEndArray();
    }

    static void WriteMap<T>(Utf8JsonWriter json, IEnumerable<T> entries, Action<T> writeKey, Action<T> writeValue) =>
        WriteTagged(json, "#map", () =>
        {
            json.WriteStartArray();
            foreach (T entry in entries)
            {
                json.WriteStartArray();
                writeKey(entry);
                writeValue(entry);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        });

    static void WriteTagged(Utf8JsonWriter json, string tag, Action write)
    {
        json.WriteStartObject();
        json.WritePropertyName(tag);
        write();
        json.WriteEndObject();
    }
}
