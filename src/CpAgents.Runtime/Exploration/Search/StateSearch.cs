namespace CpAgents.Engine.Exploration;

/// <summary>A way to visit every reachable state in order of distance. Whichever way it is, its findings become the same result.</summary>
abstract class StateSearch : IDisposable
{
    /// <summary>The distinct states found so far.</summary>
    public abstract long States { get; }

    /// <summary>The distance of the farthest of them.</summary>
    public abstract int Depth { get; }

    /// <summary>A sentence that says more than the stop's reason does, if there is one.</summary>
    public string? StopMessage { get; protected set; }

    /// <summary>Searches, leaves what it finds in the session's findings, and says why it ended early, if it did.</summary>
    /// <exception cref="StopException">Another way to say the same.</exception>
    public abstract StopReason Run();

    /// <summary>A shortest path from an initial state to a state that was found.</summary>
    /// <param name="witness">The state.</param>
    /// <param name="tick">A tick of any copy of the system that is not in use.</param>
    public abstract List<ulong[]> PathTo(Witness witness, Tick tick);

    public abstract void Dispose();
}
