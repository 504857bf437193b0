namespace CpAgents.Engine.Reporting;

/// <summary>What never happened in a search, with the agents that share a gap named together.</summary>
static class CoverageText
{
    const int MostAgents = 4;

    public static void Write(Page page, Coverage coverage, bool isComplete)
    {
        string soFar = isComplete ? "" : " so far";
        page.Gap();
        if (coverage.ActionsNeverTaken.Count + coverage.ReactionsNeverReached.Count == 0)
            page.Line("Every action was taken, and every reaction reached.", Tone.Faint);
        Write(page, $"Actions never taken{soFar}:", coverage.ActionsNeverTaken, gap => $"{gap.Action} by");
        Write(page, $"Reactions never reached{soFar}:", coverage.ReactionsNeverReached, gap => $"{gap.Member}({gap.Action}) of");
        if (coverage.TriggersNeverTrue.Count > 0)
            page.Line("Triggers never true, so that what they lead to was never needed:", Tone.Warning);
        foreach (VacuousTrigger trigger in coverage.TriggersNeverTrue) page.Line("  ", $"{trigger.Property}: {trigger.Trigger}", hang: 4);
    }

    static void Write(Page page, string heading, IReadOnlyList<CoverageGap> gaps, Func<CoverageGap, string> name)
    {
        if (gaps.Count == 0) return;
        page.Line(heading, Tone.Warning);
        foreach (IGrouping<string, string> agents in gaps.GroupBy(name, gap => gap.Agent))
            page.Line("  ", $"{agents.Key} {Words.Some([.. agents], MostAgents)}", hang: 4);
    }
}
