namespace CpAgents;

/// <summary>How to search. The defaults explore everything, on all cores.</summary>
public sealed partial record CheckOptions : RunOptions
{
    /// <summary>Stops soon after the first violation.</summary>
    public bool FailFast { get; init; }

    /// <summary>Examines at most this many states.</summary>
    public long? MaxStates { get; init; }

    /// <summary>Examines only the states that at most this many ticks lead to.</summary>
    public int? MaxDepth { get; init; }

    /// <summary>
    /// Gives <see cref="Verdict.Inconclusive"/> in place of each verdict that rests on one of <see cref="CheckResult.Assumptions"/>.
    /// A verdict that a trace shows stays.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>A store that lives outside this assembly, in place of those in memory and on disk.</summary>
    internal StoreChoice? Engine { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Require(MaxStates is null or >= 1, "MaxStates must be 1 or more.");
        Require(MaxDepth is null or >= 0, "MaxDepth must be 0 or more.");
        ValidateStorage();
    }
}
