namespace CpAgents.Engine.Reporting;

/// <summary>A state in which the system may be after some ticks of a log, with as much of a run to it as is still kept.</summary>
sealed class LogNode(TickResult arrival, LogNode? parent)
{
    public TickResult Arrival { get; } = arrival;

    public LogNode? Parent { get; set; } = parent;

    /// <summary>The last ticks up to here, at most so many, after the one that led to the state before them.</summary>
    public List<TickResult> Path(int mostTicks = int.MaxValue)
    {
        List<TickResult> path = [];
        for (LogNode? node = this; node is not null && path.Count <= mostTicks; node = node.Parent) path.Add(node.Arrival);
        path.Reverse();
        return path;
    }
}

/// <summary>
/// The states in which the system may be after the ticks of a log so far. It takes the place of a <see cref="RunGraph"/>, whose explorer
/// would keep every state of every tick: here only the first ticks and the latest are kept, so that memory does not grow with the log.
/// </summary>
sealed class LogFrontier
{
    /// <summary>The most ticks that are kept from the start of a run, and from its end.</summary>
    public const int MostFirstTicks = 10_000, MostLastTicks = 20;

    const int MostStates = 1 << 17, NodeBytes = 256, TakenActionBytes = 1024;

    readonly WordNumbers seen;
    readonly long stateBytes;
    readonly int mostStates;
    List<LogNode> current = [], next = [];
    List<TickResult>? firstTicks;
    long unpruned, traceBytesLeft;

    /// <param name="words">The length of a state.</param>
    /// <param name="budget">The states of one tick, the nodes behind them and the trace each stay within a part of this.</param>
    public LogFrontier(int words, MemoryBudget budget)
    {
        stateBytes = words * (long)sizeof(ulong);
        seen = new(budget);
        mostStates = (int)Math.Clamp(budget.Limit / 16 / (NodeBytes + stateBytes), 1, MostStates);
        traceBytesLeft = budget.Limit / 4;
    }

    /// <summary>The states after the last whole tick. There are none before the start.</summary>
    public List<LogNode> Current => current;

    /// <summary>How many ticks have been taken. It is -1 before the start.</summary>
    public long Ticks { get; private set; } = -1;

    /// <summary>How many states the tick that is being taken has led to so far.</summary>
    public int Reached => next.Count;

    /// <summary>Adds a state after the tick that is being taken. Returns false if there is no room for it.</summary>
    public bool TryAdd(TickResult arrival, LogNode? parent)
    {
        if (next.Count == mostStates) return seen.Find(arrival.State) >= 0;
        if (seen.Add(arrival.State) == next.Count) next.Add(new(arrival, parent));
        return true;
    }

    /// <summary>Makes the states that were added the current ones.</summary>
    public void Advance()
    {
        unpruned += next.Count;
        if (firstTicks is null) traceBytesLeft -= stateBytes + ((long)TakenActionBytes * Math.Max(1, next[0].Arrival.Actions.Length));
        if (Ticks >= 0 && IsTimeToPrune()) Prune();
        (current, next) = (next, current);
        next.Clear();
        seen.Clear();
        Ticks++;
    }

    /// <summary>The start and the ticks of a run to a current state, or only the first ticks of some run if that is too long.</summary>
    public List<TickResult> RunTo(LogNode node) => firstTicks ?? node.Path();

    bool IsTimeToPrune()
    {
        if (unpruned > mostStates + MostFirstTicks) return true;
        if (firstTicks is null) return Ticks == MostFirstTicks || traceBytesLeft < 0;

        // Nodes that die young cost the collector least, and pruning only after many new ones keeps its cost small for each.
        return unpruned > 1024 + (2L * MostLastTicks * next.Count);
    }

    void Prune()
    {
        firstTicks ??= current[0].Path();
        int keptTicks = Math.Clamp(mostStates / next.Count, 1, MostLastTicks);
        foreach (LogNode node in next)
        {
            LogNode oldest = node;
            for (int tick = 0; tick < keptTicks && oldest.Parent is { } parent; tick++) oldest = parent;
            oldest.Parent = null;
        }

        unpruned = 0;
    }
}
