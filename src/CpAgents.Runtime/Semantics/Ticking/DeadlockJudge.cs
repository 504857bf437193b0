namespace CpAgents.Engine.Semantics;

/// <summary>Follows the idle ticks from a state in which agents propose but no clique is kept, to see whether one ever is.</summary>
/// <param name="tick">The tick to idle with. Its results so far are left alone.</param>
/// <param name="mostStates">How many states one walk may visit.</param>
sealed class DeadlockJudge(Tick tick, long mostStates)
{
    // Short walks are cheaper to repeat than to remember. Long ones would make a long wait cost its square.
    const int WorthRemembering = 16;

    readonly Explorer explorer = new(tick.Budget, tick.Stop);
    readonly WordNumbers live = new(tick.Budget);
    long limit = mostStates;

    /// <summary>
    /// Judges the state that the tick has just expanded. Null means that idling goes on past the limit, or into a fault, which the
    /// search will meet by itself.
    /// </summary>
    public bool? IsDeadlock(ReadOnlySpan<ulong> state, TickOutcome outcome)
    {
        Successors results = tick.Successors;
        if (results.Count == 0) return true;
        if (outcome.Moved || !outcome.Proposed) return false;
        if (results.Count == 1 && results[0].SequenceEqual(state)) return true;
        try
        {
            return Walk(state);
        }
        catch (FaultException)
        {
            return null;
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            limit = WorthRemembering;
            return null;
        }
    }

    bool? Walk(ReadOnlySpan<ulong> state)
    {
        explorer.Clear();
        explorer.Add(state);
        explorer.TryTake(out _);
        for (int result = 0; result < tick.Successors.Count; result++) explorer.Add(tick.Successors[result]);
        var sink = new ExplorerSink(explorer);
        while (explorer.TryTake(out ReadOnlySpan<ulong> idled))
        {
            if (explorer.Current > limit)
            {
                limit = Math.Min(limit, WorthRemembering);
                return null;
            }

            if (live.Find(idled) < 0 && !tick.ExpandAside(idled, ref sink).Moved) continue;
            if (explorer.Current < WorthRemembering) return false;
            for (int on = explorer.Current; on != Explorer.NoParent; on = explorer.ParentOf(on)) live.Add(explorer[on]);
            return false;
        }

        return true;
    }
}
