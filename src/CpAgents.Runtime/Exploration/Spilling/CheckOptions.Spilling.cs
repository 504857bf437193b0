namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>
    /// Where states go when they outgrow <see cref="RunOptions.MemoryLimit"/>, so that the search goes on. Nothing is left there.
    /// With a <see cref="CheckpointDirectory"/>, the checkpoint's own file of states serves, and no second copy is made.
    /// </summary>
    public string? SpillDirectory { get; init; }

    /// <summary>
    /// Lets fewer states stay in memory than the budget would, so that small models take every path of the search on disk.
    /// </summary>
    internal long? MostCandidates { get; init; }

    /// <summary>Called before each write to disk. It may throw as a disk would.</summary>
    internal Action? BeforeDiskWrite { get; init; }
}
