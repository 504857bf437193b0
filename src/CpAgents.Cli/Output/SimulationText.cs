using System.Globalization;

namespace CpAgents.Cli;

/// <summary>A simulation's result for people.</summary>
static class SimulationText
{
    public static readonly string[] Schedulers = ["uniform", "random-order"];

    public static void Write(Page page, SimulationResult result, string title, TraceDetail detail)
    {
        if (detail != TraceDetail.None) WriteTraces(page, result, detail);
        page.Gap();
        page.Line("", title, Tone.Strong, hang: 2);
        page.Line($"{ResultText.Describe(new TickSettings(result.Strategy, result.Best, result.Order))}, "
            + $"{Schedulers[(int)result.Scheduler]} scheduler, seed {Words.Digits(result.Seed)}", Tone.Faint);
        page.Line($"{Words.Count(result.Runs, "run")} of up to {Words.Count(result.Ticks, "tick")}, "
            + $"{Words.Count(result.TotalTicks, "tick")} in all, {Words.Duration(result.Elapsed)}");
        int width = result.Properties.Select(property => property.Name).Concat(result.Measures.Select(measure => measure.Name))
            .Select(name => Math.Min(name.Length, 32)).DefaultIfEmpty().Max();
        page.Gap();
        foreach (PropertyEstimate property in result.Runs > 0 ? result.Properties : [])
            page.Line($"  {property.Name.PadRight(width)}  ", Describe(property, result.Runs),
                property.Verdict == Verdict.Violated ? Tone.Bad : Tone.Plain);
        page.Gap();
        foreach (MeasureEstimate measure in result.Measures) WriteMeasure(page, $"  {measure.Name.PadRight(width)}  ", measure);
        ResultText.WriteAssumptions(page, result.Assumptions);
        page.Gap();
        if (result.Fault is { } fault) ResultText.WriteFault(page, fault);
        else if (result.StopMessage is not null) page.Line("Stopped early: ", result.StopMessage, Tone.Warning);
        string[] violated =
            [.. result.Properties.Where(property => property.Verdict == Verdict.Violated).Select(property => property.Name)];
        if (violated.Length > 0) page.Line("Violated: ", string.Join(", ", violated) + ".", Tone.Bad);
        else if (result.Fault is null) page.Line("A simulation cannot show that a property holds. For that, use check.", Tone.Faint);
    }

    static void WriteTraces(Page page, SimulationResult result, TraceDetail detail)
    {
        foreach (PropertyEstimate property in result.Properties.Where(property => property.Verdict == Verdict.Violated))
        {
            if (property.Trace is { IsCut: false } trace) ResultText.WriteTrace(page, property.Name, property.Kind, trace, detail);
            else page.Line($"{property.Name} is violated in run {Words.Digits(property.FailedRun ?? 0)}, too late in it to keep the trace.",
                Tone.Bad);
        }

        if (result.Fault?.Trace is not { IsCut: true }) ResultText.WriteTrace(page, result.Fault, detail);
        bool isShown = result.Properties.Any(property => property.Verdict == Verdict.Violated) && detail != TraceDetail.All;
        if (isShown || result.Trace is not { } run) return;
        page.Gap();
        page.Line(run.IsCut ? $"The first {Words.Count(run.Steps.Count, "tick")} of the run:" : "The run:", Tone.Strong);
        TraceText.Write(page, run, detail != TraceDetail.All);
    }

    static string Describe(PropertyEstimate property, long runs)
    {
        (string yes, string no) = property.Kind switch
        {
            PropertyKind.Deadlock => ("avoided", "met"),
            PropertyKind.Reachable or PropertyKind.Eventually or PropertyKind.AlwaysReachable => ("reached", "not reached"),
            _ => ("held", "failed"),
        };
        if (runs == 1) return $"{(property.Successes == 1 ? yes : no)} in this run";
        string interval = $"95%: {Share(property.Low)} to {Share(property.High)}";
        return $"{Share(property.Probability)}  ({interval})  {yes} in {Words.Count(property.Successes, "run")}";
    }

    /// <summary>Four decimals, or more where four would round to certainty.</summary>
    static string Share(double share) =>
        share.ToString(share is (> 0 and < 0.00005) or (< 1 and >= 0.99995) ? "0.0000#####" : "0.0000", CultureInfo.InvariantCulture);

    static void WriteMeasure(Page page, string lead, MeasureEstimate measure)
    {
        if (measure is not { Low: { } low, High: { } high })
        {
            page.Line(lead, Words.Real(measure.Mean));
            return;
        }

        page.Line(lead, $"mean {Words.Real(measure.Mean)}  (95%: {Words.Real(low)} to {Words.Real(high)})");
        page.Line(new(' ', lead.Length),
            $"min {Words.Real(measure.Minimum)}, 5% {Words.Real(measure.Quantile(0.05))}, median {Words.Real(measure.Quantile(0.5))}, "
            + $"95% {Words.Real(measure.Quantile(0.95))}, max {Words.Real(measure.Maximum)}", Tone.Faint);
    }
}
