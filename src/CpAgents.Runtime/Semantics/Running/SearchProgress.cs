namespace CpAgents;

/// <summary>How far a search or a simulation has come.</summary>
public sealed record SearchProgress
{
    internal SearchProgress() { }

    /// <summary>What is being done, in a few words for people.</summary>
    public string Phase { get; internal init; } = "";

    /// <summary>The states that this phase has found or handled.</summary>
    public long States { get; internal init; }

    /// <summary>The states that wait for their turn.</summary>
    public long Queued { get; internal init; }

    /// <summary>The depth reached.</summary>
    public int Depth { get; internal init; }

    /// <summary>The bytes in use that count towards the limit.</summary>
    public long Memory { get; internal init; }

    /// <summary>The time since the start.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The properties known so far to be violated.</summary>
    public IReadOnlyList<string> Violated { get; internal init; } = [];
}
