namespace CpAgents.Components;

/// <summary>A set of events with the time at which they are observed together.</summary>
/// <param name="Events">The observable, which may be empty.</param>
/// <param name="Time">The time stamp, in ticks. A stream's first is 1 or more.</param>
public readonly record struct Observation(EventSet Events, long Time)
{
    /// <summary>The form <c>{a, b} at 3</c>.</summary>
    public override string ToString() => FormattableString.Invariant($"{Events} at {Time}");
}
