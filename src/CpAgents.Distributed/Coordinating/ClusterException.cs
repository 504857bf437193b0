namespace CpAgents.Distributed;

/// <summary>Unwinds a search that must stop for a reason that lies with one of its workers.</summary>
sealed class ClusterException(StopReason reason, string message) : StopException(reason, message)
{
    /// <summary>What happened, in sentences, if a worker has failed. Other workers may be able to go on then.</summary>
    public string? Loss { get; private init; }

    public static ClusterException Failure(string what) =>
        new(StopReason.Failure, $"{what} The search is incomplete. Start it again; with --checkpoint DIR it outlives a worker.")
        {
            Loss = what,
        };
}
