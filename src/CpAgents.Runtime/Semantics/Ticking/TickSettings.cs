namespace CpAgents.Engine.Semantics;

/// <summary>The options that decide what a tick means. <paramref name="Best"/> is 0 if every kept clique stays.</summary>
readonly record struct TickSettings(Strategy Strategy, int Best, ActionOrder Order)
{
    /// <summary>A caller who names a strategy replaces the system's strategy and K. One who names only K keeps the strategy.</summary>
    public static TickSettings For(SystemDescription system, RunOptions options) =>
        new(options.Strategy ?? system.Strategy, options.Best ?? (options.Strategy is null ? system.Best : 0), options.Order);
}
