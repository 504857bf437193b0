namespace CpAgents.Distributed.Tests;

/// <summary>Gives each search of a test a directory for its checkpoint, and deletes them all afterwards.</summary>
sealed class CheckpointFolders : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("cpagents-cluster-").FullName;

    public CheckOptions Fresh(CheckOptions? options = null) =>
        (options ?? new()) with { CheckpointDirectory = Path.Combine(Root, Path.GetRandomFileName()), Threads = options?.Threads ?? 1 };

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
