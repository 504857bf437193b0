namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>The values that the system is built from, where the caller knows them. They are part of a fingerprint.</summary>
    internal IReadOnlyList<(string Name, object? Value)> Arguments { get; init; } = [];
}
