namespace CpAgents;

/// <summary>What one worker of a cluster spent on a search.</summary>
public sealed record WorkerUsage
{
    internal WorkerUsage() { }

    /// <summary>Where the worker listens.</summary>
    public string Address { get; internal init; } = "";

    /// <summary>How many threads it searched on.</summary>
    public int Threads { get; internal init; }

    /// <summary>How many states it stored.</summary>
    public long States { get; internal init; }

    /// <summary>The bytes of states that it sent to other workers.</summary>
    public long BytesSent { get; internal init; }

    /// <summary>The most bytes that its process has had in memory since it started, or 0 if it could not say.</summary>
    public long PeakMemory { get; internal init; }
}

public sealed partial class CheckResult
{
    /// <summary>The workers that shared the search. Empty unless it ran on a cluster.</summary>
    public IReadOnlyList<WorkerUsage> Workers { get; internal set; } = [];
}
