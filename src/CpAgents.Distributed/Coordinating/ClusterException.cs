namespace CpAgents.Distributed;

/// <summary>Unwinds a search that must stop for a reason that lies with one of its workers.</summary>
sealed class ClusterException(StopReason reason, string message) : StopException(reason, message)
{
    public static ClusterException Failure(string what) => new(StopReason.Failure, $"{what} The search is incomplete. Start it again.");
}
