using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>A check's result as JSON. Programs depend on these names: docs/command-line.md lists them.</summary>
static class ResultJson
{
    public static void Write(Utf8JsonWriter json, CheckResult result, ModelBinding model, TraceDetail detail = TraceDetail.None)
    {
        json.WriteStartObject();
        WriteModel(json, model, new(result.Strategy, result.Best, result.Order));
        json.WriteString("verdict", Words.Name(result.Verdict));
        if (result.Assumptions.Count > 0) WriteAssumptions(json, result.Assumptions);
        if (result.Warnings.Count > 0) JsonParts.WriteStrings(json, "warnings", result.Warnings);
        if (result.Constraints.Count > 0) WriteConstraints(json, result.Constraints);
        if (result.Symmetry) json.WriteBoolean("symmetry", true);
        json.WriteNumber("states", result.States);
        json.WriteNumber("depth", result.Depth);
        WriteEnd(json, result.StopReason, result.StopMessage, result.Elapsed);
        json.WriteStartArray("properties");
        foreach (PropertyResult property in result.Properties)
        {
            json.WriteStartObject();
            WriteProperty(json, property.Name, property.Kind, property.Verdict);
            JsonParts.WriteNumber(json, "steps", property.Trace?.Steps.Count);
            JsonParts.WriteNumber(json, "loopStart", property.Trace?.LoopStart);
            if (property.Explanation is { } explanation) json.WriteString("explanation", explanation);
            if (detail >= (property.Verdict == Verdict.Violated ? TraceDetail.Violations : TraceDetail.All))
                WriteTrace(json, property.Trace);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        WriteFault(json, result.Fault, detail);
        WriteCoverage(json, result.Coverage);
        if (result.Workers.Count > 0) WriteWorkers(json, result.Workers);
        json.WriteEndObject();
    }

    public static void WriteModel(Utf8JsonWriter json, ModelBinding model, TickSettings settings)
    {
        json.WriteString("model", model.Name);
        JsonParts.WriteParameters(json, model.Parameters);
        JsonParts.WriteOptions(json, settings);
    }

    public static void WriteEnd(Utf8JsonWriter json, StopReason reason, string? message, TimeSpan elapsed)
    {
        json.WriteBoolean("complete", reason == StopReason.None);
        json.WriteString("stopReason", reason == StopReason.None ? null : Words.Name(reason));
        json.WriteString("stopMessage", message);
        json.WriteNumber("seconds", Math.Round(elapsed.TotalSeconds, 4));
    }

    public static void WriteProperty(Utf8JsonWriter json, string name, PropertyKind kind, Verdict verdict)
    {
        json.WriteString("name", name);
        json.WriteString("kind", Words.Name(kind));
        json.WriteString("verdict", Words.Name(verdict));
    }

    public static void WriteTrace(Utf8JsonWriter json, RunTrace? trace)
    {
        if (trace is null) return;
        json.WriteStartObject("trace");
        TraceFile.WriteRun(json, trace);
        json.WriteEndObject();
    }

    public static void WriteFault(Utf8JsonWriter json, ModelFault? fault, TraceDetail detail)
    {
        if (fault is null)
        {
            json.WriteNull("fault");
            return;
        }

        json.WriteStartObject("fault");
        json.WriteString("message", fault.Message);
        json.WriteString("agent", fault.Agent);
        json.WriteString("member", fault.Member);
        json.WriteString("value", fault.Value);
        json.WriteString("during", fault.During);
        JsonParts.WriteNumber(json, "steps", fault.Trace?.Steps.Count);
        if (detail != TraceDetail.None) WriteTrace(json, fault.Trace);
        json.WriteEndObject();
    }

    public static void WriteAssumptions(Utf8JsonWriter json, IReadOnlyList<VerdictAssumption> assumptions)
    {
        json.WriteStartArray("assumptions");
        foreach (VerdictAssumption assumption in assumptions)
        {
            json.WriteStartObject();
            json.WriteString("kind", Words.Name(assumption.Kind));
            json.WriteString("subject", assumption.Subject);
            json.WriteString("message", assumption.Message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    static void WriteConstraints(Utf8JsonWriter json, IReadOnlyList<ConstraintResult> constraints)
    {
        json.WriteStartArray("constraints");
        foreach (ConstraintResult constraint in constraints)
        {
            json.WriteStartObject();
            json.WriteString("name", constraint.Name);
            json.WriteBoolean("cut", constraint.HasCut);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    static void WriteWorkers(Utf8JsonWriter json, IReadOnlyList<WorkerUsage> workers)
    {
        json.WriteStartArray("workers");
        foreach (WorkerUsage worker in workers)
        {
            json.WriteStartObject();
            json.WriteString("address", worker.Address);
            json.WriteNumber("threads", worker.Threads);
            json.WriteNumber("states", worker.States);
            json.WriteNumber("bytesSent", worker.BytesSent);
            json.WriteNumber("peakMemory", worker.PeakMemory);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    static void WriteCoverage(Utf8JsonWriter json, Coverage coverage)
    {
        json.WriteStartObject("coverage");
        WriteGaps(json, "actionsNeverTaken", coverage.ActionsNeverTaken);
        WriteGaps(json, "reactionsNeverReached", coverage.ReactionsNeverReached);
        json.WriteStartArray("triggersNeverTrue");
        foreach (VacuousTrigger trigger in coverage.TriggersNeverTrue)
        {
            json.WriteStartObject();
            json.WriteString("property", trigger.Property);
            json.WriteString("trigger", trigger.Trigger);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    static void WriteGaps(Utf8JsonWriter json, string name, IReadOnlyList<CoverageGap> gaps)
    {
        json.WriteStartArray(name);
        foreach (CoverageGap gap in gaps)
        {
            json.WriteStartObject();
            json.WriteString("agent", gap.Agent);
            json.WriteString("member", gap.Member);
            json.WriteString("action", gap.Action);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
