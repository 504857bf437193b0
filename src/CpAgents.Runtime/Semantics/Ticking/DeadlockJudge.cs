namespace CpAgents.Engine.Semantics;

/// <summary>Follows the idle ticks from a state in which agents propose but no clique is kept, to see whether one ever is.</summary>
/// <param name="tick">The tick to idle with. Its results so far are left alone.</param>
/// <param name="mostStates">How many states one walk may visit.</param>
sealed class DeadlockJudge(Tick tick, long mostStates)
{
    // Short walks are cheaper to repeat than to remember. Long ones would make a long wait cost its square.
    const int WorthRemembering = 16;

    readonly int words = tick.System.Words;
    readonly WordSet visited = new(tick.Budget);
    WordSet? live;
    ulong[] queue = [];
    int[] parents = [];
    long limit = mostStates;

    /// <summary>
    /// Judges a state whose tick has just given the results from <paramref name="first"/> on. Null means that idling goes on past
    /// the limit, or into a fault, which the search will meet by itself.
    /// </summary>
    public bool? IsDeadlock(ReadOnlySpan<ulong> state, TickOutcome outcome, int first)
    {
        Successors results = tick.Successors;
        if (results.Count == first) return true;
        if (outcome.Moved || !outcome.Proposed) return false;
        if (results.Count == first + 1 && results[first].SequenceEqual(state)) return true;
        (int end, int branches) = (results.Count, tick.Branches.Count);
        try
        {
            return Walk(state, first, end);
        }
        catch (FaultException)
        {
            tick.Branches.Pop(branches);
            return null;
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            tick.Branches.Pop(branches);
            limit = WorthRemembering;
            return null;
        }
        finally
        {
            results.Count = end;
        }
    }

    bool? Walk(ReadOnlySpan<ulong> state, int first, int end)
    {
        Successors results = tick.Successors;
        visited.Clear(words);
        Visit(state, -1);
        for (int result = first; result < end; result++) Visit(results[result], 0);
        for (int next = 1; next < visited.Count; next++)
        {
            tick.Stop.ThrowIfRequested();
            if (next > limit)
            {
                limit = Math.Min(limit, WorthRemembering);
                return null;
            }

            ReadOnlySpan<ulong> idled = queue.AsSpan(next * words, words);
            results.Count = end;
            if (live?.Contains(idled) == true || tick.Run(idled).Moved)
            {
                if (next >= WorthRemembering) Remember(next);
                return false;
            }

            for (int result = end; result < results.Count; result++) Visit(results[result], next);
        }

        return true;
    }

    void Visit(ReadOnlySpan<ulong> state, int parent)
    {
        if (!visited.Add(state)) return;
        tick.Budget.Ensure(ref queue, (long)visited.Count * words);
        tick.Budget.Ensure(ref parents, visited.Count);
        state.CopyTo(queue.AsSpan((visited.Count - 1) * words));
        parents[visited.Count - 1] = parent;
    }

    void Remember(int mover)
    {
        if (live is null) (live = new(tick.Budget)).Clear(words);
        for (int on = mover; on >= 0; on = parents[on]) live.Add(queue.AsSpan(on * words, words));
    }
}
