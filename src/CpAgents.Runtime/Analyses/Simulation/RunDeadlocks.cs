using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Tells whether a state of a simulated run is a deadlock. It remembers nothing, so that no run depends on another. Where it cannot
/// tell, it says no.
/// </summary>
sealed class RunDeadlocks
{
    const int MostStates = 1 << 12;
    const int MostChoosingHooks = 10;

    readonly Tick tick;
    readonly IdleWalk walk;
    readonly bool isRandomOrder;
    readonly bool hasTooManyBranches;
    Tick? singleActions;

    /// <summary>Prepares to judge.</summary>
    /// <param name="tick">The tick of the runs.</param>
    /// <param name="isRandomOrder">Whether the scheduler is that for systems with too many cliques and branches to list.</param>
    public RunDeadlocks(Tick tick, bool isRandomOrder)
    {
        this.tick = tick;
        this.isRandomOrder = isRandomOrder;
        walk = new(tick, (state, _) => MovesAlone(state));
        int choosingHooks = tick.System.Agents
            .SelectMany(agent => agent.Handlers)
            .Count(method => method is { Chooses: true, Role: HandlerRole.TickStart or HandlerRole.TickEnd });
        hasTooManyBranches = isRandomOrder && choosingHooks > MostChoosingHooks;
    }

    public bool IsDeadlock(ReadOnlySpan<ulong> state)
    {
        if (hasTooManyBranches) return false;
        try
        {
            tick.Stop.ThrowIfRequested();
            if (MovesAlone(state)) return false;
            TickOutcome outcome = tick.Expand(state);
            return walk.Follow(state, outcome, mostTicks: MostStates, mostStates: MostStates - 1) == IdleEnd.Deadlock;
        }
        catch (FaultException)
        {
            // The run did not get as far as this fault.
            return false;
        }
    }

    /// <summary>Looks for a clique of one action, so that the random-order scheduler lists all cliques only where there is none.</summary>
    bool MovesAlone(ReadOnlySpan<ulong> state)
    {
        if (!isRandomOrder) return false;
        singleActions ??= new(tick.System, tick.Settings with { Strategy = Strategy.Interleaved }, 0, tick.Budget, tick.Stop);
        return singleActions.Expand(state).Moved;
    }
}
