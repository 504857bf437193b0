namespace CpAgents.Engine.Analyses;

/// <summary>Turns what a check found, however far it came, into verdicts. A part that the check did not get to is null.</summary>
sealed class Conclusion(
    CheckOptions options, Watchdog watchdog, SystemDescription? system, SearchSession? session, StateStore? store,
    LivenessAnalysis? liveness)
{
    const string WaitsTooLong =
        "Agents wait through more idle ticks than a limited search follows. Search without limits to judge Deadlock.";

    public Findings Findings { get; } = session?.Findings ?? new(system?.Properties.Count ?? 0);

    public Evidence Evidence { get; } = new();

    bool ChecksDeadlock => options.CheckDeadlock ?? system?.CheckDeadlock ?? true;

    /// <summary>Replays the way to each finding on a copy of the system that is not in use.</summary>
    public void AddTraces(SystemInstance copy)
    {
        if (session is null || store is null) return;
        if (copy != session.System) watchdog.Watch(copy.Sites);
        if (watchdog.Stuck is null) store.DropTable();
        Evidence.Collect(session, store, liveness, copy);
    }

    /// <summary>Gives the verdicts.</summary>
    /// <param name="end">How the check ended.</param>
    /// <param name="sawAllStates">Whether the search finished. A stop in judging liveness then spares the other verdicts.</param>
    public CheckResult ToResult(SearchEnd end, bool sawAllStates)
    {
        FaultException? fault = Evidence.FaultOfRun ?? Findings.Fault ?? Evidence.ReplayFault;
        bool sawAll = sawAllStates && fault is null && watchdog.Stuck is null;
        List<PropertyResult> properties = JudgeProperties(sawAll, hasFault: fault is not null);

        bool isDeadlockOpen = ChecksDeadlock && Findings.IsDeadlockUndecided && properties[0].Verdict == Verdict.Inconclusive;
        if (end.Reason == StopReason.None && isDeadlockOpen) end = new(StopReason.StateLimit, WaitsTooLong);
        if (Evidence.DiskFailure is { } failure) end = new(StopReason.Failure, failure);

        VerdictAssumption[] assumptions = Assumptions();
        bool isWithheld = options.Strict && assumptions.Length > 0;
        TickSettings settings = system is null ? default : TickSettings.For(system, options);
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
            StopReason = fault is null ? end.Reason : StopReason.Fault,
            StopMessage = fault?.Message ?? Explain(end),
            Warnings = Warnings(sawAll),
            Elapsed = watchdog.Elapsed,
            Properties = isWithheld ? properties.ConvertAll(ShownByTrace) : properties,
            Constraints = ListConstraints(),
            Fault = fault?.ToFault(Evidence.TraceOf(Findings.FaultAt)),
            Coverage = Covered(),
        };
    }

    // A trace was replayed on the model's own code. Every other verdict says that something is in no run, which takes a proof.
    static PropertyResult ShownByTrace(PropertyResult property) =>
        property.Trace is null ? new(property.Name, property.Kind, Verdict.Inconclusive) : property;

    /// <summary>The verdict on a property that either a trace or the proved absence of one decides.</summary>
    static PropertyResult Judge(SystemProperty property, RunTrace? trace, bool isProvedAbsent, string? explanation = null)
    {
        bool isSought = property.Kind == PropertyKind.Reachable;
        Verdict verdict = Verdict.Inconclusive;
        if (trace is not null) verdict = isSought ? Verdict.Holds : Verdict.Violated;
        else if (isProvedAbsent) verdict = isSought ? Verdict.Violated : Verdict.Holds;
        return new(property.Name, property.Kind, verdict, trace) { Explanation = explanation };
    }

    List<PropertyResult> JudgeProperties(bool sawAll, bool hasFault)
    {
        List<PropertyResult> results = [];
        if (ChecksDeadlock)
        {
            bool hasNone = sawAll && Findings.Deadlock is null && !Findings.IsDeadlockUndecided;
            results.Add(Judge(new("Deadlock", PropertyKind.Deadlock), Evidence.TraceOf(Findings.Deadlock), hasNone));
        }

        for (int number = 0; number < system?.Properties.Count; number++)
        {
            SystemProperty property = system.Properties[number];
            if (property.Kind == PropertyKind.Constraint) continue;
            if (!Claims.IsOfRuns(property.Kind))
            {
                results.Add(JudgeBySearch(property, number, sawAll));
            }
            else
            {
                RunJudgement? judgement = liveness?[number];
                bool hasNone = !hasFault && judgement is { Counterexample: null, Doubt: null };
                results.Add(Judge(property, Evidence.TraceOf(judgement), hasNone, judgement?.Doubt));
            }
        }

        return results;
    }

    PropertyResult JudgeBySearch(SystemProperty property, int number, bool sawAll)
    {
        if (Evidence.DecisionOf(number) is { } decision) return Judge(property, decision.Trace, false, decision.Explanation);
        if (!sawAll || Findings.HasEvidenceOf(number)) return Judge(property, null, isProvedAbsent: false);
        if (property.Kind == PropertyKind.Reachable && session!.HasCut)
            return Judge(property, null, isProvedAbsent: false, "It is true in no state within the constraints, but may be beyond them.");
        bool isOpen = session!.Simpler[number] is { ViewDecides: false } && !Findings.ProvedRefinements.Contains(number);
        return Judge(property, null, isProvedAbsent: !isOpen);
    }

    List<ConstraintResult> ListConstraints()
    {
        List<ConstraintResult> constraints = [];
        for (int number = 0; number < system?.Properties.Count; number++)
        {
            SystemProperty property = system.Properties[number];
            if (property.Kind == PropertyKind.Constraint) constraints.Add(new(property.Name, Findings.HasEvidenceOf(number)));
        }

        return constraints;
    }

    VerdictAssumption[] Assumptions()
    {
        if (session is null) return [];
        IEnumerable<VerdictAssumption> ofSymmetry = session.Reduction?.Assumptions(Findings) ?? [];
        IEnumerable<VerdictAssumption> ofModel = session.System.Assumptions.Union(SimplerSystem.AssumptionsOf(session.Simpler));
        return [.. ofModel, .. ofSymmetry, .. session.CheckpointAssumptions];
    }

    List<string> Warnings(bool sawAll)
    {
        List<string> warnings = [.. session?.Warnings ?? []];
        if (sawAll && session?.Reduction is { } reduction) warnings.AddRange(reduction.ConstantFields.Warnings);
        return warnings;
    }

    Coverage Covered()
    {
        if (session is null) return new([], []);
        var coverage = Coverage.Of(session.System, session.Covered());
        return liveness?.Complete(coverage) ?? coverage;
    }

    string? Explain(SearchEnd end)
    {
        bool couldSpill = system is not null && StoreChoice.CouldSpill(options, LivenessAnalysis.NeedOf(system));
        string? sentence = end.Explanation ?? StopMessages.For(end.Reason, options, watchdog.Budget, couldSpill);
        return watchdog.Stuck is { } stuck ? $"{stuck} did not return, and may loop forever. {sentence}" : sentence;
    }
}
