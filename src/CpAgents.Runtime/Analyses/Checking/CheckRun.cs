namespace CpAgents.Engine.Analyses;

/// <summary>One check from start to end: starts the workers, searches, judges what needs the whole graph, and concludes.</summary>
sealed class CheckRun(Func<SystemBase> factory, CheckOptions options, Query? query) : IDisposable
{
    readonly Watchdog watchdog = new(options);
    SystemDescription? description;
    SearchSession? session;
    StateStore? store;
    LivenessAnalysis? liveness;
    Conclusion? conclusion;
    FaultException? faultOutsideStates;
    bool sawAllStates;
    int users = 1;

    public IReadOnlyList<RunTrace> Matches => conclusion?.Evidence.Matches ?? [];

    public CheckResult Run()
    {
        options.Validate();
        CheckResult? result = null;
        if (RunWatched(() => result = Finish(Search()))) return result!;

        // The model's code is stuck on some thread. The others have stopped, so what they found can be read on a fresh copy.
        session?.Gather();
        Conclusion rescue = NewConclusion();
        conclusion = rescue;
        if (session is not null) RunWatched(() => rescue.AddTraces(new(SearchSession.Describe(factory, query, watchdog))));
        return rescue.ToResult(new(watchdog.Stop.Reason), sawAllStates: false);
    }

    /// <summary>A thread that was left behind may still wake, so the memory is freed by whoever lets go of it last.</summary>
    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) > 0) return;
        store?.Dispose();
        session?.Dispose();
    }

    /// <summary>Returns false if the work is stuck, and was left behind.</summary>
    bool RunWatched(Action work)
    {
        Interlocked.Increment(ref users);
        return watchdog.Run(() =>
        {
            try
            {
                work();
            }
            finally
            {
                Dispose();
            }
        });
    }

    SearchEnd Search()
    {
        try
        {
            description = SearchSession.Describe(factory, query, watchdog);
            StoreChoice choice = StoreChoice.For(options, LivenessAnalysis.NeedOf(description));
            session = new(factory, description, options, watchdog, query);
            session.Workers[0].JudgeStart(session.Findings);
            store = choice.Create(session);
            liveness = new(session, store);
            SearchEnd end = new LevelSearch(session, store).Run(liveness.PreviewIfDue);
            sawAllStates = end.Reason == StopReason.None;
            return RefinementSearch.Judge(session, store, liveness.Judge(end));
        }
        catch (StopException stop)
        {
            return new(stop.Reason, stop.Explanation);
        }
        catch (OutOfMemoryException)
        {
            return new(StopReason.MemoryLimit);
        }
        catch (FaultException fault)
        {
            faultOutsideStates = fault;
            return new(StopReason.Fault);
        }
    }

    CheckResult? Finish(SearchEnd end)
    {
        if (watchdog.Stuck is not null) return null;
        session?.Gather();
        conclusion = NewConclusion();
        if (faultOutsideStates is not null) conclusion.Findings.AddFault(faultOutsideStates, null);
        if (session is not null) conclusion.AddTraces(session.System);
        return conclusion.ToResult(end, sawAllStates);
    }

    Conclusion NewConclusion() => new(options, watchdog, description, session, store, liveness);
}
