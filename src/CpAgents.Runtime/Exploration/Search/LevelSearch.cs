namespace CpAgents.Engine.Exploration;

/// <summary>The breadth-first search of a whole system, level by level. Its store holds the states and expands them.</summary>
sealed class LevelSearch(SearchSession session, StateStore store)
{
    readonly SearchCursor cursor = store.Cursor;

    /// <summary>Searches, leaves what it finds in the session's findings, and says why it ended early, if it did.</summary>
    /// <param name="betweenSteps">Is called while states still wait and no thread works. It may give a reason to stop.</param>
    /// <exception cref="FaultException">The model is faulty outside the examination of a state.</exception>
    public SearchEnd Run(Func<StopReason> betweenSteps)
    {
        try
        {
            SearchEnd end = SearchUntilStopped(betweenSteps);
            store.Save(end.Reason);
            return end;
        }
        catch (DiskException failure)
        {
            string comfort = store.CanResume ? " The last checkpoint can still be resumed." : "";
            return new(StopReason.Failure, failure.Message + comfort);
        }
        finally
        {
            store.Close();
        }
    }

    SearchEnd SearchUntilStopped(Func<StopReason> betweenSteps)
    {
        try
        {
            return new(SearchLevels(betweenSteps));
        }
        catch (StopException stop)
        {
            store.Salvage();
            return new(stop.Reason, stop.Explanation);
        }
    }

    StopReason SearchLevels(Func<StopReason> betweenSteps)
    {
        store.Open();
        StopReason stop = session.Gather();
        while (true)
        {
            store.Mark();
            Report();
            if (stop == StopReason.None && store.Queued > 0) stop = betweenSteps();
            if (stop != StopReason.None || store.Queued == 0) break;
            if (cursor.Next == cursor.LevelEnd)
            {
                cursor.Level++;
                cursor.LevelEnd = store.Numbered;
            }

            stop = store.Step();
            if (stop == StopReason.Fault) break;
        }

        if (stop == StopReason.Fault) return stop;
        store.Finish();
        Report();

        // A search that found what it should stop at in its very last states has still seen everything.
        bool sawAll = store.Queued == 0 && cursor.Cut == StopReason.None;
        return sawAll || stop == StopReason.None ? cursor.Cut : stop;
    }

    void Report() => session.Report("searching", store.States, store.Queued, store.Depth);
}

/// <summary>Why a search or an analysis ended, with cause and cure for the user if the reason does not say enough.</summary>
readonly record struct SearchEnd(StopReason Reason, string? Explanation = null);
