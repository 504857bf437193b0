namespace CpAgents.Engine.Analyses;

/// <summary>What is known of a property of whole runs: it holds, unless there is a way to build a counterexample.</summary>
/// <param name="Counterexample">Replays the counterexample, given a builder and a free tick on the same copy of the system.</param>
/// <param name="Doubt">Why the constraints leave the property open although there is no counterexample.</param>
sealed record RunJudgement(Func<TraceBuilder, Tick, RunTrace>? Counterexample, string? Doubt = null);

/// <summary>Judges the properties that need the graph of states. Only the whole graph can show that one holds.</summary>
/// <remarks>
/// A counterexample in a part of the graph is real, though. So a search that may never end is <em>previewed</em>: its nearest states
/// are judged on their own, four times as many each time.
/// </remarks>
sealed class LivenessAnalysis
{
    const long FirstPreview = 128, PreviewGrowth = 4;

    // While the search runs, a preview covers at most an eighth of its states, so that all previews together cost little. A small
    // search is soon judged as a whole, and has none.
    const long StatesPerPreviewed = 8, FewestStatesToPreview = 1 << 14;

    // When the time is up or the caller has cancelled, a last preview gets so many states and so much time.
    const long MostLatePreview = 1 << 15;
    static readonly TimeSpan LatePreviewTime = TimeSpan.FromSeconds(1);

    // In a preview each claim gets so many steps, so that one formula which explodes holds up neither the search nor the others.
    const long StepsPerPreview = 1 << 18, StepsPerPreviewedState = 64;

    readonly SearchSession session;
    readonly List<SystemProperty> properties;
    readonly RunJudgement?[] judgements;
    readonly Claims[] claims = [];

    // Null if there is nothing to judge, or if the store does not keep the graph, which leaves these properties inconclusive.
    readonly MemoryStore? store;
    VacuousTrigger[] vacuous = [];
    long previewed;
    bool previewsDuringSearch;

    /// <summary>Builds the formulas on every worker's copy of the system.</summary>
    /// <exception cref="FaultException">A formula or a fairness is faulty.</exception>
    public LivenessAnalysis(SearchSession session, StateStore states)
    {
        this.session = session;
        properties = session.System.Description.Properties;
        judgements = new RunJudgement?[properties.Count];
        if (NeedOf(session.System.Description) is null) return;
        claims = Array.ConvertAll(session.Workers, worker => new Claims(worker.Tick));
        foreach (Claims other in claims) other.RequireAlike(claims[0]);
        store = states as MemoryStore;
        previewsDuringSearch = store is not null && (session.Options.FailFast || session.Options.Timeout is not null);
    }

    /// <summary>The judgement of a property, or null if there is none.</summary>
    public RunJudgement? this[int property] => judgements[property];

    long NextPreview => Math.Max(FirstPreview, previewed * PreviewGrowth);

    bool MustFailFast => session.Options.FailFast && Array.Exists(judgements, judgement => judgement?.Counterexample is not null);

    bool WantsPreview => !MustFailFast && PropertiesOfRuns.Any(property => judgements[property] is null);

    IEnumerable<int> PropertiesOfRuns => Enumerable.Range(0, properties.Count).Where(number => Claims.IsOfRuns(properties[number].Kind));

    /// <summary>What this analysis needs of a search of a system, or null if the system has no property of whole runs.</summary>
    public static SearchNeed? NeedOf(SystemDescription system)
    {
        SystemProperty? first = system.Properties.Find(property => Claims.IsOfRuns(property.Kind));
        return first is null ? null : new(SearchAbilities.WholeGraph | SearchAbilities.NoSymmetry, first.Name);
    }

    /// <summary>Previews a running search if it has grown enough, and says whether it should stop at what was found.</summary>
    public StopReason PreviewIfDue()
    {
        while (previewsDuringSearch && IsPreviewDue())
        {
            try
            {
                Preview(NextPreview);
            }
            catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
            {
                // The search needs the memory more. When it ends, its table makes room.
                previewsDuringSearch = false;
            }

            if (MustFailFast) return StopReason.Found;
            previewsDuringSearch &= WantsPreview;
        }

        return StopReason.None;
    }

    /// <summary>Judges the properties as far as the search allows, and says why the check as a whole ended early, if it did.</summary>
    /// <param name="search">How the search ended.</param>
    public SearchEnd Judge(SearchEnd search)
    {
        if (store is null || store.Cursor.InitialStates == 0) return search;
        SearchEnd end = search;
        if (search.Reason is StopReason.None or StopReason.StateLimit or StopReason.DepthLimit) end = JudgeAllStates(search);
        try
        {
            if (end.Reason == StopReason.MemoryLimit) PreviewUpTo(store.States);
            if (end.Reason is StopReason.TimeLimit or StopReason.Cancelled or StopReason.Failure)
                session.RunWithGrace(LatePreviewTime, () => PreviewUpTo(Math.Min(store.States, MostLatePreview)));
        }
        catch (StopException)
        {
            // The check has its reason to end already, and a fault is among the findings.
        }

        bool wasCut = search.Reason is StopReason.StateLimit or StopReason.DepthLimit;
        return wasCut && end.Reason == StopReason.MemoryLimit ? search : end;
    }

    /// <summary>Adds what judging found never to happen.</summary>
    public Coverage Complete(Coverage coverage) => coverage.With(vacuous);

    bool IsPreviewDue() =>
        store!.States >= Math.Max(FewestStatesToPreview, NextPreview * StatesPerPreviewed) && store.Cursor.Next >= NextPreview;

    // What a preview found is sought again, so that the result of a finished check does not depend on its time limit.
    SearchEnd JudgeAllStates(SearchEnd search)
    {
        if (session.Gather() == StopReason.Found) return new(StopReason.Found);
        try
        {
            using var graph = StateGraph.OfAll(session, store!, claims, isWhole: search.Reason == StopReason.None);
            foreach (int property in PropertiesOfRuns)
            {
                if (MustFailFast) return new(StopReason.Found);
                JudgeOn(graph, property, allowance: long.MaxValue);
            }

            FindVacuousTriggers(graph);
            return search;
        }
        catch (StopException stop)
        {
            return new(stop.Reason, stop.Explanation);
        }
    }

    void PreviewUpTo(long states)
    {
        store!.DropTable();
        while (previewed < states && WantsPreview) Preview(Math.Min(NextPreview, states));
    }

    void Preview(long states)
    {
        using var graph = StateGraph.OfNearest(session, store!, claims, states);
        long allowance = StepsPerPreview + (states * StepsPerPreviewedState);
        foreach (int property in PropertiesOfRuns)
        {
            if (judgements[property] is null && !MustFailFast) JudgeOn(graph, property, allowance);
        }

        previewed = states;
    }

    void JudgeOn(StateGraph graph, int property, long allowance)
    {
        PropertyKind kind = properties[property].Kind;
        if (kind != PropertyKind.AlwaysReachable) SeekLasso(graph, property, allowance);
        else if (Counterexamples.OutOfReach(graph, property) is { } counterexample) Refute(property, counterexample);
        if (!graph.IsWhole || judgements[property] is not null) return;
        judgements[property] = new(Counterexample: null, graph.HasCut ? Confinement.DoubtAbout(graph, property, kind) : null);
    }

    void SeekLasso(StateGraph graph, int property, long allowance)
    {
        bool isPreview = allowance < long.MaxValue;
        var search = new LassoSearch(graph);
        try
        {
            foreach (Claim claim in graph.Claims.Of[property]) TryClaim(claim);
        }
        finally
        {
            // A stop that comes while a shorter lasso is sought does not undo the one that has been found.
            if (search.Best is { } lasso) Refute(property, Counterexamples.Of(lasso, graph, property));
        }

        void TryClaim(Claim claim)
        {
            try
            {
                graph.Allowance = allowance;
                search.Try(claim, isNegated: true);
            }
            catch (AllowanceException)
            {
                // Only a preview has a limit, and it never says that a claim holds.
            }
            catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit && isPreview && graph.Built == graph.Count)
            {
                // The graph has room, so a smaller formula may have too.
            }
        }
    }

    void Refute(int property, Func<TraceBuilder, Tick, RunTrace> counterexample)
    {
        judgements[property] = new(counterexample);
        session.Announce(properties[property].Name);
    }

    void FindVacuousTriggers(StateGraph graph)
    {
        foreach (Trigger trigger in claims[0].Triggers)
        {
            if (Vacuity.MayBeTrue(graph, trigger)) continue;
            var entry = new VacuousTrigger(properties[trigger.Property].Name, trigger.Condition.Describe());
            if (Array.IndexOf(vacuous, entry) < 0) vacuous = [.. vacuous, entry];
        }
    }
}
