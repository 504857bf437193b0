using System.Net;

namespace CpAgents.Distributed;

/// <summary>A worker, and the port through which a check reaches it and the rest of its cluster.</summary>
sealed record WorkerEntrance(IPEndPoint Worker, int GatewayPort)
{
    public IPEndPoint Gateway => new(Worker.Address, GatewayPort);

    /// <summary>That of a first worker, or of a member of a cluster in Redis.</summary>
    public static WorkerEntrance AtNextPort(IPEndPoint worker) => new(worker, worker.Port + 1);
}
