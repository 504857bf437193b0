namespace CpAgents.Cli;

sealed partial class ReportContent
{
    public static ReportContent Of(CheckResult result)
    {
        var content = new ReportContent();
        content.Facts.AddRange(
            Words.Count(result.States, "state"), $"depth {Words.Number(result.Depth)}",
            result.IsComplete ? "complete search" : "incomplete search",
            ResultText.DescribeSearch(result), Words.Duration(result.Elapsed));
        content.Facts.AddRange(result.Constraints.Select(constraint => $"constraint {constraint}"));
        content.AddEnd(result.StopMessage, result.Fault);
        content.Notes.AddRange(result.Warnings.Select(warning => $"Warning: {warning}"));
        if (result.IsWithheld) content.Notes.Add("A strict check accepts no assumption, so only what a trace shows has a verdict.");
        content.Assumptions.AddRange(result.Assumptions.Select(assumption => assumption.Message));
        foreach (PropertyResult property in result.Properties) content.Add(property, result.HasCut);

        string scope = result.IsComplete ? "" : " in the states that were searched";
        content.Coverage =
        [
            ($"Actions that were never taken{scope}:", result.Coverage.ActionsNeverTaken.Select(gap => gap.ToString())),
            ($"Reactions that never ran{scope}:", result.Coverage.ReactionsNeverReached.Select(gap => gap.ToString())),
            ("Triggers that were never true:", result.Coverage.TriggersNeverTrue.Select(trigger => trigger.ToString())),
        ];
        return content;
    }

    static string ClaimOf(PropertyKind kind) => kind switch
    {
        PropertyKind.Deadlock => "must never get stuck",
        PropertyKind.Always => "must always be true",
        PropertyKind.Never => "must never be true",
        PropertyKind.Reachable => "must be reachable",
        PropertyKind.Eventually => "every run must reach it",
        PropertyKind.AlwaysReachable => "must stay within reach",
        PropertyKind.Step => "every step must satisfy it",
        PropertyKind.Refinement => "a simpler system must follow every step",
        _ => "every run must satisfy it",
    };

    static string StoryOf(PropertyKind kind, RunTrace trace)
    {
        string after = trace.Steps.Count == 0 ? "at the start" : $"after {Words.Count(trace.Steps.Count, "tick")}";
        string forever = trace.LoopStart switch
        {
            null => "",
            int start when start == trace.Steps.Count => $" It can go no further {after}, and stays there forever.",
            int start when start == trace.Steps.Count - 1 => $" Tick {Words.Number(start)} repeats forever.",
            int start => $" Ticks {Words.Number(start)} to {Words.Number(trace.Steps.Count - 1)} repeat forever.",
        };
        return kind switch
        {
            PropertyKind.Deadlock => $"the system is stuck {after}.",
            PropertyKind.Always => $"it must always be true, but is false {after}.",
            PropertyKind.Never => $"it must never be true, but is {after}.",
            PropertyKind.Reachable => $"this run makes it true {after}.",
            PropertyKind.Eventually => $"this run never makes it true.{forever}",
            PropertyKind.AlwaysReachable => $"{after}, no run can make it true any more.",
            PropertyKind.Step => "the last tick of this run breaks it.",
            PropertyKind.Refinement => "the simpler system cannot follow this run to its end.",
            _ => $"this run breaks it.{forever}",
        };
    }

    void Add(PropertyResult property, bool hasCut)
    {
        RunTrace? trace = property.Trace;
        string detail = ClaimOf(property.Kind);
        if (trace is not null) detail += $" · {Words.Count(trace.Steps.Count, "tick")}";
        if (hasCut && property is { Verdict: Verdict.Holds, Trace: null }) detail += " · within the constraints";
        string explanation = property.Explanation is { } lines ? $" {ResultText.InOneLine(lines)}" : "";
        if (trace is null && explanation.Length > 0) detail += $" ·{explanation}";

        // A trace was replayed on the model's own code. Any other verdict is only as good as the assumptions.
        bool isAssumed = trace is null && property.Verdict != Verdict.Inconclusive && Assumptions.Count > 0;
        if (isAssumed) detail += $" · rests on {Words.Count(Assumptions.Count, "assumption")}";
        ReportTone tone = property.Verdict switch
        {
            Verdict.Holds when !isAssumed => ReportTone.Good,
            Verdict.Violated => ReportTone.Bad,
            _ => ReportTone.Open,
        };
        Entries.Add(new(property.Name, Words.Name(property.Verdict), tone, detail)
        {
            Trace = trace,
            Story = trace is null ? "" : StoryOf(property.Kind, trace) + explanation,
        });
    }

    void AddEnd(string? stopMessage, ModelFault? fault)
    {
        if ((fault?.Message ?? stopMessage) is { } note) Notes.Add(note);
        if (fault?.Trace is not { } trace) return;
        Entries.Add(new("Fault in the model", "fault", ReportTone.Bad, $"trace of {Words.Count(trace.Steps.Count, "tick")}")
        {
            Trace = trace,
            Story = trace.IsCut ? CutStory(trace) : "this run leads to the state in which the fault shows.",
            EndsInFault = !trace.IsCut,
        });
    }
}
