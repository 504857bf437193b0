using System.Text.Encodings.Web;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>A trace with what it shows: a property and its kind, a fault, or nothing but a run.</summary>
/// <param name="Trace">The run.</param>
/// <param name="Property">The property's name, or null.</param>
/// <param name="Kind">The property's kind as JSON spells it, <see cref="SavedRun.FaultKind"/>, or null.</param>
sealed record NamedTrace(RunTrace Trace, string? Property, string? Kind)
{
    public static NamedTrace Of(RunTrace trace, string property, PropertyKind kind) => new(trace, property, Words.Name(kind));
}

/// <summary>Writes the file that <see cref="RunReader"/> reads. docs/traces.md describes it.</summary>
static class TraceFile
{
    /// <summary>These files are read by people too, and never put into a web page.</summary>
    public static readonly JsonWriterOptions Readable =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes a trace. Without a binding, the parameters are not known.</summary>
    public static void Write(Stream stream, NamedTrace named, ModelBinding? model)
    {
        RunTrace trace = named.Trace;
        using var json = new Utf8JsonWriter(stream, Readable);
        json.WriteStartObject();
        json.WriteString("format", SavedRun.Format);
        json.WriteNumber("version", SavedRun.Version);
        json.WriteString("model", model?.Name ?? trace.Source.Model.ToLowerInvariant());
        if (model is null) json.WriteNull("parameters");
        else JsonParts.WriteParameters(json, model.Parameters);
        SystemDescription system = SystemDescription.Of(trace.Source.Factory);
        TickSettings settings = trace.Source.Settings;
        JsonParts.WriteOptions(json, settings, isFromModel: system.Strategy == settings.Strategy && system.Best == settings.Best);
        json.WriteString("property", named.Property);
        json.WriteString("kind", named.Kind);
        WriteRun(json, trace);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes the members <c>loopStart</c>, <c>start</c> and <c>ticks</c>.</summary>
    public static void WriteRun(Utf8JsonWriter json, RunTrace trace)
    {
        JsonParts.WriteNumber(json, "loopStart", trace.LoopStart);
        json.WriteStartObject("start");
        WriteChoices(json, trace.InitialChoices);
        json.WriteStartObject("state");
        foreach (FieldValue value in trace.InitialState) json.WriteString($"{value.Agent}.{value.Field}", value.Value.ToString());
        json.WriteEndObject();
        json.WriteEndObject();
        json.WriteStartArray("ticks");
        foreach (TraceStep step in trace.Steps) Write(json, step);
        json.WriteEndArray();
    }

    static void Write(Utf8JsonWriter json, TraceStep step)
    {
        json.WriteStartObject();
        json.WriteStartArray("actions");
        foreach (TakenAction action in step.Actions)
        {
            json.WriteStartObject();
            json.WriteString("actor", action.Actor);
            json.WriteString("action", action.Description.ToActionString());
            JsonParts.WriteStrings(json, "to", action.Targets);
            if (action.Message is { } message) Write(json, message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        WriteChoices(json, step.Choices);
        json.WriteStartObject("changes");
        foreach (FieldChange change in step.Changes) json.WriteString($"{change.Agent}.{change.Field}", change.After.ToString());
        json.WriteEndObject();
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16) json.Flush();
    }

    static void Write(Utf8JsonWriter json, TakenMessage message)
    {
        json.WriteStartObject("message");
        json.WriteString("from", message.From);
        json.WriteString("to", message.To);
        json.WriteString("text", message.Text);
        json.WriteBoolean("lost", message.IsLost);
        json.WriteEndObject();
    }

    static void WriteChoices(Utf8JsonWriter json, IReadOnlyList<TakenChoice> choices)
    {
        if (choices.Count == 0) return;
        json.WriteStartArray("choices");
        foreach (TakenChoice choice in choices)
        {
            json.WriteStartObject();
            json.WriteString("agent", choice.Agent);
            json.WriteString("member", choice.Member);
            json.WriteString("value", choice.Value);
            json.WriteNumber("branch", choice.Branch);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
