namespace CpAgents;

public sealed partial class FindResult
{
    /// <summary>How many states match, what that answer rests on, and the run to each, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page =>
    {
        page.Line("", search.Model, Tone.Strong, hang: 2);
        page.Line(ResultText.DescribeSearch(search));
        page.Line($"{Words.Number(Matches.Count)} found in {Words.Count(States, "state")}, {(IsComplete ? "complete" : "incomplete")}");
        ResultText.WriteConstraints(page, search.Constraints);
        ResultText.WriteAssumptions(page, Assumptions);
        page.Gap();
        foreach (string warning in search.Warnings) page.Line("Warning: ", warning);
        if (Fault is { } fault) ResultText.WriteFault(page, fault);
        else if (StopReason != StopReason.Found && StopMessage is not null) page.Line("Stopped early: ", StopMessage);
        foreach ((int index, RunTrace match) in Matches.Index())
            ResultText.WriteTrace(page, $"Match {Words.Number(index + 1)}", PropertyKind.Reachable, match, TraceDetail.All);
    });
}
