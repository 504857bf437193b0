namespace CpAgents.Engine.Analyses;

/// <summary>A run that decides a property, with what its last step does wrong if the property is one of steps.</summary>
sealed record Decision(RunTrace Trace, string? Explanation = null);

/// <summary>Replays the way to each finding of a check on the model's own code. A finding that gets no trace decides nothing.</summary>
sealed class Evidence
{
    const long ReplayTableBytes = 1 << 20;

    // The keys are witnesses and judgements.
    readonly Dictionary<object, RunTrace> traces = new(ReferenceEqualityComparer.Instance);
    readonly List<RunTrace> matches = [];
    readonly Dictionary<int, Decision> decisions = [];

    /// <summary>The runs to the states that answer a query, nearest first.</summary>
    public IReadOnlyList<RunTrace> Matches => matches;

    /// <summary>The search's fault as the run to it shows it, where symmetry may have made that another agent's.</summary>
    public FaultException? FaultOfRun { get; private set; }

    /// <summary>A fault that only the replay met.</summary>
    public FaultException? ReplayFault { get; private set; }

    /// <summary>Why the states on disk could not be read.</summary>
    public string? DiskFailure { get; private set; }

    public RunTrace? TraceOf(object? finding) => finding is null ? null : traces.GetValueOrDefault(finding);

    /// <summary>The shortest run that decides a property of states or of steps, or null.</summary>
    public Decision? DecisionOf(int property) => decisions.GetValueOrDefault(property);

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
        for (int property = 0; property < session.System.Description.Properties.Count; property++)
        {
            if (replayer.Decide(property) is { } decision) decisions[property] = decision;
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
        public TraceBuilder Builder { get; } = new(copy, session.Settings, session.Factory)
        {
            Report = left => session.Report("building traces", store.States, left),
        };

        /// <summary>Not one of the search's own, which would stop at once if the time is up, and whose memory may be spent.</summary>
        public Tick Tick { get; } = new(copy, session.Settings, ReplayTableBytes);

        public RunTrace RunTo(Witness witness) => Builder.Build(StatesTo(witness));

        public Decision? Decide(int property)
        {
            Findings findings = session.Findings;
            SystemProperty declared = copy.Description.Properties[property];
            if (declared.Kind == PropertyKind.Constraint || !findings.HasEvidenceOf(property)) return null;
            if (declared.Step is not null) return BreakStep(property);
            if (findings.Runs.TryGetValue(property, out List<ulong[]>? run)) return new(Builder.Build(run));
            RunTrace? within = findings.Witnesses[property] is { } witness ? Confirm(property, witness) : null;
            if (findings.WitnessBeyond(property) is not { } source) return new(within!);
            RunTrace beyond = Builder.Build(RunPast(source, property, next => IsCutAndDecides(property, next)));
            return new(within?.Steps.Count <= beyond.Steps.Count ? within : beyond);
        }

        /// <summary>Gives the run to a witness, once the property has shown the same value at its end.</summary>
        public RunTrace Confirm(int property, Witness witness)
        {
            RunTrace trace = RunTo(witness);
            ulong[] last = trace.PackedStates[^1];
            SystemProperty declared = copy.Description.Properties[property];
            if (Decides(property, last)) return trace;
            if (last.AsSpan().SequenceEqual(witness.State)) throw copy.Sites.NotDeterministic(copy.Sites.FirstProperty + property);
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

        bool Decides(int property, ulong[] state)
        {
            SystemProperty declared = copy.Description.Properties[property];
            copy.LoadAll(state);
            return Tick.Observer.Test(copy.Sites.FirstProperty + property, declared.Predicate!, state) == Worker.DecisiveValueOf(declared);
        }

        bool IsCutAndDecides(int property, ulong[] state) => !Constraints.Of(Tick)!.Admit(state) && Decides(property, state);

        Decision BreakStep(int property)
        {
            var monitor = StepMonitor.Of(Tick, property, session.Simpler);
            if (!session.Findings.Runs.TryGetValue(property, out List<ulong[]>? run))
            {
                Witness source = session.Findings.Witnesses[property]!;
                int memory = monitor.Leave(source.State);
                run = RunPast(source, property, next => monitor.Enter(memory, next) == StepMonitor.Broken);
            }

            return new(Builder.Build(run), monitor.Explain(run));
        }

        /// <summary>The states on the way to a witness, and then the first of its successors that decides a property.</summary>
        List<ulong[]> RunPast(Witness source, int property, Predicate<ulong[]> decides)
        {
            List<ulong[]> run = StatesTo(source);
            Tick.Expand(run[^1]);
            for (int result = 0; result < Tick.Successors.Count; result++)
            {
                ulong[] next = [.. Tick.Successors[result]];
                if (decides(next)) return [.. run, next];
            }

            throw copy.Sites.NotDeterministic(copy.Sites.FirstProperty + property);
        }

        List<ulong[]> StatesTo(Witness witness)
        {
            List<ulong[]> path = store.PathTo(witness, Tick);
            return session.Reduction?.Unfold(path, Tick) ?? path;
        }
    }
}
