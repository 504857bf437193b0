namespace CpAgents;

/// <summary>What <see cref="Checker.Replay"/> found.</summary>
public sealed class ReplayResult
{
    readonly long? ticks;

    internal ReplayResult(ReplayOutcome outcome, string message)
    {
        Outcome = outcome;
        Message = message;
    }

    /// <summary>What came of it.</summary>
    public ReplayOutcome Outcome { get; private set; }

    /// <summary>A few sentences on the outcome, with the tick at which the run now differs and why, and on what was skipped.</summary>
    public string Message { get; private set; }

    /// <summary>The property that the file is about, if it is about one.</summary>
    public string? Property { get; internal init; }

    /// <summary>
    /// The first tick of the file, from 0, that today's model does not take or that ends otherwise. Null if there is none.
    /// </summary>
    public int? DiffersAt { get; internal init; }

    /// <summary>
    /// The run on today's code, as far as it went. Of a long log it has only the first ticks, and says so by <see cref="RunTrace.IsCut"/>.
    /// </summary>
    public RunTrace? Trace { get; internal init; }

    /// <summary>How many ticks were taken on today's code.</summary>
    public long Ticks
    {
        get => ticks ?? Trace?.Steps.Count ?? 0;
        internal init => ticks = value;
    }

    /// <summary>How many lines of a log were skipped because they have no action, as far as the log was read.</summary>
    public long SkippedLines { get; private set; }

    /// <summary>What in the file was ignored or could be read in two ways, though it may have been meant to count.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>What the outcome rests on and is not proved, as in <see cref="CheckResult.Assumptions"/>.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; private set; } = [];

    /// <summary>The fault that the run met, or null.</summary>
    public ModelFault? Fault { get; internal init; }

    /// <summary>The explanation of the last state, if it is a deadlock.</summary>
    internal TickExplanation? Standstill { get; init; }

    /// <summary>The end of the run, if <see cref="Trace"/> is cut. Its first state is not an initial one.</summary>
    internal RunTrace? LastTicks { get; init; }

    bool Passes => Outcome is ReplayOutcome.Gone or ReplayOutcome.Allowed;

    /// <summary>Fails the test unless the outcome is <see cref="ReplayOutcome.Gone"/> or <see cref="ReplayOutcome.Allowed"/>.</summary>
    /// <returns>This result, for further assertions.</returns>
    /// <exception cref="CheckFailedException">The outcome is another.</exception>
    public ReplayResult AssertPasses() => Passes ? this : throw new CheckFailedException(ToString(), Fault?.Exception);

    /// <summary>The message and the run, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page =>
    {
        WriteMessage(page);
        WriteTrace(page, TraceDetail.Violations);
    });

    /// <summary>Adds what the outcome rests on, and withholds the outcome if a strict replay does not accept that.</summary>
    internal ReplayResult With(IReadOnlyList<VerdictAssumption> assumptions, Omissions omissions, bool isStrict)
    {
        Assumptions = assumptions;
        Warnings = [.. omissions.Doubts];
        SkippedLines = omissions.Skipped;
        if (isStrict && Outcome is not (ReplayOutcome.Inconclusive or ReplayOutcome.Fault))
        {
            // As in a check, a run that was made on the model's own code stands. That no run does something takes a proof.
            bool needsProof = Outcome is ReplayOutcome.Gone or ReplayOutcome.NotAllowed;
            if (Warnings.Count > 0) Withhold("a file that gives a warning");
            else if (needsProof && assumptions.Count > 0) Withhold("an outcome that rests on an assumption");
        }

        if (omissions.Summary is { } skipped) Message += " " + skipped;
        return this;
    }

    internal void WriteMessage(Page page)
    {
        ResultText.WriteAssumptions(page, Assumptions);
        page.Gap();
        foreach (string warning in Warnings) page.Line("Warning: ", warning, Tone.Warning);
        if (Fault is null)
        {
            Tone undecidedOrBad = Outcome == ReplayOutcome.Inconclusive ? Tone.Warning : Tone.Bad;
            page.Line(Message, Passes ? Tone.Good : undecidedOrBad);
            return;
        }

        ResultText.WriteFault(page, Fault);
        if (SkippedLines > 0) page.Line($"Skipped {Words.Count(SkippedLines, "line")} with no action before it.");
    }

    internal void WriteTrace(Page page, TraceDetail detail)
    {
        if (Trace is null || detail < (Passes ? TraceDetail.All : TraceDetail.Violations)) return;
        bool isAbridged = detail != TraceDetail.All;
        if (LastTicks is null || !isAbridged)
        {
            page.Gap();
            string part = Trace.IsCut ? $"The first {Words.Count(Trace.Steps.Count, "tick")} of the run" : "The run";
            page.Line($"{part} on today's code:", Tone.Strong);
            TraceText.Write(page, Trace, isAbridged);
        }

        if (LastTicks is not null) WriteLastTicks(page, LastTicks, isAbridged);
        if (Standstill is not null) ResultText.WriteStandstill(page, Standstill, detail);
    }

    void Withhold(string what)
    {
        Outcome = ReplayOutcome.Inconclusive;
        Message = $"Inconclusive. A strict replay does not accept {what}. Otherwise it would say: {Message}";
    }

    void WriteLastTicks(Page page, RunTrace last, bool isAbridged)
    {
        int width = $"  tick {Words.Digits(Ticks - 1)}  ".Length;
        long tick = Ticks - last.Steps.Count;
        page.Gap();
        page.Line($"The last {Words.Count(last.Steps.Count, "tick")} of the run on today's code:", Tone.Strong);
        TraceText.WriteState(page, "  before".PadRight(width), last.InitialState, isAbridged);
        foreach (TraceStep step in last.Steps) TraceText.Write(page, $"  tick {Words.Digits(tick++)}".PadRight(width), step, isAbridged);
    }
}
