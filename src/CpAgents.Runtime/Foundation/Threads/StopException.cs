namespace CpAgents.Engine.Foundation;

/// <summary>Unwinds work that must stop before it has finished.</summary>
/// <param name="reason">Why it stops.</param>
/// <param name="explanation">Cause and cure for the user, where the reason alone would mislead or say too little.</param>
class StopException(StopReason reason, string? explanation = null) : Exception(explanation ?? $"The search stopped: {reason}.")
{
    public StopReason Reason { get; } = reason;

    public string? Explanation { get; } = explanation;

    /// <summary>The stop for an array that would be longer than .NET allows. More memory would not help.</summary>
    public static StopException ArrayTooLong() => new(StopReason.MemoryLimit, FormattableString.Invariant(
        $"A graph or table would need more than {Array.MaxLength:N0} entries, which is the most that it can hold in any memory. ")
        + "Make the model or its formulas smaller.");
}
