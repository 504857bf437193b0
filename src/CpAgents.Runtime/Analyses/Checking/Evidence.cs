namespace CpAgents.Engine.Analyses;

/// <summary>Replays the way to each finding of a check on the model's own code. A finding that gets no trace decides nothing.</summary>
sealed class Evidence
{
    const long ReplayTableBytes = 1 << 20;

    // The keys are witnesses and judgements.
    readonly Dictionary<object, RunTrace> traces = new(ReferenceEqualityComparer.Instance);
    readonly List<RunTrace> matches = [];

    /// <summary>The runs to the states that answer a query, nearest first.</summary>
    public IReadOnlyList<RunTrace> Matches => matches;

    /// <summary>The search's fault as the run to it shows it, where symmetry may have made that another agent's.</summary>
    public FaultException? FaultOfRun { get; private set; }

    /// <summary>A fault that only the replay met.</summary>
    public FaultException? ReplayFault { get; private set; }

    /// <summary>Why the states on disk could not be read.</summary>
    public string? DiskFailure { get; private set; }

    public RunTrace? TraceOf(object? finding) => finding is null ? null : traces.GetValueOrDefault(finding);

    /// <summary>Builds the traces on a copy of the system that is not in use.</summary>
    public void Collect(SearchSession session, StateStore store, LivenessAnalysis? liveness, SystemInstance copy)
    {
        session.Report("building traces", store.States, 0, store.Depth);
        var replayer = new Replayer(session, store, copy);
        try
        {
            CollectAll(session, liveness, replayer);
        }
        catch (FaultException fault)
        {
            ReplayFault = fault;
        }
        catch (StopException)
        {
            // The findings that are left stay inconclusive.
        }
        catch (DiskException failure)
        {
            DiskFailure = failure.Message;
        }
    }

    void CollectAll(SearchSession session, LivenessAnalysis? liveness, Replayer replayer)
    {
        Findings findings = session.Findings;
        if (findings.Deadlock is { } deadlock) traces[deadlock] = replayer.RunTo(deadlock);
        for (int property = 0; property < findings.Witnesses.Length; property++)
        {
            if (findings.Witnesses[property] is { } witness) traces[witness] = replayer.Confirm(property, witness);
            if (liveness?[property] is { Counterexample: { } replay } judgement)
                traces[judgement] = replay(replayer.Builder, replayer.Tick);
        }

        findings.Matches.Sort((first, second) => first.Number.CompareTo(second.Number));
        foreach (Witness match in findings.Matches.Take(session.Query?.Count ?? 0)) matches.Add(replayer.Confirm(property: 0, match));
        if (findings.FaultAt is not { } faulty) return;
        traces[faulty] = replayer.RunTo(faulty);
        if (session.Reduction is not null) FaultOfRun = replayer.FaultIn(traces[faulty].PackedStates[^1]);
    }

    sealed class Replayer(SearchSession session, StateStore store, SystemInstance copy)
    {
        public TraceBuilder Builder { get; } = new(copy, session.Settings, session.Factory);

        /// <summary>Not one of the search's own, which would stop at once if the time is up, and whose memory may be spent.</summary>
        public Tick Tick { get; } = new(copy, session.Settings, ReplayTableBytes);

        public RunTrace RunTo(Witness witness)
        {
            List<ulong[]> path = store.PathTo(witness, Tick);
            return Builder.Build(session.Reduction?.Unfold(path, Tick) ?? path);
        }

        /// <summary>Gives the run to a witness, once the property has shown the same value at its end.</summary>
        public RunTrace Confirm(int property, Witness witness)
        {
            RunTrace trace = RunTo(witness);
            ulong[] last = trace.PackedStates[^1];
            SystemProperty declared = copy.Description.Properties[property];
            int site = copy.Sites.FirstProperty + property;
            copy.LoadAll(last);
            if (Tick.Observer.Test(site, declared.Predicate!, last) == Worker.DecisiveValueOf(declared)) return trace;
            if (last.AsSpan().SequenceEqual(witness.State)) throw copy.Sites.NotDeterministic(site);
            throw ImageCheck.Asymmetric(declared, "when they are swapped");
        }

        public FaultException? FaultIn(ulong[] state)
        {
            try
            {
                Tick.Expand(state);
                return null;
            }
            catch (FaultException fault)
            {
                return fault;
            }
        }
    }
}
