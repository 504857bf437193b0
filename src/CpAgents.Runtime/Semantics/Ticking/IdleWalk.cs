namespace CpAgents.Engine.Semantics;

/// <summary>How an <see cref="IdleWalk"/> ended.</summary>
enum IdleEnd
{
    NoDeadlock,
    Deadlock,
    TooLong,
}

/// <summary>Says whether idling from a state is known to lead to a clique, given how many idle ticks the walk took to get there.</summary>
delegate bool KnownToMove(ReadOnlySpan<ulong> state, long ticks);

/// <summary>
/// The definition of a deadlock. From a state in which agents propose but no clique is kept, it follows the idle ticks breadth first,
/// to see whether one ever is.
/// </summary>
/// <param name="tick">The tick to idle with. Its list of successors is left alone.</param>
/// <param name="isKnownToMove">Spares the walk from expanding a state.</param>
sealed class IdleWalk(Tick tick, KnownToMove? isKnownToMove)
{
    /// <summary>The states of the last walk. The current one is where it ended.</summary>
    public Explorer Visited { get; } = new(tick.Budget, tick.Stop);

    /// <summary>Judges the state that the tick has just expanded.</summary>
    /// <param name="state">The state.</param>
    /// <param name="outcome">What the expansion returned.</param>
    /// <param name="mostTicks">How many idle ticks in a row to follow.</param>
    /// <param name="mostStates">How many further states to look at.</param>
    /// <exception cref="FaultException">Idling leads into a fault.</exception>
    public IdleEnd Follow(ReadOnlySpan<ulong> state, TickOutcome outcome, long mostTicks, long mostStates)
    {
        Successors idled = tick.Successors;
        Visited.Clear();
        if (idled.Count == 0) return IdleEnd.Deadlock;
        if (outcome.Moved || !outcome.Proposed) return IdleEnd.NoDeadlock;
        if (idled.Count == 1 && idled[0].SequenceEqual(state)) return IdleEnd.Deadlock;

        Visited.Add(state);
        Visited.TryTake(out _);
        for (int result = 0; result < idled.Count; result++) Visited.Add(idled[result]);
        return FollowQueued(mostTicks, mostStates);
    }

    IdleEnd FollowQueued(long mostTicks, long mostStates)
    {
        var sink = new ExplorerSink(Visited);
        int levelEnd = 1;
        long ticks = 0;
        while (Visited.TryTake(out ReadOnlySpan<ulong> state))
        {
            if (Visited.Current == levelEnd)
            {
                levelEnd = Visited.Count;
                ticks++;
            }

            if (ticks > mostTicks || Visited.Current > mostStates) return IdleEnd.TooLong;
            if (isKnownToMove?.Invoke(state, ticks) == true) return IdleEnd.NoDeadlock;
            if (tick.ExpandAside(state, ref sink).Moved) return IdleEnd.NoDeadlock;
        }

        return IdleEnd.Deadlock;
    }
}
