namespace CpAgents.Engine;

/// <summary>A check's result for people. The terminal and a failing test show the same text.</summary>
static class ResultText
{
    public static void Write(Page page, CheckResult result, string title)
    {
        page.Line("", title, Tone.Strong, hang: 2);
        page.Line(Describe(new TickSettings(result.Strategy, result.Best, result.Order)), Tone.Faint);
        page.Line($"{Words.Count(result.States, "state")}, depth {Words.Number(result.Depth)}, {Words.Duration(result.Elapsed)}");
        foreach (PropertyResult property in result.Properties) page.Line($"  {property.Name} ", Words.Name(property.Verdict));
        if (result.StopMessage is not null) page.Line(result.StopMessage);
    }

    public static string Describe(TickSettings settings) =>
        $"strategy {Words.Name(settings.Strategy)}{(settings.Best > 0 ? $", best {Words.Digits(settings.Best)}" : "")}, {Words.Name(settings.Order)} order";
}
