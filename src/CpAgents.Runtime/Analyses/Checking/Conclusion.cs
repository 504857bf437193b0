namespace CpAgents.Engine.Analyses;

/// <summary>Turns what a search found, however far it came, into verdicts with replayed traces.</summary>
sealed class Conclusion(
    CheckOptions options, Watchdog watchdog, SystemDescription? system, SearchSession? session, StateStore? store,
    LivenessAnalysis? liveness)
{
    readonly Dictionary<object, RunTrace> traces = new(ReferenceEqualityComparer.Instance);
    readonly List<RunTrace> matches = [];
    FaultException? replayFault, tracedFault;
    string? diskFailure;

    public Findings Findings { get; } = session?.Findings ?? new(system?.Properties.Count ?? 0);

    public IReadOnlyList<RunTrace> Matches => matches;

    /// <summary>Replays the way to each finding on a copy of the system that is not in use.</summary>
    public void AddTraces(SystemInstance copy)
    {
        if (session is null || store is null) return;
        session.Report("building traces", store.States, 0, store.Depth);
        if (copy != session.System) watchdog.Watch(copy.Sites);
        if (watchdog.Stuck is null) store.DropTable();
        var builder = new TraceBuilder(copy, session.Settings, session.Factory);

        // The search's own tick would stop at once if the time is up, and its memory may be spent.
        var finder = new Tick(copy, session.Settings, tableBytes: 1 << 20);
        Findings.Matches.Sort((first, second) => first.Number.CompareTo(second.Number));
        try
        {
            if (Findings.Deadlock is { } deadlock) traces[deadlock] = RunTo(deadlock);
            for (int property = 0; property < Findings.Witnesses.Length; property++)
            {
                if (Findings.Witnesses[property] is { } witness) traces[witness] = Confirm(property, witness);
                if (liveness?[property] is { Counterexample: { } run } judgement) traces[judgement] = run(builder, finder);
            }

            foreach (Witness match in Findings.Matches.Take(session.Query?.Count ?? 0)) matches.Add(Confirm(0, match));
            if (Findings.FaultAt is not { } faulty) return;
            traces[faulty] = RunTo(faulty);
            if (session.Reduction is not null) tracedFault = FaultIn(traces[faulty].PackedStates[^1], finder);
        }
        catch (FaultException fault)
        {
            replayFault = fault;
        }
        catch (StopException)
        {
            // A finding with no trace stays inconclusive.
        }
        catch (DiskException failure)
        {
            diskFailure = failure.Message;
        }

        RunTrace RunTo(Witness witness)
        {
            List<ulong[]> path = store.PathTo(witness, finder);
            return builder.Build(session.Reduction?.Unfold(path, finder) ?? path);
        }

        RunTrace Confirm(int property, Witness witness)
        {
            RunTrace trace = RunTo(witness);
            SystemProperty declared = copy.Description.Properties[property];
            int site = copy.Sites.FirstProperty + property;
            copy.LoadAll(trace.PackedStates[^1]);
            bool value = finder.Observer.Test(site, declared.Predicate!, trace.PackedStates[^1]);
            if (value == (declared.Kind != PropertyKind.Always)) return trace;
            throw trace.PackedStates[^1].AsSpan().SequenceEqual(witness.State)
                ? copy.Sites.NotDeterministic(site)
                : ImageCheck.Asymmetric(declared, "when they are swapped");
        }
    }

    /// <summary>Gives the verdicts.</summary>
    /// <param name="end">How the check ended.</param>
    /// <param name="sawAllStates">Whether the search finished. A stop in judging liveness then spares the other verdicts.</param>
    public CheckResult ToResult(SearchEnd end, bool sawAllStates)
    {
        StopReason reason = end.Reason;
        FaultException? fault = tracedFault ?? Findings.Fault ?? replayFault;
        if (diskFailure is not null) reason = StopReason.Failure;
        if (fault is not null) reason = StopReason.Fault;
        bool checksDeadlock = options.CheckDeadlock ?? system?.CheckDeadlock ?? true;

        bool sawAll = sawAllStates && fault is null && watchdog.Stuck is null;
        List<PropertyResult> properties = [];
        if (checksDeadlock)
            properties.Add(Judge(new("Deadlock", PropertyKind.Deadlock), Findings.Deadlock, sawAll && !Findings.IsDeadlockUndecided));
        for (int i = 0; i < Findings.Witnesses.Length; i++)
        {
            SystemProperty property = system!.Properties[i];
            properties.Add(Worker.Judges(property)
                ? Judge(property, Findings.Witnesses[i], sawAll)
                : Judge(property, liveness?[i], fault is null));
        }

        bool waitsTooLong = reason == StopReason.None && checksDeadlock && properties[0].Verdict == Verdict.Inconclusive
            && Findings.IsDeadlockUndecided;
        if (waitsTooLong) reason = StopReason.StateLimit;
        IEnumerable<VerdictAssumption> ofSymmetry = session?.Reduction?.Assumptions(Findings) ?? [];
        VerdictAssumption[] assumptions = [.. session?.System.Assumptions ?? [], .. ofSymmetry, .. session?.CheckpointAssumptions ?? []];
        bool isWithheld = options.Strict && assumptions.Length > 0;
        if (isWithheld) properties = properties.ConvertAll(ShownByTrace);
        TickSettings settings = system is null ? default : TickSettings.For(system, options);
        Coverage coverage = session is null ? new([], []) : Coverage.Of(session.System, session.Covered());
        return new()
        {
            Model = system?.Name ?? "",
            Strategy = settings.Strategy,
            Best = settings.Best,
            Order = settings.Order,
            Symmetry = options.Symmetry,
            Assumptions = assumptions,
            IsWithheld = isWithheld,
            States = store?.States ?? 0,
            Depth = store?.Depth ?? 0,
            StopReason = reason,
            StopMessage = waitsTooLong
                ? "Agents wait through more idle ticks than a limited search follows. Search without limits to judge Deadlock."
                : fault?.Message ?? Explain(reason, end.Explanation),
            Warnings = [.. session?.Warnings ?? [], .. (sawAll ? session?.Reduction?.ConstantFields.Warnings : null) ?? []],
            Elapsed = watchdog.Elapsed,
            Properties = properties,
            Fault = fault?.ToFault(Findings.FaultAt is { } at ? traces.GetValueOrDefault(at) : null),
            Coverage = liveness?.Complete(coverage) ?? coverage,
        };
    }

    // A trace was replayed on the model's own code. Every other verdict says that something is in no run, which takes a proof.
    static PropertyResult ShownByTrace(PropertyResult property) =>
        property.Trace is null ? new(property.Name, property.Kind, Verdict.Inconclusive) : property;

    // Under symmetry a fault is met in a representative, and another agent may have it in the run that is shown.
    static FaultException? FaultIn(ulong[] state, Tick tick)
    {
        try
        {
            tick.Expand(state);
            return null;
        }
        catch (FaultException fault)
        {
            return fault;
        }
    }

    PropertyResult Judge(SystemProperty property, Witness? witness, bool sawAll)
    {
        bool isSought = property.Kind == PropertyKind.Reachable;
        if (witness is null)
            return new(property.Name, property.Kind, !sawAll ? Verdict.Inconclusive : isSought ? Verdict.Violated : Verdict.Holds);
        RunTrace? trace = traces.GetValueOrDefault(witness);
        return new(property.Name, property.Kind, trace is null ? Verdict.Inconclusive : isSought ? Verdict.Holds : Verdict.Violated, trace);
    }

    PropertyResult Judge(SystemProperty property, RunJudgement? judgement, bool isSound)
    {
        RunTrace? trace = judgement is null ? null : traces.GetValueOrDefault(judgement);
        Verdict verdict = trace is not null ? Verdict.Violated : judgement is { Counterexample: null } && isSound
            ? Verdict.Holds : Verdict.Inconclusive;
        return new(property.Name, property.Kind, verdict, trace);
    }

    string? Explain(StopReason reason, string? explanation)
    {
        bool couldSpill = system is not null && StoreChoice.CouldSpill(options, LivenessAnalysis.NeedOf(system));
        string? sentence = diskFailure ?? explanation ?? StopMessages.For(reason, options, watchdog.Budget, couldSpill);
        return watchdog.Stuck is { } stuck ? $"{stuck} did not return, and may loop forever. {sentence}" : sentence;
    }
}
