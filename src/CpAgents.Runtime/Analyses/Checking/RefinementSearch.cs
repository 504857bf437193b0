namespace CpAgents.Engine.Analyses;

/// <summary>
/// Judges the refinements whose view does not decide what the simpler system can do. Whether a step is allowed then depends on the way
/// to its state, so this searches pairs of a state and a monitor's memory, on one thread and in memory, after the main search.
/// </summary>
static class RefinementSearch
{
    const int PairsBetweenReports = 4096;

    /// <summary>Leaves what it finds in the session's findings, and says why the check as a whole ended early, if it did.</summary>
    /// <param name="session">The session, whose workers are idle.</param>
    /// <param name="store">The states of the main search.</param>
    /// <param name="end">How the check has ended so far.</param>
    public static SearchEnd Judge(SearchSession session, StateStore store, SearchEnd end)
    {
        if (end.Reason is not (StopReason.None or StopReason.StateLimit or StopReason.DepthLimit)) return end;

        // There are at least as many pairs as states at each distance, so as many pairs stay within the limit that cut the search.
        long mostPairs = end.Reason == StopReason.None ? long.MaxValue : store.States;
        for (int property = 0; property < session.Simpler.Length; property++)
        {
            if (session.Simpler[property] is not { ViewDecides: false }) continue;
            if (session.Gather() == StopReason.Found) return new(StopReason.Found);
            store.DropTable();
            Search(session, property, mostPairs);
        }

        return end;
    }

    static void Search(SearchSession session, int property, long mostPairs)
    {
        Tick tick = session.Workers[0].Tick;
        var monitor = StepMonitor.Of(tick, property, session.Simpler);
        var constraints = Constraints.Of(tick);
        using var budget = new ScopedBudget(session.Budget);
        var pairs = new Explorer(budget, session.Stop);
        int words = tick.System.Words;
        var pair = new ulong[words + 1];

        tick.Initialize();
        if (!TryAddSuccessors(memory: null)) return;
        while (pairs.TryTake(out ReadOnlySpan<ulong> current))
        {
            if (pairs.Current == mostPairs) return;
            if (pairs.Current % PairsBetweenReports == 0) session.Report("following the simpler system", pairs.Count, pairs.Queued, 0);
            tick.Expand(current[..words]);
            monitor.Leave(current[..words]);
            if (!TryAddSuccessors((int)current[words])) return;
        }

        session.Findings.ProvedRefinements.Add(property);

        bool TryAddSuccessors(int? memory)
        {
            for (int result = 0; result < tick.Successors.Count; result++)
            {
                ReadOnlySpan<ulong> state = tick.Successors[result];
                int next = memory is { } before ? monitor.Enter(before, state) : monitor.Start(state);
                if (next == StepMonitor.Broken)
                {
                    List<ulong[]> run = pairs.PathTo(pairs.Current).ConvertAll(number => pairs[number][..words].ToArray());
                    session.Findings.Runs[property] = [.. run, state.ToArray()];
                    return false;
                }

                if (constraints?.Admit(state) == false) continue;
                state.CopyTo(pair);
                pair[words] = (ulong)next;
                pairs.Add(pair);
            }

            return true;
        }
    }
}
