namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>Where to keep a checkpoint. It is brought up to date now and then, and when the search ends, for whatever reason.</summary>
    public string? CheckpointDirectory { get; init; }

    /// <summary>How much work a crash may cost. The default is ten minutes.</summary>
    public TimeSpan? CheckpointEvery { get; init; }

    /// <summary>
    /// Goes on from the checkpoint, or from the start if none was written yet. One that is damaged, or that is of other code,
    /// parameters or options, is refused with an <see cref="ArgumentException"/> and left as it is. Limits and threads may differ.
    /// </summary>
    public bool Resume { get; init; }

    /// <summary>
    /// Resumes although the model's assemblies were built anew, as after an update of CpAgents. You vouch that the model does what it
    /// did; its agents, fields, wiring and configuration are still compared.
    /// </summary>
    public bool AssumeSameCode { get; init; }

    /// <summary>The values that the system is built from, where the caller knows them. They are part of a fingerprint.</summary>
    internal IReadOnlyList<(string Name, object? Value)> Arguments { get; init; } = [];

    void ValidateStorage()
    {
        Require(SpillDirectory?.Trim() is not "" && CheckpointDirectory?.Trim() is not "", "The name of a directory must not be empty.");
        Require(CheckpointEvery is not { Ticks: < 0 }, "CheckpointEvery must not be negative.");
        Require(CheckpointDirectory is not null || (!Resume && CheckpointEvery is null),
            "Resume and CheckpointEvery need a CheckpointDirectory.");
        Require(Resume || !AssumeSameCode, "AssumeSameCode applies only with Resume.");
        Require(Engine is null || SpillDirectory is null,
            "A cluster keeps its states in its workers' memory, so it cannot spill. Use one or the other.");
    }
}
