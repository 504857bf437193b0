using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Tells whether a state of a simulated run is a deadlock. Unlike <see cref="DeadlockJudge"/> it remembers nothing, so that no run
/// depends on another, and it lists cliques only where no single action is kept. Where it cannot tell, it says no.
/// </summary>
sealed class IdleWalk(Tick tick, bool isRandomOrder)
{
    const int MostStates = 1 << 12, MostChoosers = 10;

    readonly WordNumbers visited = new(tick.Budget);
    readonly bool isHopeless = isRandomOrder && MostChoosers < tick.System.Agents.Sum(
        agent => agent.Handlers.Count(method => method is { Chooses: true, Role: HandlerRole.TickStart or HandlerRole.TickEnd }));

    Tick? singles;

    public bool IsDeadlock(ReadOnlySpan<ulong> state)
    {
        if (isHopeless) return false;
        visited.Clear();
        visited.Add(state);
        try
        {
            for (int next = 0; next < visited.Count; next++)
            {
                tick.Stop.ThrowIfRequested();
                if (next == MostStates || (isRandomOrder && MovesAlone(visited[next]))) return false;
                TickOutcome outcome = tick.Expand(visited[next]);
                if (outcome.Moved || (next == 0 && !outcome.Proposed && tick.Successors.Count > 0)) return false;
                for (int result = 0; result < tick.Successors.Count; result++) visited.Add(tick.Successors[result]);
            }

            return true;
        }
        catch (FaultException)
        {
            // The run did not get as far as this fault.
            return false;
        }
    }

    bool MovesAlone(ReadOnlySpan<ulong> state)
    {
        singles ??= new(tick.System, tick.Settings with { Strategy = Strategy.Interleaved }, 0, tick.Budget, tick.Stop);
        return singles.Expand(state).Moved;
    }
}
