namespace CpAgents;

/// <summary>
/// An agent whose actions may take any time. No tick passes idle while it can act, so where time matters it must also offer an action
/// that does nothing. Elsewhere that action would only hide deadlocks.
/// </summary>
public interface IMayWait
{
    /// <summary>Called once, after the constructors, if some agent of the system has a tick start, a tick end or a period.</summary>
    void AllowWaiting();
}
