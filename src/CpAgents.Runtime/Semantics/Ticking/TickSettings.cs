namespace CpAgents.Engine.Semantics;

/// <summary>The options that decide what a tick means. <paramref name="Best"/> is 0 if every kept clique stays.</summary>
readonly record struct TickSettings(Strategy Strategy, int Best, ActionOrder Order)
{
    /// <summary>Whether a clique may have more than one action.</summary>
    public bool AllowsCompany => Strategy != Strategy.Interleaved;

    /// <summary>Whether it depends on the other cliques if a composable one is kept.</summary>
    public bool ComparesCliques => Best > 0 || Strategy is Strategy.Maximal or Strategy.Largest;

    /// <summary>Whether every composable clique is kept, so that one can be judged without listing the others.</summary>
    public bool KeepsEveryClique => AllowsCompany && !ComparesCliques;

    /// <summary>Whether a clique's actions are applied only in the order in which their actors are declared.</summary>
    public bool HasFixedOrder => Order == ActionOrder.Declared;

    /// <summary>A caller who names a strategy replaces the system's strategy and K. One who names only K keeps the strategy.</summary>
    public static TickSettings For(SystemDescription system, RunOptions options)
    {
        int defaultBest = options.Strategy is null ? system.Best : 0;
        return new(options.Strategy ?? system.Strategy, options.Best ?? defaultBest, options.Order);
    }

    /// <summary>The most actions in a clique, given how many agents propose.</summary>
    public int LargestClique(int actors) => AllowsCompany ? actors : 1;
}
