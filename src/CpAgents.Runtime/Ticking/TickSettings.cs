namespace CpAgents.Engine;

/// <summary>The options that decide what a tick means. <paramref name="Best"/> is 0 if every kept clique stays.</summary>
readonly record struct TickSettings(Strategy Strategy, int Best, ActionOrder Order)
{
    /// <summary>A caller who names a strategy replaces the system's strategy and K. One who names only K keeps the strategy.</summary>
    public static TickSettings For(SystemDescription system, RunOptions options) =>
        new(options.Strategy ?? system.Strategy, options.Best ?? (options.Strategy is null ? system.Best : 0), options.Order);
}

/// <summary>Lets one thread stop the others.</summary>
sealed class StopSignal
{
    int reason;

    public StopReason Reason => (StopReason)Volatile.Read(ref reason);

    /// <summary>Asks for a stop. The first reason stays.</summary>
    public void Request(StopReason why) => Interlocked.CompareExchange(ref reason, (int)why, 0);

    public void Reset() => Volatile.Write(ref reason, 0);

    public void ThrowIfRequested()
    {
        if (Volatile.Read(ref reason) != 0) Throw();
    }

    void Throw() => throw new StopException(Reason);
}
