namespace CpAgents.Cli;

sealed partial class ReportContent
{
    public static ReportContent Of(SimulationResult result)
    {
        var content = new ReportContent();
        content.Facts.AddRange(
            $"{Words.Count(result.Runs, "simulated run")} of up to {Words.Count(result.Ticks, "tick")}",
            $"seed {Words.Digits(result.Seed)}",
            ResultText.Describe(new TickSettings(result.Strategy, result.Best, result.Order)), Words.Duration(result.Elapsed));
        content.Assumptions.AddRange(result.Assumptions.Select(assumption => assumption.Message));
        content.AddEnd(result.StopMessage, result.Fault);
        content.Notes.Add("A simulation cannot show that a property holds. For that, use check.");
        if (result.Trace is { } run)
        {
            content.Entries.Add(new("The run", Words.Count(result.TotalTicks, "tick"), ReportTone.Plain, "every tick as it was drawn")
            {
                Trace = run,
                Story = run.IsCut ? CutStory(run) : "one of the ways in which the system can go.",
            });
        }

        if (result.Runs > 0) content.Entries.AddRange(result.Properties.Select(property => EntryOf(property, result.Runs)));
        if (result.Measures.Count > 0)
        {
            content.Tables.Add(new("Measures in the last state of each run",
                ["Measure", "Mean", "95% interval", "Least", "Median", "Greatest"],
                [.. result.Measures.Select(RowOf)]));
        }

        return content;
    }

    static string CutStory(RunTrace trace) => $"only the first {Words.Count(trace.Steps.Count, "tick")} of this run were kept.";

    static string[] RowOf(MeasureEstimate measure) =>
    [
        measure.Name, Words.Real(measure.Mean),
        measure is { Low: { } low, High: { } high } ? $"{Words.Real(low)} to {Words.Real(high)}" : "",
        Words.Real(measure.Minimum), Words.Real(measure.Quantile(0.5)), Words.Real(measure.Maximum),
    ];

    static ReportEntry EntryOf(PropertyEstimate property, long runs)
    {
        bool isViolated = property.Verdict == Verdict.Violated;
        string success = property.Kind switch
        {
            PropertyKind.Reachable or PropertyKind.Eventually or PropertyKind.AlwaysReachable => "reached",
            PropertyKind.Deadlock => "not stuck",
            _ => "kept",
        };
        string interval = runs == 1 ? "" : FormattableString.Invariant($" · 95% interval {property.Low:0.####} to {property.High:0.####}");
        string detail = $"{success} in {Words.Number(property.Successes)} of {Words.Count(runs, "run")}{interval}";
        RunTrace? trace = isViolated || runs > 1 ? property.Trace : null;
        return new(property.Name, Words.Name(property.Verdict), isViolated ? ReportTone.Bad : ReportTone.Plain, detail)
        {
            Trace = trace,
            Story = trace switch
            {
                null => "",
                { IsCut: true } => CutStory(trace),
                _ when isViolated => StoryOf(property.Kind, trace),
                _ => $"run {Words.Number(property.FailedRun ?? 0)} was the first in which it was not {success}.",
            },
        };
    }
}
