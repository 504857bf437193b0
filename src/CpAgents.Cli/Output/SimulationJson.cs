using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>A simulation's result as JSON. Programs depend on these names: docs/command-line.md lists them.</summary>
static class SimulationJson
{
    static readonly int[] Percentiles = [1, 5, 25, 50, 75, 95, 99];

    public static void Write(Utf8JsonWriter json, SimulationResult result, ModelBinding model, TraceDetail detail)
    {
        json.WriteStartObject();
        ResultJson.WriteModel(json, model, new(result.Strategy, result.Best, result.Order));
        json.WriteString("scheduler", SimulationText.Schedulers[(int)result.Scheduler]);
        json.WriteNumber("seed", result.Seed);
        json.WriteNumber("ticks", result.Ticks);
        json.WriteNumber("runs", result.Runs);
        json.WriteNumber("totalTicks", result.TotalTicks);
        if (result.Assumptions.Count > 0) ResultJson.WriteAssumptions(json, result.Assumptions);
        ResultJson.WriteEnd(json, result.StopReason, result.StopMessage, result.Elapsed);
        json.WriteStartArray("properties");
        foreach (PropertyEstimate property in result.Properties) Write(json, property, result.Runs, detail);
        json.WriteEndArray();
        json.WriteStartArray("measures");
        foreach (MeasureEstimate measure in result.Measures) Write(json, measure);
        json.WriteEndArray();
        ResultJson.WriteFault(json, result.Fault, detail);
        if (detail != TraceDetail.None) ResultJson.WriteTrace(json, result.Trace);
        json.WriteEndObject();
    }

    static void Write(Utf8JsonWriter json, PropertyEstimate property, long runs, TraceDetail detail)
    {
        json.WriteStartObject();
        ResultJson.WriteProperty(json, property.Name, property.Kind, property.Verdict);
        JsonParts.WriteNumber(json, "probability", runs == 0 ? null : property.Probability);
        json.WriteNumber("low", property.Low);
        json.WriteNumber("high", property.High);
        json.WriteNumber("successes", property.Successes);
        JsonParts.WriteNumber(json, "failedRun", property.FailedRun);
        if (detail >= (property.Verdict == Verdict.Violated ? TraceDetail.Violations : TraceDetail.All))
            ResultJson.WriteTrace(json, property.Trace);
        json.WriteEndObject();
    }

    static void Write(Utf8JsonWriter json, MeasureEstimate measure)
    {
        json.WriteStartObject();
        json.WriteString("name", measure.Name);
        JsonParts.WriteNumber(json, "mean", measure.Mean);
        JsonParts.WriteNumber(json, "low", measure.Low);
        JsonParts.WriteNumber(json, "high", measure.High);
        JsonParts.WriteNumber(json, "standardDeviation", measure.StandardDeviation);
        JsonParts.WriteNumber(json, "minimum", measure.Minimum);
        JsonParts.WriteNumber(json, "maximum", measure.Maximum);
        json.WriteStartObject("quantiles");
        foreach (int percent in Percentiles) JsonParts.WriteNumber(json, "p" + Words.Digits(percent), measure.Quantile(percent / 100.0));
        json.WriteEndObject();
        json.WriteEndObject();
    }
}
