namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>Leaves each whole formula to its automaton, so that the shortcuts can be compared with that.</summary>
    internal bool PlainAutomata { get; init; }
}
