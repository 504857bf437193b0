namespace CpAgents.Engine.Foundation;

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
