namespace CpAgents.Engine.Reporting;

/// <summary>Which traces a result's text shows.</summary>
enum TraceDetail
{
    None,

    /// <summary>Those of violations and faults, with the middle of a long one left out.</summary>
    Violations,

    /// <summary>Witnesses too, and all in full.</summary>
    All,
}

/// <summary>A check's result for people. The terminal and a failing test show the same text.</summary>
static class ResultText
{
    /// <summary>Writes the traces and then the verdicts, which thus stay on the screen.</summary>
    public static void Write(Page page, CheckResult result, string title, TraceDetail detail)
    {
        WriteTraces(page, result, detail);
        WriteSummary(page, result, title);
    }

    public static void WriteTraces(Page page, CheckResult result, TraceDetail detail)
    {
        foreach (PropertyResult property in result.Properties)
        {
            WriteTrace(page, property.Name, property.Kind, property.Trace, detail);
            if (property is { Trace: not null, Explanation: { } explanation } && detail != TraceDetail.None) Explain(page, explanation);
        }

        WriteTrace(page, result.Fault, detail);
    }

    public static void WriteSummary(Page page, CheckResult result, string title)
    {
        page.Gap();
        page.Line("", title, Tone.Strong, hang: 2);
        page.Line(DescribeSearch(result), Tone.Faint);
        page.Line($"{Words.Count(result.States, "state")}, depth {Words.Number(result.Depth)}, "
            + $"{(result.IsComplete ? "complete" : "incomplete")}, {Words.Duration(result.Elapsed)}");
        if (result.Workers.Count > 0) WriteWorkers(page, result);
        page.Gap();
        int width = 0;
        foreach (PropertyResult property in result.Properties) width = Math.Max(width, Math.Min(property.Name.Length, 32));
        foreach (PropertyResult property in result.Properties)
            page.Line($"  {property.Name.PadRight(width)}  ", Describe(property, result.HasCut), ToneOf(property.Verdict), hang: 14);
        WriteConstraints(page, result.Constraints);
        if (result.Fault is null && result.States > 0) CoverageText.Write(page, result.Coverage, result.IsComplete);
        WriteAssumptions(page, result.Assumptions);
        page.Gap();
        foreach (string warning in result.Warnings) page.Line("Warning: ", warning, Tone.Warning);
        if (result.Fault is { } fault) WriteFault(page, fault);
        else if (result.StopMessage is not null) page.Line("Stopped early: ", result.StopMessage, Tone.Warning);
        page.Line(Conclude(result), ToneOf(result));
    }

    public static void WriteConstraints(Page page, IReadOnlyList<ConstraintResult> constraints)
    {
        if (constraints.Count == 0) return;
        page.Gap();
        page.Line("Constraints:", constraints.Any(constraint => constraint.HasCut) ? Tone.Warning : Tone.Plain);
        foreach (ConstraintResult constraint in constraints) page.Line("  - ", constraint.ToString());
    }

    /// <summary>A <see cref="PropertyResult.Explanation"/> whose list is joined to its sentence.</summary>
    public static string InOneLine(string explanation)
    {
        string[] lines = explanation.Split('\n', StringSplitOptions.TrimEntries);
        return lines.Length == 1 ? explanation : $"{lines[0]} {string.Join("; ", lines[1..])}.";
    }

    /// <summary>Lists every assumption. None is left out, since any of them may be the one that is false.</summary>
    public static void WriteAssumptions(Page page, IReadOnlyList<VerdictAssumption> assumptions)
    {
        if (assumptions.Count == 0) return;
        page.Gap();
        page.Line("Assumed, and not proved:", Tone.Warning);
        foreach (VerdictAssumption assumption in assumptions) page.Line("  - ", assumption.Message);
    }

    /// <summary>The options that the verdicts and the number of states are relative to.</summary>
    public static string DescribeSearch(CheckResult result) =>
        Describe(new TickSettings(result.Strategy, result.Best, result.Order)) + (result.Symmetry ? ", with symmetry" : "");

    public static void WriteTrace(Page page, string name, PropertyKind kind, RunTrace? trace, TraceDetail detail)
    {
        if (trace is null || detail < (kind == PropertyKind.Reachable ? TraceDetail.All : TraceDetail.Violations)) return;
        page.Gap();
        if (kind == PropertyKind.Reachable) page.Line($"{name} is reached {When(trace)}:", Tone.Good);
        else if (kind == PropertyKind.Deadlock) page.Line($"A deadlock {When(trace)}:", Tone.Bad);
        else page.Line($"{name} is violated: {Happening(kind, trace)}.", Tone.Bad);
        TraceText.Write(page, trace, detail != TraceDetail.All);
        if (kind != PropertyKind.Deadlock && trace.LoopStart != trace.Steps.Count) return;
        WriteStandstill(page, trace.Explain(trace.Steps.Count), detail);
    }

    public static void WriteStandstill(Page page, TickExplanation explanation, TraceDetail detail)
    {
        page.Gap();
        page.Line("Why nothing more happens:", Tone.Strong);
        TraceText.Write(page, explanation, detail != TraceDetail.All);
    }

    public static void WriteTrace(Page page, ModelFault? fault, TraceDetail detail)
    {
        if (fault?.Trace is not { } trace || detail == TraceDetail.None) return;
        page.Gap();
        page.Line($"The way to the fault, which comes {When(trace)}:", Tone.Bad);
        TraceText.Write(page, trace, detail != TraceDetail.All);
    }

    public static void WriteFault(Page page, ModelFault fault)
    {
        page.Line("Fault: ", fault.Message + (fault.During is null ? "" : $" This happened {fault.During}."), Tone.Bad);
        if (SourceLine(fault.Exception) is { } place) page.Line("       ", $"It was thrown at {place}.");
    }

    public static string Describe(TickSettings settings) =>
        $"strategy {Words.Name(settings.Strategy)}{(settings.Best > 0 ? $", best {Words.Digits(settings.Best)}" : "")}, "
        + $"{Words.Name(settings.Order)} order";

    public static Tone ToneOf(Verdict verdict) =>
        verdict switch { Verdict.Holds => Tone.Good, Verdict.Violated => Tone.Bad, _ => Tone.Warning };

    /// <summary>What a counterexample shows, as a clause.</summary>
    public static string Happening(PropertyKind kind, RunTrace trace) => kind switch
    {
        PropertyKind.Deadlock => $"nothing can happen {When(trace)}",
        PropertyKind.Always => $"false {When(trace)}",
        PropertyKind.Never => $"true {When(trace)}",
        PropertyKind.AlwaysReachable => $"out of reach {When(trace)}",
        PropertyKind.Step => $"false for tick {Words.Digits(trace.Steps.Count - 1)}",
        PropertyKind.Refinement when trace.Steps.Count == 0 => "the simpler system cannot start so",
        PropertyKind.Refinement => $"the simpler system cannot follow tick {Words.Digits(trace.Steps.Count - 1)}",
        _ when trace.LoopStart is null => $"false for a run of {Words.Count(trace.Steps.Count, "tick")}",
        PropertyKind.Eventually => $"never true {InEndlessRun(trace)}",
        _ => $"false {InEndlessRun(trace)}",
    };

    static string InEndlessRun(RunTrace trace) => trace.LoopStart == trace.Steps.Count
        ? $"in a run that ends {When(trace)}"
        : $"in a run that loops from tick {Words.Digits(trace.LoopStart!.Value)}";

    static void WriteWorkers(Page page, CheckResult result)
    {
        foreach (WorkerUsage worker in result.Workers)
        {
            page.Line($"  worker {worker.Address}: ", $"{Words.Count(worker.Threads, "thread")}, {Words.Count(worker.States, "state")}, "
                + $"sent {Words.Bytes(worker.BytesSent)}, peak memory {Words.Bytes(worker.PeakMemory)}");
        }

        double sent = result.Workers.Sum(worker => worker.BytesSent) / (double)Math.Max(1, result.States);
        page.Line("  ", $"{Words.Real(Math.Round(sent, 1))} bytes sent per state");
    }

    static string When(RunTrace trace) => trace.Steps.Count == 0 ? "at the start" : $"after {Words.Count(trace.Steps.Count, "tick")}";

    static void Explain(Page page, string explanation)
    {
        string[] lines = explanation.Split('\n', StringSplitOptions.TrimEntries);
        page.Gap();
        page.Line(lines[0]);
        foreach (string item in lines[1..]) page.Line("  ", item, hang: 2);
    }

    static string Describe(PropertyResult property, bool hasCut)
    {
        bool isRelative = hasCut && property is { Verdict: Verdict.Holds, Trace: null };
        string verdict = Words.Name(property.Verdict).PadRight(14);
        if (!isRelative) return verdict + Reason(property);
        bool isOfRuns = property.Kind is PropertyKind.Eventually or PropertyKind.Temporal;
        return $"{verdict}{(isOfRuns ? "true of every run that stays" : Reason(property))} within the constraints";
    }

    static string Reason(PropertyResult property) => property switch
    {
        { Verdict: Verdict.Inconclusive } => property.Explanation ?? "",
        { Kind: PropertyKind.Reachable } => property.Trace is null ? "true in no reachable state" : $"reached {When(property.Trace)}",
        { Trace: { } trace } => Happening(property.Kind, trace),
        { Kind: PropertyKind.Deadlock } => "there is none",
        { Kind: PropertyKind.Always } => "true in every state",
        { Kind: PropertyKind.Never } => "true in no state",
        { Kind: PropertyKind.Eventually } => "every run gets there",
        { Kind: PropertyKind.AlwaysReachable } => "stays within reach",
        { Kind: PropertyKind.Step } => "true of every step",
        { Kind: PropertyKind.Refinement } => "the simpler system follows every step",
        _ => "true of every run",
    };

    static Tone ToneOf(CheckResult result)
    {
        if (result.Fault is not null) return Tone.Bad;
        return result.Verdict == Verdict.Holds && result.Assumptions.Count > 0 ? Tone.Warning : ToneOf(result.Verdict);
    }

    static string Conclude(CheckResult result)
    {
        if (result.Fault is not null) return "The model has a fault.";
        int all = result.Properties.Count;
        int violated = result.Properties.Count(property => property.Verdict == Verdict.Violated);
        if (violated > 0)
        {
            string share = $"{Words.Number(violated)} of {Words.Number(all)} {(all == 1 ? "property" : "properties")}";
            return $"{share} {(violated == 1 ? "is" : "are")} violated.";
        }

        int assumed = result.Assumptions.Count;
        string assumptions = assumed == 1 ? "the assumption above" : $"the {Words.Number(assumed)} assumptions above";
        if (result.IsWithheld) return $"Inconclusive. A strict check does not accept {assumptions}.";
        if (result.Verdict == Verdict.Inconclusive) return "Inconclusive.";
        if (all == 0) return "There are no properties to judge.";
        string hold = result.HasCut ? $"All properties hold within {string.Join(" and ", result.Cuts)}" : "All properties hold";
        return assumed == 0 ? $"{hold}." : $"{hold}, if {assumptions} {(assumed == 1 ? "is" : "are")} true.";
    }

    /// <summary>The innermost frame that has a file and a line, as in <c>Robot.cs:12</c>.</summary>
    static string? SourceLine(Exception? thrown)
    {
        foreach (string frame in thrown?.StackTrace?.Split('\n') ?? [])
        {
            int line = frame.LastIndexOf(":line ", StringComparison.Ordinal);
            if (line > 0) return $"{frame[(frame.AsSpan(0, line).LastIndexOfAny('/', '\\') + 1)..line]}:{frame[(line + 6)..].Trim()}";
        }

        return null;
    }
}
