namespace CpAgents.Engine.Semantics;

enum DeadlockAnswer
{
    No,
    Yes,

    /// <summary>It is a deadlock, but only a long walk shows that.</summary>
    YesAfterLongWait,

    /// <summary>A long walk came to its limit, or to the end of memory.</summary>
    WaitsTooLong,

    /// <summary>It would take a long walk, and none was allowed.</summary>
    NotFollowed,

    /// <summary>Idling leads into a fault, which a search meets by itself.</summary>
    MeetsFault,
}

/// <summary>
/// Judges many states of one search by an <see cref="IdleWalk"/>, and remembers long waits that end well, since following one anew
/// from each of its states would cost its square. Whether it finds a deadlock depends on the state alone, not on what it remembers.
/// </summary>
sealed class DeadlockJudge
{
    /// <summary>A walk of up to this many states is short. It is cheaper to repeat than to remember.</summary>
    const int ShortWalk = 16;

    /// <summary>How far a search follows a wait if it is meant to end early, but has no limit on states to go by.</summary>
    public const long DefaultLimit = 1 << 20;

    readonly MemoryBudget budget;
    readonly IdleWalk walk;
    readonly Constraints? constraints;
    readonly WordNumbers live;
    readonly long mostTicks;
    readonly long mostStates;

    // By the number of a live state: how many idle ticks are enough to get to a clique.
    long[] ticksToMove = [];
    long ticksAfterWalk;

    /// <summary>Prepares to judge.</summary>
    /// <param name="tick">The tick to idle with. Its list of successors is left alone.</param>
    /// <param name="mostTicks">How many idle ticks in a row to follow.</param>
    /// <param name="constraints">A wait that leaves these is not followed, and is no deadlock.</param>
    public DeadlockJudge(Tick tick, long mostTicks, Constraints? constraints = null)
    {
        this.constraints = constraints;
        budget = tick.Budget;
        walk = new(tick, IsKnownToMove);
        live = new(budget);
        this.mostTicks = mostTicks;

        // The limit is in ticks because distances add up, so that a remembered wait can be held to it. This one only guards memory.
        mostStates = Math.Max(mostTicks, DefaultLimit);
    }

    /// <summary>Judges the state that the tick has just expanded.</summary>
    /// <param name="state">The state.</param>
    /// <param name="outcome">What the expansion returned.</param>
    /// <param name="followsLongWaits">Whether a long walk is allowed. After one in vain, a caller cannot afford one for each state.</param>
    public DeadlockAnswer Judge(ReadOnlySpan<ulong> state, TickOutcome outcome, bool followsLongWaits)
    {
        DeadlockAnswer unfinished = followsLongWaits ? DeadlockAnswer.WaitsTooLong : DeadlockAnswer.NotFollowed;
        try
        {
            ticksAfterWalk = 0;
            IdleEnd end = walk.Follow(state, outcome, mostTicks, followsLongWaits ? mostStates : ShortWalk);
            bool wasLong = walk.Visited.Current > ShortWalk;
            if (end == IdleEnd.TooLong) return unfinished;
            if (end == IdleEnd.Deadlock) return wasLong ? DeadlockAnswer.YesAfterLongWait : DeadlockAnswer.Yes;
            if (wasLong) RememberWalk();
            return DeadlockAnswer.No;
        }
        catch (FaultException)
        {
            return DeadlockAnswer.MeetsFault;
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            return unfinished;
        }
    }

    bool IsKnownToMove(ReadOnlySpan<ulong> state, long ticks)
    {
        if (constraints?.Admit(state) == false) return true;
        int known = live.Count == 0 ? -1 : live.Find(state);

        // A thread that does not remember this state would come to the limit, and all threads must agree.
        if (known < 0 || ticks + ticksToMove[known] > mostTicks) return false;
        ticksAfterWalk = ticksToMove[known];
        return true;
    }

    void RememberWalk()
    {
        Explorer visited = walk.Visited;
        long ticks = ticksAfterWalk;
        for (int state = visited.Current; state != Explorer.NoParent; state = visited.ParentOf(state))
        {
            budget.Ensure(ref ticksToMove, live.Count + 1L);
            ticksToMove[live.Add(visited[state])] = ticks++;
        }
    }
}
