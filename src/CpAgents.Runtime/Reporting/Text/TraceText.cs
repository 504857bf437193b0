namespace CpAgents.Engine.Reporting;

/// <summary>Traces and explanations for people: the user's own names, and only what changed.</summary>
static class TraceText
{
    // An abridged trace keeps this many ticks at each end, this many around the start of its loop, and this many lines of a list.
    const int Margin = 40, LoopMargin = 5, MostItems = 40;

    public static void Write(Page page, RunTrace trace, bool isAbridged)
    {
        int count = trace.Steps.Count;
        int width = $"  tick {Words.Digits(Math.Max(0, count - 1))}  ".Length;
        string margin = new(' ', width);
        WriteState(page, "  start".PadRight(width), trace.InitialState, isAbridged);
        foreach (TakenChoice choice in trace.InitialChoices) page.Line(margin, choice.ToString(), Tone.Warning, hang: 4);
        for (int tick = 0; tick < count; tick++)
        {
            int hidden = tick;
            while (isAbridged && MayBeLeftOut(trace, hidden)) hidden++;
            if (hidden > tick) page.Line("  ...".PadRight(width), $"{Words.Count(hidden - tick, "tick")} left out", Tone.Faint);
            tick = hidden;
            if (tick == trace.LoopStart) page.Line("  ", "-- the loop starts here --", Tone.Warning);
            Write(page, $"  tick {Words.Digits(tick)}".PadRight(width), trace.Steps[tick], isAbridged);
        }

        if (trace.LoopStart is not { } loop) return;
        page.Line("  ", loop == count ? "-- no successor: the run stays here forever --"
            : $"-- back to tick {Words.Digits(loop)}, forever --", Tone.Warning);
    }

    public static void Write(Page page, string lead, TraceStep step, bool isAbridged)
    {
        string margin = new(' ', lead.Length + 2);
        bool isLong = isAbridged && step.Actions.Count > MostItems;
        page.Line(lead, isLong ? Words.Some([.. step.Actions.Select(action => action.ToStepString())], MostItems) : step.ToString(),
            Tone.Strong);
        WriteSome(page, margin, margin, [.. step.Choices.Select(choice => choice.ToString())], isAbridged, Tone.Warning);
        List<string> changes =
            ByAgent(step.Changes, change => change.Agent, change => $"{change.Field} {ChangeText.Of(change.Before, change.After)}");
        WriteSome(page, margin, margin, changes, isAbridged);
    }

    public static void WriteState(Page page, string lead, IReadOnlyList<FieldValue> state, bool isAbridged) =>
        WriteSome(page, lead, new(' ', lead.Length), state.Count == 0 ? ["no agent has state"] : Lines(state), isAbridged);

    /// <summary>A line for each agent that has state.</summary>
    public static List<string> Lines(IReadOnlyList<FieldValue> state) =>
        ByAgent([.. state.Where(value => !value.IsUnused)], value => value.Agent,
            value => $"{value.Field} = {value.Value.ToFieldsString()}");

    public static void Write(Page page, TickExplanation explanation, bool isAbridged = false, bool isNumbered = false)
    {
        page.Line("  ", explanation.Summary);
        int count = explanation.Proposals.Count;
        int shown = isAbridged ? Math.Min(count, 2 * MostItems) : count;
        for (int i = 0; i < shown; i++)
        {
            ProposalOutcome proposal = explanation.Proposals[i];
            Tone tone = proposal.Fate switch
            {
                ProposalFate.Kept => Tone.Good,
                ProposalFate.Refused or ProposalFate.Forbidden => Tone.Bad,
                _ => Tone.Plain,
            };
            page.Line(isNumbered ? $"  p{Words.Digits(i + 1)}".PadRight(7) : "  - ", proposal.ToString(), tone, hang: 2);
        }

        if (shown < count) page.Line("  ", $"and {Words.Count(count - shown, "more proposal")}", Tone.Faint);
    }

    static bool MayBeLeftOut(RunTrace trace, int tick)
    {
        int count = trace.Steps.Count;
        bool isNearLoop = trace.LoopStart is { } loop && Math.Abs(tick - loop) < LoopMargin;
        return count > 4 * Margin && tick >= Margin && tick < count - Margin && !isNearLoop;
    }

    static List<string> ByAgent<T>(IReadOnlyList<T> items, Func<T, string> agent, Func<T, string> text) =>
        [.. items.GroupBy(agent, text).Select(group => $"{group.Key}: {string.Join(", ", group)}")];

    static void WriteSome(Page page, string lead, string margin, List<string> lines, bool isAbridged, Tone tone = Tone.Plain)
    {
        int shown = isAbridged ? Math.Min(lines.Count, MostItems) : lines.Count;
        for (int i = 0; i < shown; i++) page.Line(i == 0 ? lead : margin, lines[i], tone, hang: 4);
        if (shown < lines.Count) page.Line(margin, $"and {Words.Number(lines.Count - shown)} more", Tone.Faint);
    }
}
