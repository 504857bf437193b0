namespace CpAgents.Engine.Analyses;

/// <summary>One check from start to end: starts the workers, searches, judges what needs the whole graph, and concludes.</summary>
sealed class CheckRun(Func<SystemBase> factory, CheckOptions options, Query? query) : IDisposable
{
    readonly Watchdog watchdog = new(options);
    SystemDescription? description;
    SearchSession? session;
    StateSearch? exploration;
    RunJudgements? judgements;
    Conclusion? conclusion;
    int users = 1;

    public IReadOnlyList<RunTrace> Matches => conclusion?.Matches ?? [];

    public CheckResult Run()
    {
        options.Validate();
        CheckResult? result = null;
        if (Run(() => result = Finish(Search()))) return result!;

        // The model's code is stuck on some thread. The others have stopped, so what they found can be read on a fresh copy.
        session?.Gather();
        Conclusion rescue = conclusion = NewConclusion();
        if (session is not null) Run(() => rescue.AddTraces(new(SearchSession.Describe(factory, query, watchdog))));
        return rescue.ToResult(watchdog.Stop.Reason);
    }

    /// <summary>A thread that was left behind may still wake, so the memory is freed by whoever lets go of it last.</summary>
    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) > 0) return;
        exploration?.Dispose();
        session?.Dispose();
    }

    bool Run(Action work)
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

    (StopReason Reason, FaultException? Fault) Search()
    {
        try
        {
            description = SearchSession.Describe(factory, query, watchdog);
            session = new(factory, description, options, watchdog, query);
            exploration = options.Engine?.Invoke(session)
                ?? (options.SpillDirectory is null ? new BreadthFirstSearch(session) : new SpillingSearch(session));
            judgements = new(session);
            return (judgements.Judge(exploration, exploration.Run()), null);
        }
        catch (StopException stop)
        {
            return (stop.Reason, null);
        }
        catch (OutOfMemoryException)
        {
            return (StopReason.MemoryLimit, null);
        }
        catch (FaultException fault)
        {
            return (StopReason.Fault, fault);
        }
    }

    CheckResult? Finish((StopReason Reason, FaultException? Fault) end)
    {
        if (watchdog.Stuck is not null) return null;
        session?.Gather();
        conclusion = NewConclusion();
        if (end.Fault is not null) conclusion.Findings.AddFault(end.Fault, null);
        if (session is not null) conclusion.AddTraces(session.System);
        return conclusion.ToResult(end.Reason);
    }

    Conclusion NewConclusion() => new(options, watchdog, description, session, exploration, judgements);
}
