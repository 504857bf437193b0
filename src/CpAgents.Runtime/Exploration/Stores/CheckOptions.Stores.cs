namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>Makes the segments of the list of states smaller than the budget would, so that small models are compressed too.</summary>
    internal int? MostSegmentStates { get; init; }
}
